//! One rule as a railroad diagram, drawn by the `railroad` crate.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use super::Rule;
use crate::engine::description::{GrammarData, Shape};

pub(super) const STYLE: &str = include_str!("diagram.css");

/// The width in pixels past which a sequence goes on in a new row.
const MAX_ROW_WIDTH: i64 = 760;

#[cfg(feature = "railroad")] // For the badge in rustdoc.
impl Rule {
    /// The rule's railroad diagram, as a standalone SVG image.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser Tree;
    ///     pub tree = "leaf" | "[" tree* % "," "]";
    /// }
    ///
    /// let image = Tree::GRAMMAR.rule("tree").unwrap().railroad_svg();
    /// assert!(image.starts_with("<svg"));
    /// ```
    #[must_use]
    pub fn railroad_svg(&self) -> String {
        let mut diagram = Painter { grammar: self.grammar, links_rules: false }.rule(*self);
        diagram.add_css(STYLE);
        diagram.to_string()
    }
}

pub(super) struct Painter {
    pub(super) grammar: &'static GrammarData,
    pub(super) links_rules: bool,
}

impl Painter {
    pub(super) fn rule(&self, rule: Rule) -> Diagram<impl Node + use<>> {
        let body = self.choice(rule.data.alternatives.iter().map(|alternative| &alternative.shape));
        let track = Sequence::<Box<dyn Node>>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]);
        let mut diagram = Diagram::new(track);
        // Without a size of its own, an image is stretched to the width of the page.
        for (attribute, pixels) in [("width", diagram.width()), ("height", diagram.height())] {
            diagram.attr(attribute.into()).or_insert(pixels.to_string());
        }
        diagram
    }

    fn shape(&self, shape: &Shape) -> Box<dyn Node> {
        match *shape {
            Shape::Token(token) => Box::new(Terminal::new(visible(self.grammar.vocabulary.name(token)))),
            Shape::Take(text) => Box::new(Terminal::new(visible(text))),
            Shape::Labelled(inner, label) => Box::new(LabeledBox::new(self.shape(inner), Comment::new(visible(label)))),
            Shape::Rule(index) => self.call(index),
            Shape::Sequence(parts) => self.sequence(parts),
            Shape::Choice(branches) => self.choice(branches.iter()),
            Shape::Optional(inner) => Box::new(Optional::new(self.shape(inner))),
            Shape::Repeat(inner, separator) => Box::new(Repeat::new(self.shape(inner), self.shape(separator))),
        }
    }

    fn call(&self, index: usize) -> Box<dyn Node> {
        let name = NonTerminal::new(visible(self.grammar.rules[index].name));
        if self.links_rules {
            Box::new(Link::new(name, format!("#{}", anchor(self.grammar, index))))
        } else {
            Box::new(name)
        }
    }

    fn sequence(&self, parts: &[Shape]) -> Box<dyn Node> {
        let mut rows: Vec<Sequence<_>> = Vec::new();
        for part in parts.iter().map(|part| self.shape(part)) {
            match rows.last_mut() {
                Some(row) if row.width() + part.width() <= MAX_ROW_WIDTH => _ = row.push(part),
                _ => rows.push(Sequence::new(vec![part])),
            }
        }
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(rows.remove(0)),
            _ => Box::new(Stack::new(rows)),
        }
    }

    fn choice<'a>(&self, branches: impl Iterator<Item = &'a Shape>) -> Box<dyn Node> {
        let mut branches: Vec<_> = branches.map(|branch| self.shape(branch)).collect();
        if branches.len() == 1 { branches.remove(0) } else { Box::new(Choice::new(branches)) }
    }
}

/// The `id` of a rule's section. A use of a generic rule has a number, since its name can hold any text.
pub(super) fn anchor(grammar: &GrammarData, index: usize) -> String {
    let name = grammar.rules[index].name;
    match name.split_once('<') {
        Some((generic, _)) => format!("{generic}-{index}"),
        None => name.into(),
    }
}

/// Spells out the control characters that a pattern may hold, which XML forbids or shows as nothing.
pub(super) fn visible(text: &str) -> String {
    let mut visible = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
            visible.extend(c.escape_default());
        } else {
            visible.push(c);
        }
    }
    visible
}
