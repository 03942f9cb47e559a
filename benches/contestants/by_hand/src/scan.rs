//! Scanners that several languages share.

use crate::runs::Class;

/// The byte at `at`, or past the end a zero, which none of the languages accepts.
#[inline(always)]
pub fn peek(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(0)
}

#[inline(always)]
pub fn literal(bytes: &[u8], at: usize, expected: &[u8]) -> Option<usize> {
    let end = at + expected.len();
    (bytes.get(at..end)? == expected).then_some(end)
}

/// Skips blanks. Most gaps hold none or one, so those are tested before any loop.
#[inline(always)]
pub fn blanks(bytes: &[u8], at: usize) -> usize {
    let byte = peek(bytes, at);
    if byte > b' ' || !Class::Blank.contains(byte) {
        at
    } else if peek(bytes, at + 1) > b' ' {
        at + 1
    } else {
        Class::Blank.end_of_run(bytes, at + 1)
    }
}

/// Reads an unsigned integer, folding its digits as they are scanned.
#[inline(always)]
pub fn integer<T: TryFrom<u64>>(bytes: &[u8], start: usize) -> Option<(T, usize)> {
    const DIGITS_THAT_ALWAYS_FIT: usize = u64::MAX.ilog10() as usize;

    let mut value = 0_u64;
    let mut at = start;
    while let digit @ b'0'..=b'9' = peek(bytes, at) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        at += 1;
    }
    if !(1..=DIGITS_THAT_ALWAYS_FIT).contains(&(at - start)) {
        value = checked_integer(&bytes[start..at])?;
    }
    Some((value.try_into().ok()?, at))
}

#[cold]
fn checked_integer(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}
