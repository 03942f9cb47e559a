//! `FromStr` for typed tokens, with a short cut for short integers.
//!
//! A macro sees only the spelling of a type, so method lookup makes the choice: `Convert<i64>` has a `parse` of its
//! own, and every other `Convert<T>` finds the general one through `Deref`.

use core::marker::PhantomData;
use core::ops::Deref;
use core::str::{FromStr, Utf8Error};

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
    #[inline]
    pub fn parse(&self, text: &str) -> Result<T, T::Err>
    where
        T: FromStr,
    {
        text.parse()
    }
}

/// The bytes of a typed token as text, for `FromStr`.
#[inline]
pub fn utf8(bytes: &[u8]) -> Result<&str, Utf8Error> {
    core::str::from_utf8(bytes)
}

/// The value of `text`, if it is nothing but 1 to `most` digits.
#[inline]
fn digits(text: &str, most: u32) -> Option<u64> {
    if text.is_empty() || text.len() > most.min(u64::MAX.ilog10()) as usize {
        return None;
    }
    let mut value = 0;
    for byte in text.bytes() {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        value = value * 10 + u64::from(digit);
    }
    Some(value)
}

/// Gives each type a `parse` that folds as many digits as always fit it exactly, and leaves the rest to `FromStr`.
macro_rules! short_cut {
    ($($number:ty = $most:expr),*) => {$(
        impl Convert<$number> {
            #[inline]
            pub fn parse(&self, text: &str) -> Result<$number, <$number as FromStr>::Err> {
                match digits(text, $most) {
                    Some(value) => Ok(value as $number),
                    None => text.parse(),
                }
            }
        }
    )*};
    ($($integer:ty),*) => { short_cut!($($integer = <$integer>::MAX.ilog10()),*); };
}

short_cut!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
short_cut!(f64 = f64::DIGITS);

#[cfg(test)]
mod tests {
    use std::format;
    use std::string::ToString;

    use super::Convert;

    #[test]
    fn every_short_cut_agrees_with_from_str() {
        let odd = ["", "+", "-", "+7", "-0", "007", "1_0", "1.5", "/", ":", "٣", " 1"].map(ToString::to_string);
        let nines = (1..42).map(|length| "9".repeat(length));
        let edges =
            (0..128).flat_map(|bit| [(1_u128 << bit) - 1, 1 << bit]).flat_map(|n| [format!("{n}"), format!("-{n}")]);
        for text in odd.into_iter().chain(nines).chain(edges) {
            macro_rules! check {
                ($($number:ty),*) => {$(
                    assert_eq!(Convert::<$number>::NEW.parse(&text), text.parse::<$number>(), "{text}");
                )*};
            }
            check!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
        }
    }
}
