//! A slow recogniser that tries every way through a grammar, and knows nothing of its sets.

use std::cell::RefCell;
use std::collections::BTreeSet;

use descant_frontend::resolve::{self, Alternative, Grammar, Guard, NodeId, NodeKind, Repeat};
use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::syntax::{self, Count, Trailing};

pub const END: &str = "$";

/// Runs `test` on a grammar without left recursion.
pub fn with_grammar<T>(rules: &str, test: impl FnOnce(&Grammar<'_>) -> T) -> T {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(super::source(rules).parse().unwrap(), &mut diagnostics);
    test(&resolve::resolve(&syntax, &mut diagnostics))
}

/// Whether the tokens with these names, the last of them [`END`], are a sentence. Guards are obeyed.
pub fn accepts(grammar: &Grammar<'_>, input: &[&str]) -> bool {
    Run { grammar, input, torn: RefCell::default() }.start()
}

/// The rules that have a decision at which, after the other tokens, two branches can each go on to take the last.
pub fn torn_rules(grammar: &Grammar<'_>, input: &[&str]) -> BTreeSet<String> {
    let run = Run { grammar, input, torn: RefCell::default() };
    run.start();
    run.torn.into_inner()
}

struct Run<'a> {
    grammar: &'a Grammar<'a>,
    input: &'a [&'a str],
    torn: RefCell<BTreeSet<String>>,
}

/// Whether the rest of the parse, from a position, gets to take the last token.
type Then<'t> = &'t dyn Fn(usize) -> bool;

impl Run<'_> {
    fn start(&self) -> bool {
        let mut entries = self.grammar.entries();
        entries.any(|entry| self.node(self.grammar.rules[entry].body, 0, &|at| self.input[at] == END))
    }

    fn node(&self, node: NodeId, at: usize, then: Then<'_>) -> bool {
        match &self.grammar.nodes[node].kind {
            NodeKind::Token(token) => {
                self.grammar.tokens[*token].name == self.input[at] && (at + 1 == self.input.len() || then(at + 1))
            }
            NodeKind::Call(rule, _) => self.node(self.grammar.rules[*rule].body, at, then),
            NodeKind::Choice(alternatives) => {
                let branch = |inner: &Alternative<'_>| self.node(inner.node, at, then);
                match alternatives.iter().find(|inner| self.holds(inner.guard.as_ref(), inner.node, at) == Some(true)) {
                    Some(chosen) => branch(chosen),
                    None => {
                        let open = alternatives
                            .iter()
                            .filter(|inner| self.holds(inner.guard.as_ref(), inner.node, at).is_none());
                        self.decide(node, at, open.map(branch))
                    }
                }
            }
            NodeKind::Repeat(repeat) if repeat.is_exact() => {
                self.sequence(&vec![repeat.body; repeat.most().unwrap()], at, then)
            }
            NodeKind::Repeat(repeat) => match (repeat.count, repeat.separator) {
                (Count::AtLeastOne, _) => self.round(node, repeat, at, then),
                (_, Some(_)) => self.decide(node, at, [self.round(node, repeat, at, then), then(at)]),
                _ => self.enter_or_leave(node, repeat, at, &|at| self.round(node, repeat, at, then), then),
            },
            NodeKind::Operators { .. } => unimplemented!("these tests have no operators"),
            kind => self.sequence(&kind.children(), at, then),
        }
    }

    fn sequence(&self, nodes: &[NodeId], at: usize, then: Then<'_>) -> bool {
        match nodes {
            [] => then(at),
            [first, rest @ ..] => self.node(*first, at, &|at| self.sequence(rest, at, then)),
        }
    }

    fn round(&self, node: NodeId, repeat: &Repeat<'_>, at: usize, then: Then<'_>) -> bool {
        let round = |at| self.round(node, repeat, at, then);
        let again = |at| match repeat.separator {
            None => round(at),
            Some((separator, Trailing::Forbidden)) => self.node(separator, at, &round),
            Some((separator, _)) => self.node(separator, at, &|at| self.decide(node, at, [round(at), then(at)])),
        };
        let after = |at| self.enter_or_leave(node, repeat, at, &again, then);
        self.node(repeat.body, at, if repeat.count == Count::Optional { then } else { &after })
    }

    fn enter_or_leave(&self, node: NodeId, repeat: &Repeat<'_>, at: usize, enter: Then<'_>, leave: Then<'_>) -> bool {
        match self.holds(repeat.guard.as_ref(), repeat.separator.map_or(repeat.body, |it| it.0), at) {
            Some(true) => enter(at),
            Some(false) => leave(at),
            None => self.decide(node, at, [enter(at), leave(at)]),
        }
    }

    /// Whether the guard of `branch` holds, if there is one.
    fn holds(&self, guard: Option<&Guard<'_>>, branch: NodeId, at: usize) -> Option<bool> {
        if guard?.unless.iter().any(|unless| self.node(self.grammar.rules[unless.rule].body, at, &|_| true)) {
            return Some(false);
        } else if guard?.peek.is_empty() && guard?.recognizer.is_none() && guard?.when.is_none() {
            let next = Run { grammar: self.grammar, input: &self.input[at..=at], torn: RefCell::default() };
            return Some(next.node(branch, 0, &|_| false));
        }
        if let Some(peek) = &guard?.recognizer {
            return Some(self.node(self.grammar.rules[peek.rule].body, at, &|_| true));
        }
        let mut positions = guard.filter(|guard| !guard.peek.is_empty())?.peek.iter().zip(at..);
        let name = |at: usize| self.input[at.min(self.input.len() - 1)];
        Some(positions.all(|(tokens, at)| tokens.iter().any(|token| self.grammar.tokens[token].name == name(at))))
    }

    fn decide(&self, node: NodeId, at: usize, branches: impl IntoIterator<Item = bool>) -> bool {
        let count = branches.into_iter().filter(|&succeeds| succeeds).count();
        if count > 1 && at + 1 == self.input.len() {
            self.torn.borrow_mut().insert(self.grammar.rules[self.grammar.nodes[node].rule].name.clone());
        }
        count > 0
    }
}
