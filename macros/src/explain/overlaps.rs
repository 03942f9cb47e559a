//! Tokens that match the same text as another token, or as a skip.

use std::collections::BTreeMap;

use super::Subject;
use super::subject::{brief, shown};
use crate::lexer::{Lexer, Tie};
use crate::resolve::{Grammar, NodeKind, Token};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::words;

const MAX_SHOWN: usize = 60;

pub fn tie(tie: &Tie, grammar: &Grammar<'_>) -> Diagnostic {
    let [first, second] = tie.tokens.map(|token| &grammar.tokens[token]);
    let (theirs, ours) = (brief(&first.name), brief(&second.name));
    let text = words::shorten(&shown(&tie.text, grammar), MAX_SHOWN);
    let priority = second.declaration.map_or(0, |declaration| declaration.priority).saturating_add(1);
    let help = match second.declaration {
        Some(_) => format!("put `#[priority({priority})]` on the one that should win"),
        None => {
            format!("to let this one win, declare it as `#[contextual] #[priority({priority})] token NAME = {ours};`")
        }
    };
    Diagnostic::new(second.place, format!("{theirs} and {ours} both match `{text}`"))
        .note(format!(
            "the longest match wins, but here {theirs}{} and {ours} are equally long",
            first.place.line_remark()
        ))
        .help(format!("{help}, or change one so that no text matches both"))
}

pub fn warn_of_hidden_literals(subject: Subject<'_>, lexer: &Lexer, diagnostics: &mut Diagnostics) {
    let grammar = subject.grammar;
    let is_allowed = |token: &Token<'_>| token.declaration.is_some_and(|declaration| declaration.allows_unused);
    let mut hidden = BTreeMap::from_iter(lexer.hidden_literals(grammar, &subject.analysis.contexts));
    for node in grammar.nodes.values().filter(|node| !node.written_in().passed.allows_unused) {
        let NodeKind::Token(token) = node.kind else { continue };
        let Some(skip) = hidden.remove(&token).map(|skip| &grammar.tokens[skip]) else { continue };
        if is_allowed(skip) || is_allowed(&grammar.tokens[token]) {
            continue;
        }
        let (literal, name) = (subject.token(token), brief(&skip.name));
        diagnostics.warning(
            Diagnostic::new(node.place, format!("the skip {name} can hide {literal}"))
                .note(format!(
                    "the skip{} matches {literal} too, and swallows it wherever it can match more",
                    skip.place.line_remark()
                ))
                .help(format!("change the skip so that it does not match {literal}, or mark it `#[allow(unused)]`")),
        );
    }
}
