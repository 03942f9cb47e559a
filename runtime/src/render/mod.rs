//! Errors in the style of rustc, drawn by `annotate-snippets`.

mod excerpt;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use crate::location::{Location, Locator};
use crate::{Error, Message, Recovered};
use excerpt::{Excerpt, printable};

/// Wider than any excerpt, so that the renderer cuts nothing more from it.
const UNLIMITED_WIDTH: usize = 10_000;

/// Errors with their file name, source line and underline. Print it with `Display`.
///
/// [`Error::render`], [`Recovered::render`] and [`Message::render`] make one. The errors come in the order of the
/// input, with a blank line between them and no line break after the last. Long lines are cut to the part around the
/// error, and control characters are shown, never sent to the terminal.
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
///   |      ^"#
/// );
/// ```
#[must_use = "nothing is shown until this is printed"]
#[derive(Clone)]
pub struct Rendered<'text> {
    file_name: String,
    text: &'text str,
    messages: Vec<Message>,
    colored: bool,
}

impl<'text> Rendered<'text> {
    fn new(file_name: impl Display, text: &'text str, messages: impl IntoIterator<Item = Message>) -> Self {
        let file_name = file_name.to_string().chars().map(printable).collect();
        let mut messages: Vec<_> = messages.into_iter().collect();
        // In this order, one pass over the text finds every line and column.
        messages.sort_by_key(|message| message.span().start);
        Self { file_name, text, messages, colored: false }
    }

    /// Turns the terminal's colours on or off. They start off.
    pub fn colored(mut self, colored: bool) -> Self {
        self.colored = colored;
        self
    }

    fn draw(&self, message: &Message, Location { line, column }: Location) -> String {
        let excerpt = Excerpt::new(self.text, message.span());
        let title: String = message.to_string().chars().map(|c| if c == '\n' { c } else { printable(c) }).collect();
        let origin = Origin::path(&self.file_name).line(line).char_column(column);
        let snippet = Snippet::source(excerpt.text)
            .line_start(line.saturating_sub(excerpt.lines_above))
            .fold(false)
            .annotation(AnnotationKind::Primary.span(excerpt.underlined));
        let renderer = if self.colored { Renderer::styled() } else { Renderer::plain() };
        renderer
            .term_width(UNLIMITED_WIDTH)
            .render(&[Level::ERROR.primary_title(title).element(origin).element(snippet)])
    }
}

impl Display for Rendered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut locator = Locator::new(self.text);
        let mut gap = "";
        for message in &self.messages {
            let location = locator.advance_to(excerpt::boundary_before(self.text, message.span().start));
            f.write_str(core::mem::replace(&mut gap, "\n\n"))?;
            f.write_str(&self.draw(message, location))?;
        }
        Ok(())
    }
}

/// The same as `Display`, so that `unwrap` and an error returned from `main` read well.
impl fmt::Debug for Rendered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<E: Display> Error<E> {
    /// The error with its line of `text`, which is what was parsed.
    pub fn render<'text>(&self, file_name: impl Display, text: &'text str) -> Rendered<'text> {
        Rendered::new(file_name, text, [self.into()])
    }
}

impl<T, E: Display> Recovered<T, E> {
    /// Every error with its line of `text`, which is what was parsed. Without errors it prints nothing.
    pub fn render<'text>(&self, file_name: impl Display, text: &'text str) -> Rendered<'text> {
        Rendered::new(file_name, text, self.errors.iter().map(Message::from))
    }
}

impl Message {
    /// The message with its line of `text`. A span that does not fit the text is moved to the nearest one that does.
    pub fn render<'text>(&self, file_name: impl Display, text: &'text str) -> Rendered<'text> {
        Rendered::new(file_name, text, [self.clone()])
    }
}
