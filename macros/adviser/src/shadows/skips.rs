//! Warns of skips that are in force and still of no use: other skips do their work, or they have no gap to stand in.
//!
//! A skip that a token hides is left to the search.

use descant_frontend::resolve::{Grammar, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::words;
use descant_frontend::syntax::{Count, Spacing};

use super::product::is_covered;
use super::reader::Reader;
use crate::explain::{brief, shown};

pub fn warn(reader: &mut Reader<'_>, diagnostics: &mut Diagnostics) {
    let grammar = reader.grammar;
    let is_allowed = |skip: TokenId| grammar.tokens[skip].declaration.is_some_and(|it| it.allows_shadowed);
    let mut settled = with_gaps(grammar, None);
    for (id, rule) in grammar.rules.iter() {
        for &skip in rule.skips.as_deref().unwrap_or_default() {
            if settled.insert(skip) && !is_allowed(skip) && !rule.syntax.passed.allows_shadowed {
                diagnostics.warning(without_gap(grammar, skip, id));
            }
        }
    }
    for (skip, winners) in covered(reader) {
        if !is_allowed(skip) && !winners.iter().any(|&winner| is_allowed(winner)) {
            diagnostics.warning(adds_nothing(reader, skip, &winners));
        }
    }
}

/// The skips that are in force in some gap, or at an end of the input, if the rule `emptied` has `#[skip()]`.
pub fn with_gaps(grammar: &Grammar<'_>, emptied: Option<RuleId>) -> TokenSet {
    let (mut skips, calls) = (TokenSet::EMPTY, grammar.calls());
    for (id, rule) in grammar.rules.iter() {
        if emptied != Some(id) && (rule.is_entry() || rule.skips.is_some() && has_gap(grammar, &calls, id, emptied)) {
            for &skip in rule.skips.as_ref().unwrap_or(&grammar.default_skips) {
                skips.insert(skip);
            }
        }
    }
    skips
}

/// Each skip whose texts are all matched by others that are in force wherever it is, and those others.
pub fn covered(reader: &mut Reader<'_>) -> Vec<(TokenId, Vec<TokenId>)> {
    let (grammar, mut found) = (reader.grammar, Vec::new());
    // A skip that is found covers no other, so of two that are the same, one is kept.
    let mut left = with_gaps(grammar, reader.settings.without_skips);
    for skip in grammar.tokens.ids().rev() {
        if !left.contains(skip) || grammar.tokens[skip].is_opener() {
            continue;
        }
        let (matchers, mut others) = (&reader.matchers, Vec::new());
        for other in left.iter() {
            if other != skip
                && !grammar.tokens[other].is_opener()
                && matchers.can_both_step(matchers.starts[skip], matchers.starts[other])
                && goes_with(grammar, skip, other)
            {
                others.push(other);
            }
        }
        if !others.is_empty() && reader.spend(grammar.rules.len()).is_some() && is_covered(reader, skip, &others) {
            left = left.difference(&TokenSet::of(skip));
            found.push((skip, others));
        }
    }
    found
}

/// Whether `other` is in force wherever `skip` is.
fn goes_with(grammar: &Grammar<'_>, skip: TokenId, other: TokenId) -> bool {
    grammar.rules.values().all(|rule| {
        let list = rule.skips.as_deref().or(rule.is_entry().then_some(&grammar.default_skips));
        list.is_none_or(|list| !list.contains(&skip) || list.contains(&other))
    })
}

/// Whether two items may stand in a row in `rule`, or in a rule that gets its skips from it.
fn has_gap(grammar: &Grammar<'_>, calls: &IdVec<RuleId, Vec<RuleId>>, rule: RuleId, emptied: Option<RuleId>) -> bool {
    let (mut open, mut seen) = (vec![rule], IdSet::of(rule));
    while let Some(rule) = open.pop() {
        for node in grammar.rules[rule].nodes() {
            let has_row = match &grammar.nodes[node].kind {
                NodeKind::Sequence(parts) => {
                    parts.iter().filter(|part| !grammar.nodes[part.node].kind.is_action()).count() > 1
                }
                NodeKind::Repeat(repeat) => repeat.count != Count::Optional,
                _ => false,
            };
            if has_row && grammar.nodes[node].spacing == Spacing::Spaced {
                return true;
            }
        }
        for &callee in &calls[rule] {
            if grammar.rules[callee].skips.is_none() && emptied != Some(callee) && seen.insert(callee) {
                open.push(callee);
            }
        }
    }
    false
}

fn without_gap(grammar: &Grammar<'_>, skip: TokenId, rule: RuleId) -> Diagnostic {
    let (name, rule) = (brief(&grammar.tokens[skip].name), brief(&grammar.rules[rule].name));
    Diagnostic::new(grammar.tokens[skip].place, format!("the skip {name} has no gap to stand in"))
        .note(format!("`{rule}` lists it, but has no two tokens that a skip may part"))
        .note("the gaps before and after a rule belong to its caller")
        .help("list it on the rule that has the tokens on both sides of the gap, or remove it")
}

fn adds_nothing(Reader { grammar, matchers, .. }: &Reader<'_>, skip: TokenId, winners: &[TokenId]) -> Diagnostic {
    let (mut names, mut bytes, name) = (Vec::new(), Vec::new(), brief(&grammar.tokens[skip].name));
    for &winner in winners {
        names.push(format!("the skip {}", brief(&grammar.tokens[winner].name)));
    }
    for code in matchers.sample(skip, &|_| true).unwrap_or_default() {
        bytes.extend(matchers.alphabet.unit.encode(code));
    }
    let (headline, example) =
        (format!("the skip {name} adds nothing to {}", words::list(names, "and")), shown(&bytes, grammar));
    Diagnostic::new(grammar.tokens[winners[0]].place, headline)
        .note(format!("each text that it matches, such as `{example}`, is skipped without it"))
        .help(format!("remove the skip {name}"))
}
