//! Which tokens can get in each other's way at all, wherever they stand. Most cannot, and the search passes them by.

use descant_analyser::lexer::DEAD;
use descant_frontend::resolve::{Matcher, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdSet, IdVec};

use super::judge::{Clash, Judge, Overrun};
use super::matchers::Text;
use super::product::{Products, Survival};

pub struct Rivals {
    /// For each token, the tokens and skips that can match all of its text, or more.
    pub all: IdVec<TokenId, Vec<TokenId>>,
    /// Those of them that still matter where a blank may follow the token.
    pub despite_blank: IdVec<TokenId, Vec<TokenId>>,
    /// The tokens of which it makes no difference to any other whether they are legal, if a blank may precede them.
    pub inert: TokenSet,
}

impl Rivals {
    pub fn new(judge: &mut Judge<'_>, products: &mut Products, blank: Option<&Text>) -> Option<Self> {
        let grammar = judge.reader.grammar;
        let (mut all, mut despite_blank) = (IdVec::default(), IdVec::default());
        // The rivals that matter, and the classes by which they run on into the next token.
        let (mut involved, mut onward) = (TokenSet::EMPTY, IdSet::EMPTY);
        for token in grammar.tokens.ids() {
            all.push(Vec::new());
            despite_blank.push(Vec::new());
            for rival in starting_alike(judge, token)?.iter() {
                let product = products.side_by_side(&mut judge.reader, token, rival);
                if product.survivals.is_empty() {
                    continue;
                }
                all[token].push(rival);
                let (mut is_ordinary, mut can_be_read) = (true, product.has_escape);
                for survival in &product.survivals {
                    let (ordinary, readable) = before_blank(judge, token, rival, survival, blank);
                    (is_ordinary, can_be_read) = (is_ordinary && ordinary, can_be_read || readable);
                }
                if !(is_ordinary && can_be_read) {
                    despite_blank[token].push(rival);
                    involved.insert(rival);
                    if !judge.reader.is_global(rival) || !judge.reader.is_global(token) {
                        involved.insert(token);
                    }
                    for survival in &product.survivals {
                        onward.add(&judge.reader.matchers.states[survival.theirs].classes);
                    }
                }
            }
        }
        let (matchers, mut inert) = (&judge.reader.matchers, TokenSet::EMPTY);
        if blank.is_some() && grammar.rules.values().all(|rule| rule.skips.is_none()) {
            for (id, token) in grammar.tokens.iter() {
                if token.is_literal()
                    && !involved.contains(id)
                    && !matchers.states[matchers.starts[id]].classes.meets(&onward)
                {
                    inert.insert(id);
                }
            }
        }
        Some(Self { all, despite_blank, inert })
    }
}

/// What can start like `token`, but for literals that differ from it and what only Rust code can finish.
fn starting_alike(judge: &mut Judge<'_>, token: TokenId) -> Option<TokenSet> {
    let (tokens, matchers) = (&judge.reader.grammar.tokens, &judge.reader.matchers);
    let (mut alike, mut work) = (TokenSet::EMPTY, 0);
    for (class, _) in &matchers.states[matchers.starts[token]].edges {
        for &rival in &matchers.starting_with[class.index()] {
            work += 1;
            let differs = match (tokens[token].matcher, tokens[rival].matcher) {
                (Matcher::Literal { bytes: ours, .. }, Matcher::Literal { bytes: theirs, .. }) => {
                    rival == token || !theirs.get(..ours.len()).is_some_and(|start| start.eq_ignore_ascii_case(ours))
                }
                _ => tokens[token].is_opener() || tokens[rival].is_opener(),
            };
            if !differs {
                alike.insert(rival);
            }
        }
    }
    judge.reader.spend(work).map(|()| alike)
}

/// Where a blank may follow this text of `token`: whether all that `rival` can do is ordinary, and whether the blank
/// lets the token win.
fn before_blank(
    judge: &Judge<'_>,
    token: TokenId,
    rival: TokenId,
    Survival { text, theirs, .. }: &Survival,
    blank: Option<&Text>,
) -> (bool, bool) {
    let (reader, matchers) = (&judge.reader, &judge.reader.matchers);
    let matches_both = matchers.states[*theirs].accepts;
    let clash = Clash { winner: rival, loser: token, winner_is_legal: false, matches_both, overrun: None };
    if matches_both && reader.wins_draw(rival, token) {
        return (judge.is_ordinary(clash), false);
    }
    let (word_before, mut is_ordinary) = (matchers.is_word(text[text.len() - 1]), true);
    for word_after in [true, false] {
        let overrun = Some(Overrun { allows_skip: true, word_before, word_after, ..Overrun::default() });
        let mut edges = matchers.states[*theirs].edges.iter();
        is_ordinary &= judge.is_ordinary(Clash { overrun, ..clash })
            || !edges.any(|&(class, _)| matchers.is_word(matchers.samples[class]) == word_after);
    }
    let stops = blank.is_some_and(|blank| matchers.step(*theirs, matchers.alphabet.class(blank[0])) == DEAD);
    (is_ordinary, stops || reader.is_skip(token) && reader.is_skip(rival))
}
