//! Splits a version.

use contest::Version;

use crate::scan::{integer, literal};

pub fn version(text: &str) -> Option<Version<'_>> {
    let bytes = text.as_bytes();
    let (major, at) = integer(bytes, 0)?;
    let (minor, at) = integer(bytes, literal(bytes, at, b".")?)?;
    let (patch, at) = integer(bytes, literal(bytes, at, b".")?)?;
    if at == bytes.len() {
        return Some((major, minor, patch, None));
    }
    let pre = &text[literal(bytes, at, b"-")?..];
    let is_valid = !pre.is_empty() && pre.bytes().all(|byte| IN_PRE_RELEASE[usize::from(byte)]);
    is_valid.then_some((major, minor, patch, Some(pre)))
}

/// A table, because testing range after range would branch on every change of letter to digit.
static IN_PRE_RELEASE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-');
        byte += 1;
    }
    table
};
