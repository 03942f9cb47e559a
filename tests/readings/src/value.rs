//! The value of a reading: a string that shows how it was derived, such as `(1 "a" ["b" "b"])`.
//!
//! The blocks of a compiled grammar build it with [`row`], and the twin builds it from the events of a reading.

use std::iter::Peekable;
use std::ops::Range;
use std::slice::Iter;

use crate::grammar::{Alternative, Fixity, Grammar};
use crate::search::{Event, Part};

pub trait Show {
    fn show(&self) -> String;
}

/// The value of the alternative with this index.
pub fn row(index: usize, values: &[&dyn Show]) -> String {
    format!("({index}{})", String::from_iter(values.iter().map(|it| format!(" {}", it.show()))))
}

/// `None` if the reading does not obey the levels of its operators.
pub fn value(grammar: &Grammar, text: &str, events: &[Event]) -> Option<String> {
    let builder = Builder { grammar, text };
    builder.value(&nodes(&mut events.iter())[0])
}

enum Node {
    Text(Range<usize>),
    Part(Part, Vec<Node>),
}

/// The nodes up to the end of the part that is open.
fn nodes(events: &mut Iter<'_, Event>) -> Vec<Node> {
    let mut all = Vec::new();
    loop {
        match events.next() {
            None | Some(Event::Close) => return all,
            Some(Event::Choice { .. }) => {}
            Some(Event::Token { span, .. } | Event::Bytes(span)) => all.push(Node::Text(span.clone())),
            Some(&Event::Open(part)) => all.push(Node::Part(part, nodes(events))),
        }
    }
}

impl Node {
    /// From its first token to its last.
    fn span(&self) -> Option<Range<usize>> {
        match self {
            Self::Text(span) => Some(span.clone()),
            Self::Part(_, children) => children.iter().filter_map(Self::span).reduce(|a, b| a.start..b.end),
        }
    }
}

struct Builder<'g> {
    grammar: &'g Grammar,
    text: &'g str,
}

impl Builder<'_> {
    fn value(&self, node: &Node) -> Option<String> {
        let text = || self.text[node.span().unwrap_or(0..0)].show();
        match node {
            Node::Text(_) | Node::Part(Part::Separator, _) => Some(text()),
            Node::Part(Part::Rule(rule), children) => {
                let rule = &self.grammar.rules[*rule];
                let value = self.expression(&rule.alternatives, &mut children.iter().peekable(), 0)?;
                Some(if rule.has_type { value } else { text() })
            }
            Node::Part(Part::Alternative(index), children) => self.row(*index, None, children, None),
            Node::Part(Part::Repeat, children) => {
                let items = children.iter().filter(|it| !matches!(it, Node::Part(Part::Separator, _)));
                Some(items.map(|it| self.value(it)).collect::<Option<Vec<_>>>()?.show())
            }
        }
    }

    /// Groups a flat row of operands and operators, taking in the operators of the `lowest` level and above.
    fn expression(&self, all: &[Alternative], row: &mut Peekable<Iter<'_, Node>>, lowest: usize) -> Option<String> {
        let mut left = None;
        let mut nonassoc_level = None;
        while let Some(Node::Part(Part::Alternative(index), children)) = row.peek() {
            let alternative = &all[*index];
            let level = alternative.operator.map(|it| it.level);
            if alternative.has_left_operand() && level < Some(lowest) {
                break;
            }
            if level.is_some() && level == nonassoc_level {
                return None;
            }
            row.next();
            let right = match alternative.operator.filter(|_| alternative.has_right_operand()) {
                Some(it) => Some(self.expression(all, row, it.level + usize::from(it.fixity != Fixity::Right))?),
                None => None,
            };
            nonassoc_level = alternative.operator.filter(|it| it.fixity == Fixity::Nonassoc).map(|it| it.level);
            left = Some(self.row(*index, left, children, right)?);
        }
        left
    }

    fn row(&self, index: usize, left: Option<String>, items: &[Node], right: Option<String>) -> Option<String> {
        let items = items.iter().map(|it| self.value(it)).collect::<Option<Vec<_>>>()?;
        Some(row(index, &Vec::from_iter(left.iter().chain(&items).chain(&right).map(|it| it as &dyn Show))))
    }
}

/// A value that is built already.
impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl Show for str {
    fn show(&self) -> String {
        format!("{self:?}")
    }
}

impl Show for [u8] {
    fn show(&self) -> String {
        format!("{:?}", String::from_utf8_lossy(self))
    }
}

impl<T: Show + ?Sized> Show for &T {
    fn show(&self) -> String {
        T::show(self)
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        list(self.as_slice())
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        list(self)
    }
}

impl<T: Show, const N: usize> Show for [T; N] {
    fn show(&self) -> String {
        list(self)
    }
}

fn list(items: &[impl Show]) -> String {
    format!("[{}]", Vec::from_iter(items.iter().map(Show::show)).join(" "))
}
