//! Puts words and comments on indented lines.

use std::mem;

const INDENT: &str = "  ";

/// What stands between two words. Of several that are asked for, the widest is written.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    #[default]
    None,
    Space,
    Line,
    BlankLine,
}

#[derive(Default)]
pub struct Writer {
    pub depth: usize,
    text: String,
    /// It waits for the next word, so that a comment can still join the line before it.
    gap: Gap,
}

impl Writer {
    pub fn gap(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    /// Writes `gap`, even if a wider one has been asked for.
    pub fn only_gap(&mut self, gap: Gap) {
        self.gap = gap;
    }

    pub fn word(&mut self, word: &str) {
        let gap = mem::take(&mut self.gap);
        if !self.text.is_empty() {
            self.text += ["", " ", "\n", "\n\n"][gap as usize];
        }
        if gap >= Gap::Line && !word.is_empty() {
            self.text += &INDENT.repeat(self.depth);
        }
        self.text += word;
    }

    /// Adds `comment` to the last line, and ends that.
    pub fn trailing_comment(&mut self, comment: &str) {
        let gap = mem::replace(&mut self.gap, Gap::Space);
        self.word(comment);
        self.gap = gap.max(Gap::Line);
    }

    /// How many characters will stand before the next word on its line.
    pub fn column(&self) -> usize {
        if self.gap >= Gap::Line {
            return INDENT.len() * self.depth;
        }
        self.text.chars().rev().take_while(|&symbol| symbol != '\n').count() + usize::from(self.gap == Gap::Space)
    }

    pub fn into_text(self) -> String {
        self.text
    }
}
