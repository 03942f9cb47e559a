//! JSON as RFC 8259 defines it.

use std::borrow::Cow;

use super::value::Value;

descant::grammar! {
    /// Reads one JSON text into a tree.
    pub parser Json;

    skip r"[ \t\r\n]+";
    pattern ESCAPE = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#;
    #[label("a string")]
    token STRING: Cow<'input, str> = r#""([^"\\\x00-\x1F]|(?&ESCAPE))*""# { unquote(text!())? };
    #[label("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    #[label("a value")]
    pub value: Value<'input> =
        | "null"                        { Value::Null }
        | "true"                        { Value::Bool(true) }
        | "false"                       { Value::Bool(false) }
        | digits:NUMBER                 { Value::Number(digits.into()) }
        | text:STRING                   { Value::String(text) }
        | "[" items:value* % "," "]"    { Value::Array(items) }
        | "{" members:member* % "," "}" { Value::Object(members) };

    member: (Cow<'input, str>, Value<'input>) = STRING ":" value;
}

/// Decodes a `STRING`, whose pattern has checked the form of every escape. Without escapes it copies nothing.
fn unquote(quoted: &str) -> Result<Cow<'_, str>, String> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{c}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => unicode_escape(escape)?,
            itself => (itself.into(), 1),
        };
        text.push_str(plain);
        text.push(character);
        rest = &escape[length..];
    }
    Ok((text + rest).into())
}

/// The character of a leading `uXXXX`, or of a surrogate pair `uXXXX\uXXXX`, and the bytes that spell it.
fn unicode_escape(escape: &str) -> Result<(char, usize), String> {
    let unit = |digits: &str| u16::from_str_radix(&digits[..4], 16).ok();
    let units = [unit(&escape[1..]), escape[5..].strip_prefix("\\u").and_then(unit)];
    match char::decode_utf16(units.into_iter().flatten()).next() {
        Some(Ok(character)) => Ok((character, if character.len_utf16() == 1 { 5 } else { 11 })),
        _ => Err(format!("`\\{}` is only half of a surrogate pair", &escape[..5])),
    }
}
