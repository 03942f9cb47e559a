//! Builds a JSON tree. Each function returns a value and the position after it.

use contest::Json;

use crate::json_tokens;
use crate::scan::{blanks, literal, peek};

pub fn document(text: &str) -> Option<Json<'_>> {
    let bytes = text.as_bytes();
    let (tree, end) = value(text, blanks(bytes, 0))?;
    (blanks(bytes, end) == bytes.len()).then_some(tree)
}

/// Inlined into `array` and `object`, so that only nesting costs a call.
#[inline(always)]
fn value(text: &str, at: usize) -> Option<(Json<'_>, usize)> {
    let bytes = text.as_bytes();
    match peek(bytes, at) {
        b'"' => string(text, at).map(|(body, end)| (Json::String(body), end)),
        b'[' => array(text, at),
        b'{' => object(text, at),
        b'n' => literal(bytes, at, b"null").map(|end| (Json::Null, end)),
        b't' => literal(bytes, at, b"true").map(|end| (Json::Bool(true), end)),
        b'f' => literal(bytes, at, b"false").map(|end| (Json::Bool(false), end)),
        _ => {
            let end = json_tokens::number(bytes, at)?;
            Some((Json::Number(text[at..end].parse().ok()?), end))
        }
    }
}

#[inline(always)]
fn string(text: &str, at: usize) -> Option<(&str, usize)> {
    let end = json_tokens::string(text.as_bytes(), at)?;
    Some((&text[at + 1..end - 1], end))
}

fn array(text: &str, opener: usize) -> Option<(Json<'_>, usize)> {
    let bytes = text.as_bytes();
    let mut items = Vec::new();
    let mut at = blanks(bytes, opener + 1);
    if peek(bytes, at) == b']' {
        return Some((Json::Array(items), at + 1));
    }
    loop {
        let (item, end) = value(text, at)?;
        items.push(item);
        at = blanks(bytes, end);
        match peek(bytes, at) {
            b',' => at = blanks(bytes, at + 1),
            b']' => return Some((Json::Array(items), at + 1)),
            _ => return None,
        }
    }
}

fn object(text: &str, opener: usize) -> Option<(Json<'_>, usize)> {
    let bytes = text.as_bytes();
    let mut members = Vec::new();
    let mut at = blanks(bytes, opener + 1);
    if peek(bytes, at) == b'}' {
        return Some((Json::Object(members), at + 1));
    }
    loop {
        let (key, end) = string(text, at)?;
        at = literal(bytes, blanks(bytes, end), b":")?;
        let (member, end) = value(text, blanks(bytes, at))?;
        members.push((key, member));
        at = blanks(bytes, end);
        match peek(bytes, at) {
            b',' => at = blanks(bytes, at + 1),
            b'}' => return Some((Json::Object(members), at + 1)),
            _ => return None,
        }
    }
}
