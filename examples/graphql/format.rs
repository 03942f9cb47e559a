//! Lays out the tree of a sound document.
//!
//! Comments are leaves of the tree, so the walk meets each between the two tokens where it was written. The walk can
//! recurse, since the grammar has no operators: the parser's limit on nesting also bounds the tree.

use descant::{Node, NodeKind};

use crate::strings::{QUOTES, block_string_lines};
use crate::writer::{Gap, Writer};

/// A list that would end past this column gets a line for each item.
const WIDTH: usize = 80;

pub fn format(document: Node<'_>) -> String {
    let mut formatter = Formatter::default();
    formatter.node(document);
    formatter.out.into_text() + "\n"
}

#[derive(Default)]
struct Formatter {
    out: Writer,
    /// The line breaks in the input since its last token or comment.
    breaks: usize,
    /// Whether the last thing written is an opening bracket, which no blank line may follow.
    is_after_opener: bool,
    /// Whether all lists stay on one line.
    is_flat: bool,
}

impl Formatter {
    fn node(&mut self, node: Node<'_>) {
        match node.name() {
            "BLANK" => {}
            "BREAK" => self.breaks += 1,
            "COMMENT" => self.comment(node.text()),
            "BLOCK_STRING" => self.block_string(node.text()),
            "document" => self.each_part(node, |formatter, definition| {
                formatter.keep_blank_line();
                formatter.node(definition);
                formatter.out.gap(Gap::BlankLine);
            }),
            "selections" | "roots" | "fields" | "input_fields" | "enum_values" => self.block(node),
            "arguments" | "parameters" | "variable_definitions" | "list" | "object" => {
                self.one_line_or(node, Self::flat_list, Self::block);
            }
            "interfaces" | "members" | "locations" => self.one_line_or(node, Self::flat_choices, Self::choices),
            _ if node.kind() == NodeKind::Rule => self.row(node),
            _ => self.token(node.text()),
        }
    }

    /// Calls `write` on the tokens and rules right below `node`, and keeps the comments between them.
    fn each_part<'tree>(&mut self, node: Node<'tree>, mut write: impl FnMut(&mut Self, Node<'tree>)) {
        for child in node.children() {
            if child.kind() == NodeKind::Skip { self.node(child) } else { write(self, child) }
        }
    }

    fn row(&mut self, node: Node<'_>) {
        let mut previous = None;
        self.each_part(node, |formatter, part| {
            if let Some(previous) = previous.replace(part) {
                formatter.out.gap(gap_between(previous, part));
            }
            formatter.node(part);
        });
    }

    fn one_line_or(&mut self, node: Node<'_>, flat: fn(&mut Self, Node<'_>), broken: fn(&mut Self, Node<'_>)) {
        if self.is_flat || self.fits(node) { flat(self, node) } else { broken(self, node) }
    }

    fn fits(&self, node: Node<'_>) -> bool {
        if node.descendants().any(|node| node.name() == "COMMENT") {
            return false;
        }
        let mut trial = Self { is_flat: true, ..Self::default() };
        trial.node(node);
        let line = trial.out.into_text();
        let is_empty_list = matches!(line.as_str(), "[]" | "{}");
        is_empty_list || !line.contains(['\n', '\r']) && self.out.column() + line.chars().count() <= WIDTH
    }

    /// Items in brackets, with commas between them.
    fn flat_list(&mut self, node: Node<'_>) {
        let padding = if node.name() == "object" { Gap::Space } else { Gap::None };
        let mut has_item = false;
        self.each_part(node, |formatter, part| {
            let is_item = part.kind() == NodeKind::Rule;
            match (has_item, is_item) {
                (true, true) => {
                    formatter.token(",");
                    formatter.out.gap(Gap::Space);
                }
                (false, false) => {}
                _ => formatter.out.gap(padding),
            }
            has_item |= is_item;
            formatter.node(part);
        });
    }

    /// Items in brackets, each on a line of its own.
    fn block(&mut self, node: Node<'_>) {
        self.each_part(node, |formatter, part| {
            if part.kind() == NodeKind::Rule {
                formatter.out.gap(Gap::Line);
                formatter.keep_blank_line();
                formatter.node(part);
            } else if part.span().start == node.span().start {
                formatter.node(part);
                formatter.out.depth += 1;
                formatter.is_after_opener = true;
            } else {
                formatter.out.depth -= 1;
                formatter.out.only_gap(Gap::Line);
                formatter.node(part);
            }
        });
    }

    /// A keyword and names with a sign between each two, as in `= A | B`. A sign before the first name is left out.
    fn flat_choices(&mut self, node: Node<'_>) {
        let parts = node.children().filter(|child| child.kind() != NodeKind::Skip).enumerate();
        for (index, part) in parts.filter(|&(index, part)| index != 1 || !is_sign(part)) {
            self.out.gap(if index == 0 { Gap::None } else { Gap::Space });
            self.node(part);
        }
    }

    /// The same with a line for each name, and the sign before it.
    fn choices(&mut self, node: Node<'_>) {
        let sign = if node.name() == "interfaces" { "& " } else { "| " };
        self.each_part(node, |formatter, part| {
            if part.span().start == node.span().start {
                formatter.node(part);
                formatter.out.depth += 1;
            } else if is_sign(part) {
                // The sign moves to the name after it, and so a comment between the two moves to a line of its own.
                formatter.breaks = 1;
            } else {
                formatter.out.gap(Gap::Line);
                formatter.token(sign);
                formatter.node(part);
            }
        });
        self.out.depth -= 1;
    }

    fn comment(&mut self, comment: &str) {
        if self.breaks == 0 {
            self.out.trailing_comment(comment);
        } else {
            self.out.gap(Gap::Line);
            self.keep_blank_line();
            self.token(comment);
            self.out.gap(Gap::Line);
        }
    }

    fn block_string(&mut self, string: &str) {
        let Some(lines) = block_string_lines(string) else { return self.token(string) };
        self.token(QUOTES);
        for line in lines.iter().map(String::as_str).chain([QUOTES]) {
            self.out.gap(Gap::Line);
            self.token(line);
        }
    }

    fn keep_blank_line(&mut self) {
        if self.breaks > 1 && !self.is_after_opener {
            self.out.gap(Gap::BlankLine);
        }
    }

    fn token(&mut self, text: &str) {
        self.out.word(text);
        (self.breaks, self.is_after_opener) = (0, false);
    }
}

fn is_sign(node: Node<'_>) -> bool {
    matches!(node.text(), "&" | "|")
}

/// What parts two neighbours in a rule.
fn gap_between(left: Node<'_>, right: Node<'_>) -> Gap {
    match (left.name(), right.name()) {
        ("description", _) => Gap::Line,
        ("NAME", "arguments" | "parameters" | "variable_definitions") | (r#""...""#, "fragment_name") => Gap::None,
        _ if matches!(left.text(), "$" | "@" | "[") || matches!(right.text(), ":" | "!" | "]") => Gap::None,
        _ => Gap::Space,
    }
}
