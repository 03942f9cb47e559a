//! A JSON tree, and how it is printed.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};

/// A JSON value, which borrows from the input where it can.
///
/// Printing and dropping recurse. That is safe, since the parser refuses to nest deeper than 256 levels.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    /// As written, since an `f64` would round a long identifier. `str::parse` reads it.
    Number(Cow<'input, str>),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    /// In written order. JSON allows a key to repeat.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

/// JSON, indented by two spaces.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}

impl Value<'_> {
    fn write(&self, f: &mut Formatter<'_>, indent: usize) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(digits) => f.write_str(digits),
            Self::String(text) => write_quoted(f, text),
            Self::Array(items) => write_list(f, ['[', ']'], items, indent, |f, item| item.write(f, indent + 2)),
            Self::Object(members) => write_list(f, ['{', '}'], members, indent, |f, (key, value)| {
                write_quoted(f, key)?;
                f.write_str(": ")?;
                value.write(f, indent + 2)
            }),
        }
    }
}

fn write_list<T>(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    items: &[T],
    indent: usize,
    write_item: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (index, item) in items.iter().enumerate() {
        let comma = if index == 0 { "" } else { "," };
        write!(f, "{comma}\n{:indent$}  ", "")?;
        write_item(f, item)?;
    }
    if !items.is_empty() {
        write!(f, "\n{:indent$}", "")?;
    }
    f.write_char(close)
}

fn write_quoted(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '\t' => f.write_str("\\t")?,
            // More than JSON demands, so that no string can steer a terminal.
            _ if character.is_control() => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}
