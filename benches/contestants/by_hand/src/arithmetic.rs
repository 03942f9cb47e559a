//! Evaluates arithmetic. Each function skips the blanks on both sides of what it matches.

use crate::scan::{blanks, integer, literal, peek};

pub fn document(text: &str) -> Option<i64> {
    let (value, end) = sum(text.as_bytes(), 0)?;
    (end == text.len()).then_some(value)
}

/// One loop serves both levels of precedence: `term` grows until a `+` or `-` adds it to `total`.
fn sum(bytes: &[u8], mut at: usize) -> Option<(i64, usize)> {
    let mut total = 0_i64;
    let mut term = 1_i64;
    loop {
        let (value, end) = factor(bytes, at)?;
        term = term.wrapping_mul(value);
        match peek(bytes, end) {
            b'*' => {}
            b'+' => (total, term) = (total.wrapping_add(term), 1),
            b'-' => (total, term) = (total.wrapping_add(term), -1),
            _ => return Some((total.wrapping_add(term), end)),
        }
        at = end + 1;
    }
}

#[inline(always)]
fn factor(bytes: &[u8], mut at: usize) -> Option<(i64, usize)> {
    let mut sign = 1;
    let (value, end) = loop {
        at = blanks(bytes, at);
        match peek(bytes, at) {
            b'-' => (sign, at) = (-sign, at + 1),
            b'(' => {
                let (value, end) = sum(bytes, at + 1)?;
                break (value, literal(bytes, end, b")")?);
            }
            _ => break integer(bytes, at)?,
        }
    };
    Some((value.wrapping_mul(sign), blanks(bytes, end)))
}
