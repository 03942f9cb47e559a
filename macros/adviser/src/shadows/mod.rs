//! Warns of tokens that hide each other.
//!
//! The rules *describe* a text if it can be cut into tokens and skips in an order that they allow. The lexer knows only
//! one cut, by the longest match, so it can refuse such a text or cut it where nobody meant:
//!
//! ```text
//! token N = r"-?[0-9]+";  e = #[left(1)] e "-" e | N;
//! 1-1    is described as N "-" N, and cut as N N
//! ```
//!
//! | file | job |
//! | --- | --- |
//! | `matchers`, `machine`, `moves` | each token as an automaton over characters, and the rules as one over tokens |
//! | `reader`, `munch`, `places`, `guards` | read a text as the generated parser would |
//! | `judge` | says whether one input goes wrong, and holds the list of what every lexer does |
//! | `product`, `rivals`, `tour`, `search`, `inputs` | find the inputs that are worth judging |
//! | `cures`, `report` | try changes, and word the warning |
//! | `layout` | finds tokens of `#[indentation]` that can never come |
//! | `skips` | finds skips that other skips, or the rules, leave nothing to do |
//!
//! All of it shares one budget. Where that runs out, or where Rust code decides, the pass stays silent.

mod cures;
mod guards;
mod inputs;
mod judge;
mod layout;
mod machine;
mod matchers;
mod moves;
mod munch;
mod places;
mod product;
mod reader;
mod report;
mod rivals;
mod search;
mod skips;
#[cfg(test)]
mod tests;
mod tour;

use descant_analyser::analysis::Analysis;
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{Grammar, TokenId, TokenSet};
use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::syntax;
use judge::{Fault, Judge, Witness};
use reader::Reader;

/// The work of one search, in steps that each take about as long as a visit to one node.
const BUDGET: usize = 400_000;
/// What each node of a grammar adds to that.
const BUDGET_PER_NODE: usize = 50;
/// How many warnings one grammar gets. Nobody reads more before the next build.
const MAX_WARNINGS: usize = 12;

/// The grammar must have no errors.
pub fn warn(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: &Lexer, diagnostics: &mut Diagnostics) {
    let header = &grammar.syntax.header;
    if header.passed.allows_shadowed || header.reads_tokens() {
        return;
    }
    let Some(mut reader) = Reader::new(grammar, &analysis.sets, lexer, budget(grammar)) else { return };
    let mut reported = TokenSet::EMPTY;
    if let Some(skip) = layout::warn(&mut reader, diagnostics) {
        reported.insert(skip);
    }
    skips::warn(&mut reader, diagnostics);
    let mut judge = Judge::new(reader);
    let mut witnesses = search::search(&mut judge);
    witnesses.sort_by_key(|witness| (witness.winner.token, witness.fault));
    for witness in &witnesses {
        if is_shown(grammar, witness, &witnesses)
            && reported.len() < MAX_WARNINGS
            && reported.insert(witness.winner.token)
        {
            let cures = cures::find(&mut judge, witness, &witnesses, budget(grammar) / 2);
            diagnostics.warning(report::warning(&judge.reader, witness, &cures));
        }
    }
}

/// The winner and the loser of each input that goes wrong. The grammar must have no errors.
pub fn hidden_pairs(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: &Lexer) -> Vec<[TokenId; 2]> {
    let mut pairs = Vec::new();
    if let Some(reader) = Reader::new(grammar, &analysis.sets, lexer, budget(grammar)) {
        for witness in search::search(&mut Judge::new(reader)) {
            pairs.push([witness.winner.token, witness.loser.token]);
        }
    }
    pairs
}

fn budget(grammar: &Grammar<'_>) -> usize {
    BUDGET + BUDGET_PER_NODE * grammar.nodes.len()
}

/// Whether `witness`, which is one of `all`, is worth a warning.
fn is_shown(grammar: &Grammar<'_>, witness: &Witness, all: &[Witness]) -> bool {
    !is_allowed(grammar, witness) && !is_echo(witness, all)
}

/// Where a skip takes a token's text, that token also hides the skip. The two have one cause.
fn is_echo(witness: &Witness, all: &[Witness]) -> bool {
    all.iter().any(|other| {
        other.fault == Fault::SkippedToken
            && (other.winner.token, other.loser.token) == (witness.loser.token, witness.winner.token)
    })
}

/// `allow(shadowed)` counts on the winner, and `allow(unused)` on the loser too.
fn is_allowed(grammar: &Grammar<'_>, Witness { winner, loser, .. }: &Witness) -> bool {
    let (winners, losers) = (grammar.tokens[winner.token].declaration, grammar.tokens[loser.token].declaration);
    winners.is_some_and(|it| it.allows_shadowed)
        || losers.is_some_and(|it| it.allows_unused)
        || is_only_in(grammar, winner.token, &|rule| rule.passed.allows_shadowed)
        || is_only_in(grammar, loser.token, &|rule| rule.passed.allows_unused)
}

/// Whether `token` is written in some rules, and all of them pass `test`.
fn is_only_in(grammar: &Grammar<'_>, token: TokenId, test: &dyn Fn(&syntax::Rule) -> bool) -> bool {
    let mut mentions = grammar.nodes.values().filter(|node| node.kind.token() == Some(token)).peekable();
    mentions.peek().is_some() && mentions.all(|node| test(node.written_in()))
}
