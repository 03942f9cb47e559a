//! `FromStr` for typed tokens, with a short cut for short numbers.
//!
//! A macro sees only the spelling of a type, so method lookup makes the choice: `Convert<i64>` has a `short_cut` of its
//! own, and every other `Convert<T>` finds through `Deref` one that gives nothing.

use core::marker::PhantomData;
use core::ops::Deref;
use core::str::Utf8Error;

use super::{decimal, seldom};
use crate::Span;

pub struct Convert<T>(General<T>);

pub struct General<T>(PhantomData<fn() -> T>);

impl<T> Convert<T> {
    pub const NEW: Self = Self(General(PhantomData));
}

impl<T> Deref for Convert<T> {
    type Target = General<T>;

    #[inline]
    fn deref(&self) -> &General<T> {
        &self.0
    }
}

impl<T> General<T> {
    /// What `FromStr` would make of the token at `span`, if that is quick to tell. `digits` are the last ones scanned.
    #[inline]
    pub fn short_cut(&self, _input: &[u8], _digits: &Digits, _span: Span) -> Option<T> {
        None
    }
}

/// The bytes of a typed token as text, for `FromStr`.
#[inline]
pub fn utf8(bytes: &[u8]) -> Result<&str, Utf8Error> {
    core::str::from_utf8(bytes)
}

/// A run of digits, with the value that a scanner folded while it read them.
#[derive(Clone, Copy)]
pub struct Digits {
    span: Span,
    value: u64,
}

impl Digits {
    pub(super) const NONE: Self = Self { span: Span { start: 0, end: 0 }, value: 0 };

    /// The run that starts with the digit at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(bytes: &[u8], start: usize) -> Self {
        let (mut end, mut value) = (start + 1, bytes.get(start).map_or(0, |&digit| u64::from(digit & 0xF)));
        while end < bytes.len() && bytes[end].is_ascii_digit() {
            value = value.wrapping_mul(10).wrapping_add(u64::from(bytes[end] - b'0'));
            end += 1;
        }
        Self { span: Span { start, end }, value }
    }

    #[inline]
    pub(super) fn new(span: Span, value: u64) -> Self {
        Self { span, value }
    }

    #[inline]
    pub(super) fn end(&self) -> usize {
        self.span.end
    }

    /// The value, if the run is all of the token at `span`, and has at most `length` digits.
    #[inline]
    fn value_of(&self, span: Span, length: u32) -> Option<u64> {
        (self.span == span && span.end - span.start <= length.min(MAX_DIGITS) as usize).then_some(self.value)
    }
}

/// So many digits cannot overflow, even with a sign.
const MAX_DIGITS: u32 = i64::MAX.ilog10();

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Convert<$integer> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn short_cut(&self, _input: &[u8], digits: &Digits, span: Span) -> Option<$integer> {
                // Most numbers are too short to be out of range. Bytes and ports are not, and would branch on their length.
                if <$integer>::BITS >= 32
                    && let Some(value) = digits.value_of(span, <$integer>::MAX.ilog10())
                {
                    return Some(value as $integer);
                }
                let value = digits.value_of(span, MAX_DIGITS).and_then(|value| value.try_into().ok());
                if value.is_none() {
                    seldom();
                }
                value
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

impl Convert<f64> {
    /// The cast rounds to the nearest value, as `FromStr` does.
    #[inline]
    pub fn short_cut(&self, input: &[u8], digits: &Digits, span: Span) -> Option<f64> {
        match digits.value_of(span, MAX_DIGITS) {
            Some(value) => Some(value.cast_signed() as f64),
            None => decimal::parse(input.get(span.start..span.end)?),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::format;
    use std::string::ToString;

    use super::{Convert, Digits};
    use crate::Span;

    #[test]
    fn every_short_cut_agrees_with_from_str() {
        let odd =
            ["+", "-", "+7", "-0", "007", "1_0", "1.5", "/", ":", "٣", " 1", "12345678:"].map(ToString::to_string);
        let nines = (1..42).map(|length| "9".repeat(length));
        let edges = (0..128)
            .flat_map(|bit| [(1_u128 << bit) - 1, 1 << bit, (1 << bit) + 1])
            .flat_map(|n| [format!("{n}"), format!("-{n}")]);
        let mut taken = 0;
        for text in odd.into_iter().chain(nines).chain(edges) {
            for (before, after) in [("", ""), ("1", "2"), ("1", " ")] {
                let (input, span) =
                    (format!("{before}{text}{after}"), Span { start: before.len(), end: before.len() + text.len() });
                // A scanner folds only where it has seen a digit.
                let is_folded = text.starts_with(|first: char| first.is_ascii_digit());
                let digits = if is_folded { Digits::read(input.as_bytes(), span.start) } else { Digits::NONE };
                macro_rules! check {
                    ($($number:ty),*) => {$(
                        if let Some(value) = Convert::<$number>::NEW.short_cut(input.as_bytes(), &digits, span) {
                            assert_eq!(Ok(value), text.parse::<$number>(), "{text}");
                            taken += 1;
                        }
                    )*};
                }
                check!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
            }
        }
        assert!(taken > 1000);
    }
}
