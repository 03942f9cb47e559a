//! A tree as text, with a line for each node.

use core::fmt;

use super::{Node, NodeKind};
use crate::Span;
use crate::engine::{Input, Unit};

/// A deeper node shows its depth as a number, or the outline of a long sum would grow with the square of its length.
const MAX_INDENTED_DEPTH: usize = 64;

pub(super) fn write<I: Input + ?Sized>(root: Node<'_, I>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (node, depth) in root.walk() {
        write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENTED_DEPTH))?;
        if depth > MAX_INDENTED_DEPTH {
            write!(f, "[{depth}] ")?;
        }
        let (name, Span { start, end }) = (node.name(), node.span());
        let prefix = if node.kind() == NodeKind::Skip { "skip " } else { "" };
        write!(f, "{prefix}{name} {start}..{end}")?;
        if node.kind() != NodeKind::Rule {
            write_text(name, node.text(), f)?;
        }
        writeln!(f)?;
    }
    Ok(())
}

/// Writes the escaped `text` of a leaf, unless its `name` is that text in quotes.
fn write_text<I: Input + ?Sized>(name: &str, text: &I, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let bytes = text.bytes();
    if name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).is_some_and(|name| name.as_bytes() == bytes) {
        return Ok(());
    }
    match str::from_utf8(bytes) {
        Ok(text) if I::UNIT == Unit::Char => write!(f, " {text:?}"),
        _ => write!(f, " \"{}\"", bytes.escape_ascii()),
    }
}
