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

    /// ` (line 9)`, or nothing if the line is not known.
    pub fn line_remark(self) -> String {
        // Outside the compiler, spans have no lines.
        line_remark(if proc_macro::is_available() { self.first.unwrap().line() } else { 0 })
    }
}

/// Until a file is saved, rust-analyzer puts every span on line 1, so that number proves nothing.
fn line_remark(line: usize) -> String {
    if line > 1 { format!(" (line {line})") } else { String::new() }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// A headline that stands alone, then the reasons as notes, then the remedy as help.
pub struct Diagnostic {
    pub place: Place,
    pub headline: String,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

impl Diagnostic {
    pub fn new(place: impl Into<Place>, headline: impl Display) -> Self {
        Self { place: place.into(), headline: headline.to_string(), notes: Vec::new(), helps: Vec::new() }
    }

    pub fn note(mut self, note: impl Display) -> Self {
        self.notes.push(note.to_string());
        self
    }

    pub fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    pub fn help(mut self, help: impl Display) -> Self {
        self.helps.push(help.to_string());
        self
    }

    /// All the parts as one text, which is all that stable Rust lets a macro report.
    pub fn message(&self) -> String {
        let mut message = self.headline.clone();
        for (label, parts) in [("note", &self.notes), ("help", &self.helps)] {
            for part in parts {
                message.push_str(&format!("\n{label}: {part}"));
            }
        }
        message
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
    pub(crate) fn error_once(&mut self, error: Diagnostic) {
        if self.reported_once.insert(error.headline.clone()) {
            self.error(error);
        }
    }

    pub fn warning(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// The value of `result`, with its error reported.
    pub(crate) fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.error(error)).ok()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_line_is_never_claimed() {
        assert_eq!([0, 1, 2].map(super::line_remark), ["", "", " (line 2)"]);
    }
}
