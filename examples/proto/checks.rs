//! The rules of proto3's syntax that are easier to check than to spell as a grammar, and get better messages that way.

use descant::Message;

use super::tree::{Constant, Name, Setting};

const SCALARS: [&str; 15] = [
    "double", "float", "int32", "int64", "uint32", "uint64", "sint32", "sint64", "fixed32", "fixed64", "sfixed32",
    "sfixed64", "bool", "string", "bytes",
];

pub fn type_name(name: Name<'_>) -> Result<Name<'_>, &'static str> {
    let is_inside_a_scalar = name.text.split_once('.').is_some_and(|(first, _)| SCALARS.contains(&first.trim_end()));
    if is_inside_a_scalar { Err("a scalar type has no types inside it") } else { Ok(name) }
}

pub fn message_type(name: Name<'_>) -> Result<Name<'_>, &'static str> {
    if SCALARS.contains(&name.text) { Err("this has to be a message, not a scalar type") } else { Ok(name) }
}

/// A `Message` puts the error on the one option, and not on the whole list.
pub fn json_name(options: &[Setting<'_>]) -> Result<(), Message> {
    let mut json_names = options.iter().filter(|option| option.name.text == "json_name");
    let wrong = json_names.find(|option| !matches!(option.value, Constant::String(_)));
    wrong.map_or(Ok(()), |option| Err(Message::new(option.name.span, "`json_name` takes a string")))
}

pub fn integer(digits: &str, sign: i64) -> Result<i32, &'static str> {
    let magnitude = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => i64::from_str_radix(&digits[2..], 16),
        [b'0', ..] => i64::from_str_radix(digits, 8),
        _ => digits.parse(),
    };
    magnitude.ok().and_then(|magnitude| (sign * magnitude).try_into().ok()).ok_or("this number does not fit an int32")
}

pub fn inside_quotes(quoted: &str) -> Result<&str, &'static str> {
    descant::grammar! {
        parser Escapes;
        token ESCAPE = r#"\\([abfnrtv\\?'"0-7]|x[[:xdigit:]]|(u|U00[01][[:xdigit:]])[[:xdigit:]]{4})"#;
        pub text = (ESCAPE | r"[^\\]+")*;
    }
    let inside = &quoted[1..quoted.len() - 1];
    Escapes::text().parse(inside).map(|()| inside).or(Err(r"this string has an invalid escape; a backslash is `\\`"))
}
