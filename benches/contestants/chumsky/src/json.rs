//! JSON. One parser serves both tasks, since `check` compiles its values away.

use chumsky::prelude::*;
use contest::Json;

use crate::{blanks, digits, symbol};

pub fn check(text: &str) -> Option<()> {
    document().check(text.as_bytes()).into_output()
}

pub fn tree(text: &str) -> Option<Json<'_>> {
    document().parse(text.as_bytes()).into_output()
}

fn document<'i>() -> impl Parser<'i, &'i [u8], Json<'i>> {
    blanks().ignore_then(recursive(|value| {
        let member = string().then_ignore(blanks().then(symbol(b':'))).then(value.clone());
        let members = member.separated_by(symbol(b',')).collect();
        let items = value.separated_by(symbol(b',')).collect();
        choice((
            string().map(Json::String),
            number().map(Json::Number),
            members.delimited_by(symbol(b'{'), just(b'}')).map(Json::Object),
            items.delimited_by(symbol(b'['), just(b']')).map(Json::Array),
            just(b"null").to(Json::Null),
            just(b"true").to(Json::Bool(true)),
            just(b"false").to(Json::Bool(false)),
        ))
        .then_ignore(blanks())
    }))
}

fn string<'i>() -> impl Parser<'i, &'i [u8], &'i str> + Clone {
    let plain = any().filter(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).repeated();
    let code = any().filter(u8::is_ascii_hexdigit).repeated().exactly(4);
    let escape = one_of(b"\"\\/bfnrt").ignored().or(just(b'u').ignore_then(code));
    plain
        .then(just(b'\\').then(escape).then(plain).repeated())
        .to_slice()
        .delimited_by(just(b'"'), just(b'"'))
        // SAFETY: the input is a `str`, and this part of it lies between two ASCII quotes.
        .map(|body| unsafe { str::from_utf8_unchecked(body) })
}

fn number<'i>() -> impl Parser<'i, &'i [u8], f64> + Clone {
    let whole = just(b'0').ignored().or(digits());
    let fraction = just(b'.').then(digits());
    let exponent = one_of(b"eE").then(one_of(b"+-").or_not()).then(digits());
    group((just(b'-').or_not(), whole, fraction.or_not(), exponent.or_not())).to_slice().map(|number| {
        // SAFETY: a number is ASCII.
        let number = unsafe { str::from_utf8_unchecked(number) };
        number.parse().expect("every JSON number is a float")
    })
}
