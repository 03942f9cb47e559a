//! Errors for people to read. This module decides what is shown, and one module for each library draws it.

mod excerpt;
#[cfg(feature = "miette")]
mod reports;
#[cfg(feature = "annotate-snippets")]
mod snippets;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::Message;
use crate::location::{Location, Locator};
use excerpt::{Excerpt, boundary_before, printable};

#[cfg(feature = "annotate-snippets")]
pub use snippets::Rendered;

/// All that is shown of one error. It is small whatever the input, and nothing in it can steer a terminal.
#[derive(Clone, Debug)]
struct Exhibit {
    title: String,
    file_name: String,
    location: Location,
    excerpt: Excerpt,
}

impl Exhibit {
    /// The messages in the order of the input, so that one pass over it finds every line and column.
    fn all(file_name: impl Display, text: &str, messages: impl IntoIterator<Item = Message>) -> Vec<Self> {
        let file_name = file_name.to_string();
        let mut messages: Vec<_> = messages.into_iter().collect();
        messages.sort_by_key(|message| message.span().start);
        let mut locator = Locator::new(text);
        messages.iter().map(|message| Self::new(&file_name, text, message, &mut locator)).collect()
    }

    fn one(file_name: impl Display, text: &str, message: &Message) -> Self {
        Self::new(&file_name.to_string(), text, message, &mut Locator::new(text))
    }

    fn new(file_name: &str, text: &str, message: &Message, locator: &mut Locator<'_>) -> Self {
        Self {
            title: message.to_string().chars().map(|c| if c == '\n' { c } else { printable(c) }).collect(),
            file_name: file_name.chars().map(printable).collect(),
            location: locator.advance_to(boundary_before(text, message.span().start)),
            excerpt: Excerpt::new(text, message.span()),
        }
    }

    /// The number of the excerpt's first line.
    fn first_line(&self) -> usize {
        self.location.line - self.excerpt.lines_above
    }
}
