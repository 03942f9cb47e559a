//! Errors and warnings, each at its place in the grammar.

use std::fmt::Display;

use proc_macro2::{Span, TokenTree};

use super::map::Set;

/// A stretch of the grammar. Stable Rust cannot join spans, so it keeps the first and the last.
#[derive(Clone, Copy)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

impl Place {
    pub fn of(trees: &[TokenTree]) -> Option<Self> {
        Some(Self { first: trees.first()?.span(), last: trees.last()?.span() })
    }

    pub fn to(self, end: Self) -> Self {
        Self { first: self.first, last: end.last }
    }

    /// ` (line 9)`, or nothing outside the compiler, where spans have no lines.
    pub fn line_remark(self) -> String {
        if proc_macro::is_available() { format!(" (line {})", self.first.unwrap().line()) } else { String::new() }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// A headline that stands alone, then the reasons as notes, then the remedy as help.
pub struct Diagnostic {
    pub place: Place,
    pub message: String,
}

impl Diagnostic {
    pub fn new(place: impl Into<Place>, headline: impl Display) -> Self {
        Self { place: place.into(), message: headline.to_string() }
    }

    pub fn note(self, note: impl Display) -> Self {
        Self { message: format!("{}\nnote: {note}", self.message), ..self }
    }

    pub fn notes(self, notes: impl IntoIterator<Item = String>) -> Self {
        notes.into_iter().fold(self, Self::note)
    }

    pub fn help(self, help: impl Display) -> Self {
        Self { message: format!("{}\nhelp: {help}", self.message), ..self }
    }
}

#[derive(Default)]
pub struct Diagnostics {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    reported_once: Set<String>,
}

impl Diagnostics {
    pub fn error(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    /// For a mistake that one cause repeats: reports only the first error with this headline.
    pub fn error_once(&mut self, error: Diagnostic) {
        if self.reported_once.insert(error.message.lines().next().unwrap_or_default().to_owned()) {
            self.error(error);
        }
    }

    pub fn warning(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// The value of `result`, with its error reported.
    pub fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.error(error)).ok()
    }
}
