//! Recognises JSON. Each function returns the position after what it matched.

use crate::json_tokens::{number, string};
use crate::scan::{blanks, literal, peek};

pub fn document(text: &str) -> Option<()> {
    let bytes = text.as_bytes();
    let end = value(bytes, blanks(bytes, 0))?;
    (blanks(bytes, end) == bytes.len()).then_some(())
}

/// Inlined into `array` and `object`, so that only nesting costs a call.
#[inline(always)]
fn value(bytes: &[u8], at: usize) -> Option<usize> {
    match peek(bytes, at) {
        b'"' => string(bytes, at),
        b'[' => array(bytes, at),
        b'{' => object(bytes, at),
        b'n' => literal(bytes, at, b"null"),
        b't' => literal(bytes, at, b"true"),
        b'f' => literal(bytes, at, b"false"),
        _ => number(bytes, at),
    }
}

fn array(bytes: &[u8], opener: usize) -> Option<usize> {
    let mut at = blanks(bytes, opener + 1);
    if peek(bytes, at) == b']' {
        return Some(at + 1);
    }
    loop {
        at = blanks(bytes, value(bytes, at)?);
        match peek(bytes, at) {
            b',' => at = blanks(bytes, at + 1),
            b']' => return Some(at + 1),
            _ => return None,
        }
    }
}

fn object(bytes: &[u8], opener: usize) -> Option<usize> {
    let mut at = blanks(bytes, opener + 1);
    if peek(bytes, at) == b'}' {
        return Some(at + 1);
    }
    loop {
        at = blanks(bytes, string(bytes, at)?);
        at = blanks(bytes, literal(bytes, at, b":")?);
        at = blanks(bytes, value(bytes, at)?);
        match peek(bytes, at) {
            b',' => at = blanks(bytes, at + 1),
            b'}' => return Some(at + 1),
            _ => return None,
        }
    }
}
