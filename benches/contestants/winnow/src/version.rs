//! Versions.

use contest::Version;
use winnow::combinator::{opt, preceded, seq};
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::take_while;

use crate::{Result, integer};

pub fn parse(text: &str) -> Option<Version<'_>> {
    version.parse(text.as_bytes()).ok()
}

fn version<'i>(input: &mut &'i [u8]) -> Result<Version<'i>> {
    seq!(integer, _: b'.', integer, _: b'.', integer, opt(pre_release)).parse_next(input)
}

fn pre_release<'i>(input: &mut &'i [u8]) -> Result<&'i str> {
    let name = take_while(1.., (AsChar::is_alphanum, b'.', b'-'));
    let name = preceded(b'-', name).parse_next(input)?;
    // SAFETY: the bytes above are ASCII.
    Ok(unsafe { str::from_utf8_unchecked(name) })
}
