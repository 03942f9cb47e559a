//! Peeks over rules that can never hold.

use descant_frontend::resolve::{NodeId, Role, TokenId, TokenKind, TokenSet};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::support::ids::{IdSet, IdVec};

use super::Subject;

pub fn report(subject: Subject<'_>, diagnostics: &mut Diagnostics) {
    let mut reported = IdSet::EMPTY;
    for (body, error) in errors(subject) {
        if reported.insert(subject.sites[body]) {
            diagnostics.error(error);
        }
    }
}

/// Each with the body of its peek.
pub fn errors(subject: Subject<'_>) -> Vec<(NodeId, Diagnostic)> {
    let grammar = subject.grammar;
    if grammar.rules.values().all(|rule| rule.role == Role::Parser) {
        return Vec::new();
    }
    unmatched(subject, &lookalikes(subject))
}

/// An error for the body of each peek that starts with none of the tokens on which it is asked.
fn unmatched(subject: Subject<'_>, lookalikes: &IdVec<TokenId, TokenSet>) -> Vec<(NodeId, Diagnostic)> {
    let (grammar, sets) = (subject.grammar, subject.sets);
    let mut errors = Vec::new();
    for decision in subject.analysis.decisions.values().flatten() {
        let rule = grammar.nodes[decision.node].rule;
        for branch in decision.branches.iter().filter(|_| grammar.rules[rule].role == Role::Parser) {
            let Some(peek) = branch.guard.and_then(|guard| guard.recognizer.as_ref()) else { continue };
            let body = grammar.rules[peek.rule].body;
            // Nothing is known to follow a rule that only peeks use.
            let is_known = !branch.is_nullable || sets.reached.contains(rule);
            if is_known
                && !sets.nullable[body]
                && !sets.first[body].iter().any(|it| lookalikes[it].meets(&branch.predict))
            {
                let headline = format!("this `peek` can never match in {}", subject.rule_of(decision.node));
                let (possible, wanted) = (subject.any_of(&branch.predict), subject.any_of(&sets.first[body]));
                let error = Diagnostic::new(grammar.nodes[body].place, headline)
                    .note(format!("the first token there is {possible}, never {wanted}"));
                errors.push((body, error.help("list the items as they come, from the very next token on")));
            }
        }
    }
    errors
}

/// For each token, itself and those that may be cut from the same text in another place.
fn lookalikes(subject: Subject<'_>) -> IdVec<TokenId, TokenSet> {
    let tokens = &subject.grammar.tokens;
    let mut lookalikes: IdVec<TokenId, TokenSet> = tokens.ids().map(TokenSet::of).collect();
    let Some(lexer) = subject.lexer else { return lookalikes };
    for (pattern, ours) in tokens.iter().filter(|(_, token)| !token.is_literal() && token.kind != TokenKind::Skip) {
        for (other, theirs) in tokens.iter().filter(|(_, token)| token.kind != TokenKind::Skip) {
            let is_contextual = ours.kind == TokenKind::Contextual || theirs.kind == TokenKind::Contextual;
            if is_contextual && lexer.first_bytes[pattern].meets(&lexer.first_bytes[other]) {
                lookalikes[pattern].insert(other);
                lookalikes[other].insert(pattern);
            }
        }
    }
    lookalikes
}
