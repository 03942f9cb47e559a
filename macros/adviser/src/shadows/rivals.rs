//! Which tokens can get in each other's way at all, judged by FOLLOW alone. Most cannot, and the search passes them by.

use descant_analyser::lexer::{self, ClassId};
use descant_analyser::network::Edge;
use descant_frontend::resolve::{Matcher, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::syntax::Spacing;

use super::judge::{Clash, Judge, Overrun};
use super::overlaps::{Overlaps, SharedText};
use crate::example::text_without;
use crate::simulation::{Reader, Text};

#[derive(Default)]
pub struct Rivals {
    /// For each token, the tokens and skips that can match all of its text, or more.
    pub all: IdVec<TokenId, Vec<TokenId>>,
    /// Those of them that still matter where a blank may follow the token.
    pub despite_blank: IdVec<TokenId, Vec<TokenId>>,
    /// The literals that have no part in any clash, if a blank may precede them.
    pub harmless: TokenSet,
    /// The tokens that lose every text to one of several rivals, as `r"on|off"` does to `"on"` and `"off"`.
    pub always_beaten: TokenSet,
    /// The literals that can match the start of a longer word, since no pattern for names takes that word first.
    pub open_words: TokenSet,
    /// Whether a blank may stand between any two tokens.
    pub is_blank_everywhere: bool,
    /// Whether no input can go wrong, so that there is nothing to search for.
    pub is_all_clear: bool,
}

impl Rivals {
    pub fn new(judge: &mut Judge<'_>, overlaps: &mut Overlaps, blank: Option<&(TokenId, Text)>) -> Option<Self> {
        let (grammar, mut rivals) = (judge.reader.grammar, Self::default());
        let (skip, blank) = blank.map(|(skip, text)| (*skip, text)).unzip();
        if grammar.is_scannerless() {
            return Some(Self::without_lexer(&mut judge.reader, overlaps));
        }
        // The tokens in a clash that matters, and the classes by which its winner runs on into the next token.
        let (mut involved, mut onward) = (TokenSet::EMPTY, IdSet::EMPTY);
        for (token, next) in classes_after(&judge.reader).iter() {
            let (mut all, mut despite_blank) = (Vec::new(), Vec::new());
            let mut is_open_word = !judge.reader.is_skip(token) && lexer::ends_in_word(token, grammar);
            for rival in starting_alike(judge, token)?.iter() {
                let overlap = overlaps.side_by_side(&mut judge.reader, token, rival);
                let Some(first) = overlap.shared.first() else { continue };
                all.push(rival);
                is_open_word &= !takes_every_longer_word(&judge.reader, token, rival, first, next);
                let is_ordinary = overlap.shared.iter().all(|it| is_ordinary(judge, token, rival, it, next));
                if is_ordinary
                    && (overlap.has_escape
                        || overlap.shared.iter().any(|it| blank_helps(&judge.reader, token, rival, it, blank)))
                {
                    continue;
                }
                // A skip counts in spite of `allow(shadowed)`: `shown` needs its clash to drop the reverse one, which has the same cause.
                if judge.is_strict
                    || judge.reader.is_skip(rival)
                    || !grammar.tokens[rival].declaration.is_some_and(|it| it.allows_shadowed)
                {
                    despite_blank.push(rival);
                    involved.insert(rival);
                    if !judge.reader.is_global(rival) || !judge.reader.is_global(token) {
                        involved.insert(token);
                    }
                    for shared in &overlap.shared {
                        onward.add(&judge.reader.matchers.states[shared.theirs].classes);
                    }
                }
            }
            let winners = Vec::from_iter(all.iter().copied().filter(|&rival| judge.reader.wins_draw(rival, token)));
            if winners.len() > 1 && text_without(judge.reader.lexer, token, &winners) == Ok(None) {
                rivals.always_beaten.insert(token);
            }
            if is_open_word {
                rivals.open_words.insert(token);
            }
            rivals.all.push(all);
            rivals.despite_blank.push(despite_blank);
        }
        let (matchers, network) = (&judge.reader.matchers, judge.reader.machine.explorer.network);
        if skip.is_some_and(|skip| network.lists.values().all(|list| list.contains(skip))) {
            let is_run_into = |token: TokenId| matchers.states[matchers.starts[token]].classes.meets(&onward);
            let is_harmless = |&token: &TokenId| {
                grammar.tokens[token].is_literal() && !involved.contains(token) && !is_run_into(token)
            };
            rivals.harmless = grammar.tokens.ids().filter(is_harmless).collect();
            rivals.is_blank_everywhere = grammar.rules.values().all(|rule| rule.syntax.spacing == Spacing::Skips)
                && !network.edges.values().any(|edge| matches!(edge, Edge::Bytes { .. }));
            rivals.is_all_clear = rivals.is_blank_everywhere
                && network.lists.len() == 1
                && [&involved, &rivals.always_beaten, &rivals.open_words].iter().all(|it| it.is_empty());
        }
        Some(rivals)
    }

    /// Under `#[scannerless]`, a token has no rivals but the skips and its own longer match.
    fn without_lexer(reader: &mut Reader<'_>, overlaps: &mut Overlaps) -> Self {
        let (first_bytes, mut all) = (&reader.lexer.first_bytes, IdVec::default());
        for (token, next) in classes_after(reader).iter() {
            let own = overlaps.side_by_side(reader, token, token);
            let can_run_on = own.shared.iter().any(|it| reader.matchers.states[it.ours].classes.meets(next));
            let skips =
                reader.grammar.tokens_of(TokenKind::Skip).filter(|&it| first_bytes[it].meets(&first_bytes[token]));
            let mut rivals = Vec::from_iter(skips);
            rivals.extend(can_run_on.then_some(token));
            all.push(if reader.is_skip(token) { Vec::new() } else { rivals });
        }
        Self { is_all_clear: all.values().all(Vec::is_empty), despite_blank: all.clone(), all, ..Self::default() }
    }
}

/// For each token and skip, the classes of the characters that can come right after it.
fn classes_after(reader: &Reader<'_>) -> IdVec<TokenId, IdSet<ClassId>> {
    let (grammar, matchers) = (reader.grammar, &reader.matchers);
    let skips: TokenSet = grammar.tokens_of(TokenKind::Skip).collect();
    let mut followers = grammar
        .tokens
        .map(|it| if it.kind == TokenKind::Skip { grammar.tokens.ids().collect() } else { skips.clone() });
    for (id, node) in grammar.nodes.iter() {
        if let Some(token) = node.kind.token() {
            followers[token].add(&reader.machine.subject.follow(id));
        }
    }
    followers.map(|tokens| tokens.iter().map(|token| &matchers.states[matchers.starts[token]].classes).collect())
}

/// What can start like `token`, but for literals that differ from it and what only Rust code can finish.
fn starting_alike(judge: &mut Judge<'_>, token: TokenId) -> Option<TokenSet> {
    let (tokens, matchers) = (&judge.reader.grammar.tokens, &judge.reader.matchers);
    let (mut alike, mut work) = (TokenSet::EMPTY, 0);
    for &(class, _) in &matchers.states[matchers.starts[token]].edges {
        for &rival in &matchers.by_first_class[class] {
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
    judge.reader.machine.spend(work).map(|()| alike)
}

/// Whether `rival` matches the global `literal` with any letter that can come `next`, as a name does with a keyword.
fn takes_every_longer_word(
    reader: &Reader<'_>,
    literal: TokenId,
    rival: TokenId,
    shared: &SharedText,
    next: &IdSet<ClassId>,
) -> bool {
    let matchers = &reader.matchers;
    let goes_on = |class| matchers.states[matchers.step(shared.theirs, class)].accepts;
    reader.is_global(literal)
        && reader.is_global(rival)
        && next.iter().all(|class| !matchers.is_letter(matchers.samples[class]) || goes_on(class))
}

/// Whether all that `rival` can do after this text of `token` is ordinary, where a blank may follow it.
fn is_ordinary(judge: &Judge<'_>, token: TokenId, rival: TokenId, shared: &SharedText, next: &IdSet<ClassId>) -> bool {
    let (matchers, state) = (&judge.reader.matchers, &judge.reader.matchers.states[shared.theirs]);
    let clash =
        Clash { winner: rival, loser: token, winner_is_legal: false, matches_both: state.accepts, overrun: None };
    if state.accepts && judge.reader.wins_draw(rival, token) {
        return judge.is_ordinary(clash);
    }
    let word_before = matchers.is_word(shared.text[shared.text.len() - 1]);
    [true, false].into_iter().all(|word_after| {
        let overrun = Some(Overrun { allows_skip: true, word_before, word_after, ends_a_word: false });
        judge.is_ordinary(Clash { overrun, ..clash })
            || !state
                .classes
                .intersection(next)
                .iter()
                .any(|class| matchers.is_word(matchers.samples[class]) == word_after)
    })
}

/// Whether `token` wins with this text if the `blank` follows it.
fn blank_helps(reader: &Reader<'_>, token: TokenId, rival: TokenId, shared: &SharedText, blank: Option<&Text>) -> bool {
    let matchers = &reader.matchers;
    let loses_draw = matchers.states[shared.theirs].accepts && reader.wins_draw(rival, token);
    let stops = blank.is_some_and(|blank| matchers.stops(shared.theirs, blank[0]));
    !loses_draw && (stops || reader.is_skip(token) && reader.is_skip(rival))
}
