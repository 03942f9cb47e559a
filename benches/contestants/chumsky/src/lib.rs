//! chumsky, set up for speed: on bytes, with empty errors, no boxing, and `check` for checking.
//!
//! Its slices become `&str` without a second check of their UTF-8.

mod arithmetic;
mod json;
mod version;

use std::str::FromStr;

use chumsky::prelude::*;
use contest::{Contestant, Role};

pub static CONTESTANT: Contestant = Contestant {
    name: "chumsky",
    role: Role::Peer,
    check: Some(json::check),
    tree: Some(json::tree),
    arithmetic: Some(arithmetic::evaluate),
    version: Some(version::parse),
};

/// Not `padded`, which takes more kinds of blank than JSON allows.
fn blanks<'i>() -> impl Parser<'i, &'i [u8], ()> + Copy {
    any().filter(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).repeated()
}

/// One byte, and the blanks after it.
fn symbol<'i>(byte: u8) -> impl Parser<'i, &'i [u8], ()> + Copy {
    just(byte).ignore_then(blanks())
}

fn digits<'i>() -> impl Parser<'i, &'i [u8], ()> + Copy {
    let digit = any().filter(u8::is_ascii_digit);
    digit.ignore_then(digit.repeated())
}

fn integer<'i, T: FromStr>() -> impl Parser<'i, &'i [u8], T> + Copy {
    digits().to_slice().try_map(|digits, _| {
        // SAFETY: digits are ASCII.
        let digits = unsafe { str::from_utf8_unchecked(digits) };
        digits.parse().or(Err(EmptyErr::default()))
    })
}
