//! Any input for the example parsers and two that mix all features, of which the first byte picks one: no panic or
//! hang, errors that lie in the text and can be shown, and the same verdict with recovery as without.

#![no_main]
#![expect(dead_code, reason = "only the parsers of the examples run here")]

mod features;
mod formats;

use descant::__private::HasTree;
use descant::{Error, ErrorKind, Parser};

#[path = "../../examples/calc"]
mod calc {
    pub mod grammar;
}
#[path = "../../examples/json"]
mod json {
    pub mod grammar;
    mod value;
}
#[path = "../../examples/lua"]
mod lua {
    pub mod grammar;
    mod literals;
    mod tree;
}
#[path = "../../examples/micro"]
mod micro {
    pub mod grammar;
    mod tree;
}
#[path = "../../examples/nmea"]
mod nmea {
    pub mod sentence;
}
#[path = "../../examples/toml"]
mod toml {
    mod datetime;
    mod document;
    pub mod grammar;
    mod scalars;
    mod value;
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((choice, bytes)) = data.split_first() else { return };
    let text = &*String::from_utf8_lossy(bytes);
    // The digits `0` to `7` pick the parsers in this order, which keeps a corpus readable.
    match choice.wrapping_sub(b'0') % 8 {
        0 => check(text, [(); 3].map(|()| Default::default()).each_mut().map(calc::grammar::Calc::program)),
        1 => check(text, [(); 3].map(|()| json::grammar::Json::value())),
        2 => check(text, [(); 3].map(|()| lua::grammar::Lua::chunk())),
        3 => check(text, [(); 3].map(|()| micro::grammar::Micro::program())),
        4 => check(text, [(); 3].map(|()| toml::grammar::Toml::document())),
        6 => {
            check(text, [(); 3].map(|()| features::Features::file()));
            check_tree(text, features::Features::file);
        }
        7 => {
            check(text, [(); 3].map(|()| formats::Formats::lines()));
            check_tree(text, formats::Formats::lines);
        }
        _ => {
            if let Err(error) = nmea::sentence::Nmea::sentence().parse(bytes) {
                assert!(bytes.get(std::ops::Range::from(error.span())).is_some() && !error.to_string().is_empty());
            }
        }
    }
});

/// Takes one handle for each way to parse.
fn check<'input, T, A>(text: &'input str, [whole, prefix, recovering]: [Parser<&'input str, T, descant::Cause, A>; 3]) {
    let error = whole.parse(text).err();
    error.iter().for_each(|error| check_error(text, error));

    match prefix.parse_prefix(text) {
        Ok((_, rest)) => assert!(text.ends_with(rest) && (error.is_none() || !rest.is_empty())),
        Err(_) => assert!(error.is_some(), "the whole text matches, but no prefix does"),
    }

    let recovered = recovering.parse_recovering(text);
    assert_eq!(recovered.errors.is_empty(), error.is_none());
    assert!(recovered.value.is_some() || error.is_some());
    // A repair may change what a block sees, and so keep it from failing.
    let first = error.filter(|error| error.kind() != ErrorKind::Action);
    assert!(first.is_none_or(|first| recovered.errors.iter().any(|error| error.span() == first.span())));
    recovered.errors.iter().take(4).for_each(|error| check_error(text, error));
}

fn check_error(text: &str, error: &Error) {
    assert!(text.get(std::ops::Range::from(error.span())).is_some(), "{:?} is no part of the text", error.span());
    assert_eq!((error.line(), error.column()), error.span().line_column(text));
    assert!(error.render("input", text).to_string().contains("input"));
    assert!(!error.message_in(text).to_string().contains('\n'));
    assert!(error.fix(text).is_none_or(|(span, _)| text.get(std::ops::Range::from(span)).is_some()));
}

/// What a tree, a completion and a text that is cut short promise.
fn check_tree<'input, A: HasTree>(text: &'input str, parser: fn() -> Parser<&'input str, (), descant::Cause, A>) {
    let tree = parser().parse_tree(text);
    let leaves = tree.root().descendants().filter(|node| node.kind() != descant::NodeKind::Rule);
    assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
    assert_eq!(tree.errors(), parser().parse_recovering(text).errors);

    let cut = (0..=text.len() * 2 / 3).rfind(|&cut| text.is_char_boundary(cut)).unwrap_or(0);
    assert_eq!(parser().complete(text, cut).span().end, cut);
    if parser().parse(&text[..cut]).is_err_and(|error| !error.is_incomplete()) {
        assert!(parser().parse(text).is_err(), "more text has mended an error that was not incomplete");
    }
}
