//! Errors in the style of rustc, drawn by `annotate-snippets`.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{self, Display};
use core::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Excerpt, Note, Place, ShownError};
use crate::{Error, Message, Recovered};

/// Wider than any excerpt, so that the renderer cuts nothing more from it.
const UNLIMITED_WIDTH: usize = 10_000;

/// Errors with their file name, source line and underline. Print it with `Display`.
///
/// [`Error::render`], [`Recovered::render`] and [`Message::render`] make one. The errors come in the order of the
/// input, with a blank line between them and no line break after the last. Long lines are cut to the part around the
/// error, and control characters are shown, never sent to the terminal. A syntax error [quotes the word](Error::message_in)
/// that was found, and shows its [fix](Error::fix), its [open bracket](Error::opened_at), and where a peek got further.
///
/// ```
/// descant::grammar! {
///     parser List;
///     skip r"\s+";
///     pub list = "[" r"[0-9]+"* % "," "]";
/// }
///
/// let text = "[1, 2;";
/// let error = List::list().parse(text).unwrap_err();
/// assert_eq!(
///     error.render("list.txt", text).to_string(),
///     r#"error: expected "," or "]", found the character ';'
///  --> list.txt:1:6
///   |
/// 1 | [1, 2;
///   | -    ^
///   | |
///   | this is still open"#
/// );
/// ```
#[must_use = "nothing is shown until this is printed"]
#[derive(Clone)]
pub struct Rendered {
    errors: Vec<ShownError>,
    colored: bool,
}

impl Rendered {
    /// Turns the terminal's colours on or off. They start off.
    pub fn colored(mut self, colored: bool) -> Self {
        self.colored = colored;
        self
    }
}

impl Display for Rendered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let renderer = if self.colored { Renderer::styled() } else { Renderer::plain() }.term_width(UNLIMITED_WIDTH);
        let mut gap = "";
        for error in &self.errors {
            f.write_str(core::mem::replace(&mut gap, "\n\n"))?;
            f.write_str(&draw(error, &renderer))?;
        }
        Ok(())
    }
}

fn draw(error: &ShownError, renderer: &Renderer) -> String {
    let ShownError { title, file_name, excerpt, help, notes } = error;
    let help = help.as_ref().map(|help| format!("help: {help}"));
    let mut at_error =
        snippet(excerpt).annotation(AnnotationKind::Primary.span(excerpt.underlined.clone()).label(help));
    // A snippet with a path counts its column in the excerpt, not in the whole line. So the path has a group of its
    // own, and the empty margin is then drawn twice between two groups.
    let origin = Origin::path(file_name).line(excerpt.location.line).char_column(excerpt.location.column);
    let mut groups = vec![Level::ERROR.primary_title(title).element(origin)];
    let group = |snippet| Group::with_level(Level::ERROR).element(snippet);
    let mut others: Vec<(&Excerpt, Vec<Annotation<'_>>)> = Vec::new();
    for Note { label, place, beside, .. } in notes {
        let annotation = |range: &Range<usize>| AnnotationKind::Context.span(range.clone()).label(label);
        match (place, beside.as_ref().zip(others.last_mut())) {
            (Place::Near(range), _) => at_error = at_error.annotation(annotation(range)),
            (Place::Far(_), Some((range, (_, annotations)))) => annotations.push(annotation(range)),
            (Place::Far(far), None) => others.push((far, vec![annotation(&far.underlined)])),
        }
    }
    let position = others.partition_point(|(far, _)| far.span.start < excerpt.span.start);
    let mut snippets = Vec::from_iter(others.into_iter().map(|(far, labels)| snippet(far).annotations(labels)));
    snippets.insert(position, at_error);
    groups.extend(snippets.into_iter().map(group));
    let drawn = renderer.render(&groups);
    let mut lines: Vec<_> = drawn.split('\n').collect();
    let mut below_title = lines.split_off(title.split('\n').count().min(lines.len()));
    below_title.dedup();
    lines.append(&mut below_title);
    lines.join("\n")
}

fn snippet(excerpt: &Excerpt) -> Snippet<'_, Annotation<'_>> {
    Snippet::source(&excerpt.text).line_start(excerpt.first_line()).fold(false)
}

/// The same as `Display`, so that `unwrap` reads well.
impl fmt::Debug for Rendered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl core::error::Error for Rendered {}

#[cfg(feature = "annotate-snippets")] // For the badge in rustdoc.
impl<E: Display> Error<E> {
    /// The error with its line of `text`, which is what was parsed.
    pub fn render(&self, file_name: impl Display, text: &str) -> Rendered {
        Message::from(self).render(file_name, text)
    }
}

#[cfg(feature = "annotate-snippets")] // For the badge in rustdoc.
impl<T, E: Display> Recovered<T, E> {
    /// Every error with its line of `text`, which is what was parsed. Without errors it prints nothing.
    pub fn render(&self, file_name: impl Display, text: &str) -> Rendered {
        Rendered { errors: ShownError::all(file_name, text, self.errors.iter().map(Message::from)), colored: false }
    }
}

#[cfg(feature = "annotate-snippets")] // For the badge in rustdoc.
impl Message {
    /// The message with its line of `text`. A span that does not fit the text is moved to the nearest one that does.
    pub fn render(&self, file_name: impl Display, text: &str) -> Rendered {
        Rendered { errors: vec![ShownError::one(file_name, text, self)], colored: false }
    }
}
