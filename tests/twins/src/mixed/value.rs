//! The values that both a compiled parser and the interpreter build.

use std::ops::Range;

use super::grammar::{Extra, Site};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Nothing,
    Text(String),
    Number(u8),
    Span(Range<usize>),
    /// A `Vec` or an `Option`.
    List(Vec<Value>),
    /// What the block of an alternative gives.
    Node(Site, Vec<Value>),
}

impl Value {
    pub fn node<const N: usize>(site: Site, parts: [Self; N]) -> Self {
        Self::Node(site, parts.into())
    }

    /// With every span further on by `distance`.
    pub fn shifted(self, distance: usize) -> Self {
        let shift = |parts: Vec<Self>| parts.into_iter().map(|part| part.shifted(distance)).collect();
        match self {
            Self::Span(span) => Self::Span(span.start + distance..span.end + distance),
            Self::List(parts) => Self::List(shift(parts)),
            Self::Node(site, parts) => Self::Node(site, shift(parts)),
            other => other,
        }
    }
}

/// Whatever a binding can hold.
pub trait IntoValue {
    fn into_value(self) -> Value;
}

impl IntoValue for Value {
    fn into_value(self) -> Value {
        self
    }
}

impl IntoValue for () {
    fn into_value(self) -> Value {
        Value::Nothing
    }
}

impl IntoValue for &str {
    fn into_value(self) -> Value {
        Value::Text(self.to_owned())
    }
}

impl IntoValue for u8 {
    fn into_value(self) -> Value {
        Value::Number(self)
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self) -> Value {
        Value::List(self.into_iter().map(T::into_value).collect())
    }
}

impl<T: IntoValue, const N: usize> IntoValue for [T; N] {
    fn into_value(self) -> Value {
        Vec::from(self).into_value()
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self) -> Value {
        Vec::from_iter(self).into_value()
    }
}

/// What `spanned!` gives.
impl<T: IntoValue, S: Into<Range<usize>>> IntoValue for (T, S) {
    fn into_value(self) -> Value {
        Value::List(vec![self.0.into_value(), Value::Span(self.1.into())])
    }
}

/// An instruction to the [`Builder`]. Opening and closing nest like brackets.
#[derive(Clone, Copy)]
pub enum Build {
    Open,
    /// Opens in front of the last value, which is an operator's left operand.
    OpenAroundLast,
    Close(Shape),
    /// Adds the text that is skipped before the next token.
    Gap,
}

/// What becomes of the values between an opening and its closing.
#[derive(Clone, Copy)]
pub enum Shape {
    Node(Site),
    /// There is one, and it stays as it is.
    Only,
    List,
    /// There is one, and it is paired with its span.
    Spanned,
    /// The text that was matched, in their place.
    Text,
    Dropped,
}

#[derive(Default)]
pub struct Builder {
    /// Where each token that was taken starts, and where the taken text then ends. An `INDENT` starts after that.
    tokens: Vec<Range<usize>>,
    /// Each with the number of tokens before it.
    values: Vec<(usize, Value)>,
    /// The numbers of tokens and of values before each opening.
    open: Vec<(usize, usize)>,
}

impl Builder {
    pub fn token(&mut self, span: Range<usize>, value: Value) {
        self.values.push((self.tokens.len(), value));
        self.tokens.push(span);
    }

    pub fn run(&mut self, build: Build, text: &str, gap: Range<usize>) {
        match build {
            Build::Open => self.open.push((self.tokens.len(), self.values.len())),
            Build::OpenAroundLast => self.open.push((self.values.last().unwrap().0, self.values.len() - 1)),
            Build::Close(shape) => self.close(shape, text),
            Build::Gap => self.values.push((self.tokens.len(), text[gap].into_value())),
        }
    }

    fn close(&mut self, shape: Shape, text: &str) {
        let (first_token, first_value) = self.open.pop().unwrap();
        let mut parts = Vec::from_iter(self.values.drain(first_value..).map(|(_, value)| value));
        let end = self.end();
        let span = self.tokens.get(first_token).map_or(end, |token| token.start.min(end))..end;
        let value = match shape {
            Shape::Node(site) => {
                match Extra::of(site) {
                    Extra::Nothing => {}
                    Extra::Span => parts.push(Value::Span(span)),
                    Extra::Text => parts.push(text[span].into_value()),
                }
                Value::Node(site, parts)
            }
            Shape::Only => parts.pop().unwrap(),
            Shape::List => Value::List(parts),
            Shape::Spanned => (parts.pop().unwrap(), span).into_value(),
            Shape::Text => text[span].into_value(),
            Shape::Dropped => return,
        };
        self.values.push((first_token, value));
    }

    /// Where the last token that was taken ends.
    pub fn end(&self) -> usize {
        self.tokens.last().map_or(0, |token| token.end)
    }

    pub fn last_value(mut self) -> Value {
        self.values.pop().unwrap().1
    }
}
