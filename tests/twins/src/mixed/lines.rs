//! The tokens of `#[indentation]`.

use std::ops::Range;

use super::legal::NO_GAP;
use super::lexer::{Gap, Lexeme, Lexer, Position};
use super::{DEDENT, END, INDENT, NEWLINE};

#[derive(Clone, Default, PartialEq)]
pub struct Lines {
    /// The text of each open level but the outermost, which has none.
    levels: Vec<String>,
    line: Line,
    pub tokens_taken: usize,
}

/// How far the parser is on its line.
#[derive(Clone, Default, PartialEq)]
enum Line {
    #[default]
    Unseen,
    /// Only the tokens of the layout are taken. It has this indentation, and its first token comes after the gap.
    Measured(Range<usize>, Gap),
    Inside,
}

impl Lines {
    pub fn is_at_start(&self) -> bool {
        self.line != Line::Inside
    }

    /// After a token that is not one of the layout.
    pub fn inside(&self) -> Self {
        Self { line: Line::Inside, ..self.clone() }
    }
}

impl Lexer<'_> {
    /// `None` if the lists of skips in force disagree about where the line's first token is.
    pub(super) fn at_line_start(self, before: &Position) -> Option<Lexeme> {
        let (indentation, gap) = match before.lines.line.clone() {
            Line::Measured(indentation, gap) => (indentation, gap),
            _ => self.next_line(before.offset)?,
        };
        let lines = Lines { line: Line::Measured(indentation.clone(), gap), ..before.lines.clone() };
        let first = Lexeme { again: Position { lines, ..*before }, ..self.after_gap(before, gap) };
        if gap.end == self.text.len() {
            return Some(first);
        }
        let (ours, mut levels) = (&self.text[indentation.clone()], before.lines.levels.clone());
        let innermost = levels.last().map_or("", String::as_str);
        let (token, blamed) = if ours == innermost {
            return Some(first);
        } else if ours.starts_with(innermost) {
            levels.push(ours.to_owned());
            (Some(INDENT), indentation.clone())
        } else if ours.is_empty() || levels.iter().any(|level| level == ours) {
            levels.pop();
            (Some(DEDENT), gap.end..gap.end)
        } else {
            (None, indentation.clone())
        };
        let lines =
            Lines { levels, line: Line::Measured(indentation, gap), tokens_taken: before.lines.tokens_taken + 1 };
        Some(Lexeme { token, after: Position { lines, ..*before }, span: gap.end..gap.end, blamed, ..first })
    }

    /// The first line from `offset` on that holds more than skips.
    fn next_line(self, mut offset: usize) -> Option<(Range<usize>, Gap)> {
        loop {
            let blanks = offset..self.text.len() - self.text[offset..].trim_start_matches([' ', '\t']).len();
            let [gap] = self.gaps(blanks.end)[..] else { return None };
            if let Some(end) = self.line_break_end(gap.end) {
                offset = end;
                continue;
            }
            // A skip may have taken a line break.
            let front = self.text[..gap.end].trim_end_matches([' ', '\t']);
            let indentation = if front.ends_with(['\n', '\r']) { front.len()..gap.end } else { blanks };
            return Some((indentation, Gap { lists: NO_GAP, ..gap }));
        }
    }

    /// `lexeme`, or else the token that a line break or the end of input stands for there.
    pub(super) fn or_line_end(self, lexeme: Lexeme) -> Lexeme {
        let (Position { mut offset, mut lines }, start) = (lexeme.before.clone(), lexeme.span.start);
        let is_due = |token| lexeme.token == Some(END) && self.legal.instead_of(&lexeme).contains(token);
        let at_end = Line::Measured(start..start, Gap { end: start, lists: NO_GAP, is_unclosed: false });
        let (token, end) = if let Some(end) = self.line_break_end(start).filter(|_| lexeme.token.is_none()) {
            (offset, lines.line) = (end, Line::Unseen);
            (NEWLINE, end)
        } else if is_due(NEWLINE) && !lines.is_at_start() {
            lines.line = at_end;
            (NEWLINE, start)
        } else if is_due(DEDENT) && lines.levels.pop().is_some() {
            lines.line = at_end;
            (DEDENT, start)
        } else {
            return lexeme;
        };
        lines.tokens_taken += 1;
        Lexeme { token: Some(token), after: Position { offset, lines }, span: start..end, blamed: start..end, ..lexeme }
    }

    fn line_break_end(self, start: usize) -> Option<usize> {
        ["\r\n", "\n", "\r"].into_iter().find(|it| self.text[start..].starts_with(it)).map(|it| start + it.len())
    }
}
