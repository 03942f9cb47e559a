//! JSON, checked and built. A value takes the blanks that follow it.

use contest::Json;
use winnow::ascii::digit1;
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{Accumulate, AsChar};
use winnow::token::{any, one_of, take_while};

use crate::{Result, blanks};

pub fn check(text: &str) -> Option<()> {
    preceded(blanks, checked_value).parse(text.as_bytes()).ok()
}

pub fn tree(text: &str) -> Option<Json<'_>> {
    preceded(blanks, value).parse(text.as_bytes()).ok()
}

fn checked_value(input: &mut &[u8]) -> Result<()> {
    let bare_value = dispatch! { peek(any);
        b'"' => string.void(),
        b'-' | b'0'..=b'9' => number.void(),
        b'[' => list(b'[', checked_value, b']'),
        b'{' => list(b'{', (string, colon, checked_value), b'}'),
        b'n' => b"null".void(),
        b't' => b"true".void(),
        b'f' => b"false".void(),
        _ => fail,
    };
    terminated(bare_value, blanks).parse_next(input)
}

fn value<'i>(input: &mut &'i [u8]) -> Result<Json<'i>> {
    let bare_value = dispatch! { peek(any);
        b'"' => string.map(Json::String),
        b'-' | b'0'..=b'9' => number.parse_to().map(Json::Number),
        b'[' => list(b'[', value, b']').map(Json::Array),
        b'{' => list(b'{', separated_pair(string, colon, value), b'}').map(Json::Object),
        b'n' => b"null".map(|_| Json::Null),
        b't' => b"true".map(|_| Json::Bool(true)),
        b'f' => b"false".map(|_| Json::Bool(false)),
        _ => fail,
    };
    terminated(bare_value, blanks).parse_next(input)
}

fn list<'i, Item, Items: Accumulate<Item>>(
    opener: u8,
    item: impl Parser<&'i [u8], Item, EmptyError>,
    closer: u8,
) -> impl Parser<&'i [u8], Items, EmptyError> {
    delimited((opener, blanks), separated(0.., item, (b',', blanks)), closer)
}

fn colon(input: &mut &[u8]) -> Result<()> {
    (blanks, b':', blanks).void().parse_next(input)
}

fn string<'i>(input: &mut &'i [u8]) -> Result<&'i str> {
    let plain = || take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | ..b' '));
    let escaped = repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain()));
    let body = delimited(b'"', (plain(), escaped).take(), b'"').parse_next(input)?;
    // SAFETY: the input is a `str`, and this part of it lies between two ASCII quotes.
    Ok(unsafe { str::from_utf8_unchecked(body) })
}

fn escape(input: &mut &[u8]) -> Result<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

/// Not `ascii::float`, which accepts more than JSON does.
fn number<'i>(input: &mut &'i [u8]) -> Result<&'i str> {
    let whole = alt((b'0'.void(), digit1.void()));
    let fraction = (b'.', digit1);
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digit1);
    let number = (opt(b'-'), whole, opt(fraction), opt(exponent)).take().parse_next(input)?;
    // SAFETY: a number is ASCII.
    Ok(unsafe { str::from_utf8_unchecked(number) })
}
