//! The values of numbers and strings, whose form the grammar has checked.

use std::borrow::Cow;

pub fn integer(text: &str) -> Result<i64, &'static str> {
    let text = without_underscores(text);
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (&*text, 10),
    };
    i64::from_str_radix(digits, radix).or(Err("this integer does not fit in 64 bits"))
}

pub fn float(text: &str) -> Result<f64, &'static str> {
    match without_underscores(text).parse::<f64>() {
        Ok(value) if !value.is_infinite() || text.ends_with("inf") => Ok(value),
        _ => Err("this float does not fit in 64 bits"),
    }
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}

/// What stands between the quotes of a string on one line.
pub fn unquote(quoted: &str) -> Cow<'_, str> {
    quoted[1..quoted.len() - 1].into()
}

/// What stands between triple quotes. A line break is `\n`, however the file was saved.
pub fn unquote_lines(quoted: &str) -> Cow<'_, str> {
    let lines = &quoted[3..quoted.len() - 3];
    let lines = lines.strip_prefix('\n').or(lines.strip_prefix("\r\n")).unwrap_or(lines);
    if lines.contains('\r') { lines.replace('\r', "").into() } else { lines.into() }
}

pub fn unescape(escaped: Cow<'_, str>) -> Result<Cow<'_, str>, String> {
    if escaped.contains('\\') { Ok(replace_escapes(&escaped)?.into()) } else { Ok(escaped) }
}

fn replace_escapes(mut rest: &str) -> Result<String, String> {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => (Some('\u{8}'), 1),
            b't' => (Some('\t'), 1),
            b'n' => (Some('\n'), 1),
            b'f' => (Some('\u{c}'), 1),
            b'r' => (Some('\r'), 1),
            b'u' => (Some(code_point(&escape[1..5])?), 5),
            b'U' => (Some(code_point(&escape[1..9])?), 9),
            itself @ (b'"' | b'\\') => (Some(itself.into()), 1),
            // At the end of a line, a backslash removes all the blanks after it.
            _ => (None, escape.len() - escape.trim_ascii_start().len()),
        };
        text.push_str(plain);
        text.extend(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

fn code_point(digits: &str) -> Result<char, String> {
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| format!("U+{digits} is not a Unicode character"))
}
