//! Makes the nodes of a tree from the events of a parse.
//!
//! A rule's node is added when the rule ends, after its children. So an operator can adopt a left operand that is
//! finished already, and a rule that took nothing leaves no trace. A gap is added only with the token after it, and so
//! lands in the innermost rule that has tokens on both its sides.

use alloc::vec::Vec;

use super::cutter::{Cutter, Leaf};
use super::{Event, Names, RuleNumber, TreeTables};
use crate::NodeKind;
use crate::engine::{Input, Lexer, Scanners, Text};
use crate::tree::{Arena, Entry, Link, NO_LINK};

pub(crate) struct Builder {
    tables: &'static TreeTables,
    entries: Vec<Entry>,
    open: Vec<OpenRule>,
    /// Where the text starts.
    start: usize,
    /// Where the last leaf ends.
    end: usize,
    /// Where the text ends that recovery has last passed.
    passed: usize,
    /// The outermost node so far that starts with the first leaf.
    head: Link,
}

#[derive(Clone, Copy)]
struct OpenRule {
    rule: RuleNumber,
    /// The index of its first leaf, or of the skips before that.
    first: usize,
    /// The number of entries at its start or at its latest operator. Without more than those it gets no node.
    floor: usize,
}

impl Builder {
    pub(crate) fn new(start: usize) -> Self {
        let tables = TreeTables::EMPTY;
        Self { tables, entries: Vec::new(), open: Vec::new(), start, end: start, passed: start, head: 0 }
    }

    pub(crate) fn into_arena(self) -> Arena {
        Arena { entries: self.entries, names: &self.tables.names, start: self.start }
    }

    /// Gives the number of rules that were open before `event`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn record<G: Scanners>(&mut self, event: Event, text: &Text<'_, G>) -> usize {
        let depth = self.open.len();
        match event {
            Event::Start(tables, rule) => {
                self.tables = tables;
                if text.taken_end() > self.start {
                    self.add_leaf(Leaf { kind: NodeKind::Skip, name: Names::BYTE_ORDER_MARK, end: text.taken_end() });
                }
                self.enter(rule);
            }
            Event::Enter(rule) => self.enter(rule),
            Event::Leave(depth) => {
                if G::RECOVERS && text.taken_end() > self.end.max(self.passed) {
                    self.add_passed_text(text);
                }
                self.leave(depth);
            }
            Event::Operator => self.start_operator(),
            // An `INDENT` or `DEDENT` comes right after the last token, so that no block ends with the next one's comments.
            Event::BeforeToken(token) if G::LAYOUT.is_some() && text.start() == text.end() => {
                self.add_leaf(Leaf { kind: NodeKind::Token, name: token, end: self.end });
            }
            Event::BeforeToken(token) => {
                if text.start() > self.end {
                    self.add_gap(text);
                }
                self.add_leaf(Leaf { kind: NodeKind::Token, name: token, end: text.end() });
            }
            Event::AfterBytes => {
                self.add_leaf(Leaf { kind: NodeKind::Token, name: Names::BYTES, end: text.taken_end() })
            }
            Event::Finish => self.finish(text),
            Event::Reach(_) | Event::AfterToken => {}
        }
        depth
    }

    #[inline]
    fn enter(&mut self, rule: RuleNumber) {
        self.open.push(OpenRule { rule, first: self.entries.len(), floor: self.entries.len() });
    }

    fn leave(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(rule) = self.open.pop()
        {
            self.close(rule);
        }
    }

    fn start_operator(&mut self) {
        if let Some(rule) = self.open.pop() {
            let first = self.close(rule);
            self.open.push(OpenRule { first, floor: self.entries.len(), ..rule });
        }
    }

    /// Adds the node of a rule, if it has taken anything. Gives the index of its first leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, OpenRule { rule, mut first, floor }: OpenRule) -> usize {
        if self.entries.len() > floor {
            while self.entries[first].kind == NodeKind::Skip {
                first += 1;
            }
            self.add_rule(rule, first);
        }
        first
    }

    /// Adds a node over all entries from `first` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_rule(&mut self, rule: RuleNumber, first: usize) {
        let parent = self.next_link();
        let first_child = core::mem::replace(self.link_to(first), parent);
        let mut child = first_child;
        while let Some(entry) = self.entries.get_mut(child as usize) {
            (entry.parent, child) = (parent, entry.next);
            if child == parent {
                entry.next = first_child;
            }
        }
        self.push(NodeKind::Rule, rule, first as Link);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_leaf(&mut self, Leaf { kind, name, end }: Leaf) {
        self.end = end;
        self.push(kind, name, self.next_link());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, kind: NodeKind, name: u16, first_leaf: Link) {
        let next = self.next_link() + 1;
        self.entries.push(Entry { end: self.end, first_leaf, parent: NO_LINK, next, kind, name });
    }

    /// The link to the outermost node so far that starts with the leaf at `index`.
    #[inline]
    fn link_to(&mut self, index: usize) -> &mut Link {
        match self.entries.get_mut(index.wrapping_sub(1)) {
            Some(previous) => &mut previous.next,
            None => &mut self.head,
        }
    }

    #[inline]
    fn next_link(&self) -> Link {
        let link = Link::try_from(self.entries.len()).unwrap_or(NO_LINK);
        assert!(link != NO_LINK, "a tree cannot have more than `u32::MAX` nodes");
        link
    }

    /// Adds the skips before the next token.
    #[inline(never)]
    fn add_gap<G: Scanners>(&mut self, text: &Text<'_, G>) {
        let mut cutter = Cutter::new(text, self.tables, self.end, text.start());
        while self.end < text.start() {
            self.add_leaf(cutter.skip_at(self.end));
        }
    }

    /// Adds the text that recovery has passed. Skips at its end are left to the next gap.
    #[cold]
    fn add_passed_text<G: Scanners>(&mut self, text: &Text<'_, G>) {
        let start = self.end.max(self.passed);
        self.passed = text.taken_end();
        // The skips that are left over must not be cut again each time that recovery adds one to them.
        if Cutter::new(text, self.tables, start, self.passed).has_only_skips(start) {
            return;
        }
        self.add_unread_text(text, start);
        self.add_unread_text(text, self.passed);
        while self.entries.pop_if(|last| last.kind == NodeKind::Skip && last.end > start).is_some() {}
        self.end = self.entries.last().map_or(self.start, |last| last.end);
    }

    fn add_unread_text<G: Scanners>(&mut self, text: &Text<'_, G>, end: usize) {
        let mut cutter = Cutter::new(text, self.tables, self.end, end);
        while self.end < end {
            self.add_leaf(cutter.leaf_at(self.end));
        }
    }

    /// Gives the root the rest of the text.
    #[inline(never)]
    fn finish<G: Scanners>(&mut self, text: &Text<'_, G>) {
        if text.taken_end() > self.end.max(self.passed) {
            self.add_passed_text(text);
        }
        self.leave(1);
        self.add_gap(text);
        self.add_unread_text(text, text.input().bytes().len());
        if let Some(root) = self.open.pop() {
            self.add_rule(root.rule, 0);
        }
    }
}
