//! The texts on which a grammar is tried.

use std::collections::{BTreeSet, VecDeque};

use descant_twins::random::Random;

use crate::grammar::{Grammar, RuleId};
use crate::search::{Found, Goal, search};

/// Texts over the grammar's characters, each with its readings.
///
/// The first `count` are every short text, shortest first, except that a text which no reading can start with is not
/// made longer. Random walks then give half as many again, which are longer. A text comes after all its prefixes.
pub fn texts(grammar: &Grammar, entry: RuleId, count: usize) -> Vec<(String, Found)> {
    let samples = grammar.tokens.iter().chain(&grammar.skips).flat_map(|token| &token.samples);
    let alphabet = BTreeSet::from_iter(samples.flat_map(|sample| sample.chars()));
    let mut random = Random::new(0);
    let mut open = VecDeque::from([String::new()]);
    let mut all = Vec::new();
    while all.len() < count + count / 2 {
        let next = if all.len() < count {
            open.pop_front()
        } else {
            open.swap_remove_back(open.len().saturating_sub(1 + random.below(2 * alphabet.len())))
        };
        let Some(text) = next else { break };
        let Some(found) = search(grammar, entry, &text, Goal::Whole) else { continue };
        if text.len() < LONGEST && may_go_on(grammar, &text, &found) {
            open.extend(alphabet.iter().map(|character| format!("{text}{character}")));
        }
        all.push((text, found));
    }
    all
}

const LONGEST: usize = 10;

/// Whether some way through the rules reaches the end of the text, or a token or skip that the end may have cut.
fn may_go_on(grammar: &Grammar, text: &str, found: &Found) -> bool {
    let is_near_the_end = |token: Option<usize>, rest: &str| {
        let tokens = token.map(|id| &grammar.tokens[id]).into_iter().chain(&grammar.skips);
        rest.is_empty() || tokens.flat_map(|it| &it.samples).any(|sample| sample.starts_with(rest))
    };
    // A `take!` makes no attempt, so the two bytes that it may need are always granted.
    text.len() < 2 || found.attempts.iter().any(|it| is_near_the_end(it.token, &text[it.gap.end..]))
}
