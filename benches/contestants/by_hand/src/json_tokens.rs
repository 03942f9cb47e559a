//! JSON's strings and numbers. Each function returns the position after what it matched.

use crate::runs::Class;
use crate::scan::{literal, peek};

#[inline(always)]
pub fn string(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = literal(bytes, start, b"\"")?;
    loop {
        at = Class::Unescaped.end_of_run(bytes, at);
        match peek(bytes, at) {
            b'"' => return Some(at + 1),
            b'\\' => at = escape(bytes, at + 1)?,
            _ => return None,
        }
    }
}

fn escape(bytes: &[u8], at: usize) -> Option<usize> {
    match peek(bytes, at) {
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => Some(at + 1),
        b'u' => {
            let code = bytes.get(at + 1..at + 5)?;
            code.iter().all(u8::is_ascii_hexdigit).then_some(at + 5)
        }
        _ => None,
    }
}

#[inline(always)]
pub fn number(bytes: &[u8], mut at: usize) -> Option<usize> {
    if peek(bytes, at) == b'-' {
        at += 1;
    }
    match peek(bytes, at) {
        b'0' => at += 1,
        // Whole parts tend to be short, and there a predicted loop beats a block scan.
        b'1'..=b'9' => {
            while peek(bytes, at).is_ascii_digit() {
                at += 1;
            }
        }
        _ => return None,
    }
    if peek(bytes, at) == b'.' {
        at = digits(bytes, at + 1)?;
    }
    if matches!(peek(bytes, at), b'e' | b'E') {
        let signed = matches!(peek(bytes, at + 1), b'+' | b'-');
        at = digits(bytes, at + 1 + usize::from(signed))?;
    }
    Some(at)
}

#[inline(always)]
fn digits(bytes: &[u8], start: usize) -> Option<usize> {
    let end = Class::Digit.end_of_run(bytes, start);
    (end > start).then_some(end)
}
