//! Looks for counterexamples. At each visit, each legal token is run beside each rival that is tried there.
//!
//! Where the rival wins the draw, or goes on into the tokens that follow and matches there, the texts so far are a
//! fragment of an input that may go wrong. Where that happens whatever follows, the edge is *blocked*.

use descant_analyser::lexer::StateId;
use descant_frontend::resolve::{END, TokenId, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::map::Set;

use super::drafts::{Draft, Fragment, Writer};
use super::judge::{Clash, Counterexample, Fault, Judge, Overrun};
use super::overlaps::{Overlaps, SharedText};
use super::rivals::Rivals;
use super::unusable;
use super::visits::{VisitId, Visits};
use crate::example::text_without;
use crate::simulation::{Context, ContextId, Place, Text};

/// How many places a rival is followed to after one token.
const MAX_FOLLOWED: usize = 40;
/// How many texts of a fragment's last token are kept, among those that start with the same kind of character.
const MAX_ALIKE: usize = 2;
/// How many endings are tried for one fragment.
const ENDINGS: usize = 16;

/// The kinds of character with which a word can go on.
const WORD_CHARACTERS: [fn(char) -> bool; 4] = [
    char::is_lowercase,
    char::is_uppercase,
    |it| it == '_' || it.is_numeric(),
    |it| !it.is_ascii() && it.is_alphabetic(),
];

pub struct Search<'j, 'a> {
    pub judge: &'j mut Judge<'a>,
    pub visits: Visits,
    pub writer: Writer,
    pub fragments: Vec<Fragment>,
    /// The edges from each visit. `None` unless the search has seen all that the parser can do.
    pub edges: Option<IdVec<VisitId, Vec<Edge>>>,
    /// Whether the budget ran out before all fragments were found.
    pub is_cut_short: bool,
    overlaps: Overlaps,
    is_recursive: bool,
    /// For each global literal, the global tokens after it that are known to give no fragment.
    harmless_followers: IdVec<TokenId, TokenSet>,
}

pub struct Edge {
    pub token: TokenId,
    pub to: VisitId,
    /// The tokens and skips that the lexer never finds after this one.
    pub blocked: TokenSet,
}

/// At most one for each winner and kind of fault.
pub fn counterexamples(judge: &mut Judge<'_>) -> Vec<Counterexample> {
    let (Some(mut search), mut found) = (Search::new(judge), Vec::new()) else { return Vec::new() };
    search.try_fragments((0..search.fragments.len()).map(|index| (index, 0)), &mut found);
    unusable::find(&mut search, &mut found);
    search.try_fragments(
        search.in_order(Fragment::without_texts).into_iter().flatten().filter(|&(_, ending)| ending > 0),
        &mut found,
    );
    found
}

impl<'j, 'a> Search<'j, 'a> {
    /// Finds the fragments, with at most two thirds of the budget. The rest is for reading them.
    pub fn new(judge: &'j mut Judge<'a>) -> Option<Self> {
        let (writer, mut overlaps) = (Writer::new(&judge.reader, judge.is_strict), Overlaps::default());
        let rivals = Rivals::new(judge, &mut overlaps, writer.blank.as_ref())?;
        let visits = Visits::new(&mut judge.reader.machine, rivals.harmless.clone());
        let is_recursive = !graph::cycles(&judge.reader.grammar.calls()).is_empty();
        let budget = &mut judge.reader.machine.explorer.budget;
        let reserve = budget.lend(budget.left() / 3);
        let (fragments, harmless_followers) = (Vec::new(), judge.reader.grammar.tokens.map(|_| TokenSet::EMPTY));
        let mut search = Self {
            judge,
            visits,
            writer,
            fragments,
            edges: None,
            is_cut_short: false,
            overlaps,
            is_recursive,
            harmless_followers,
        };
        search.edges = if rivals.is_all_clear { None } else { search.walk(&rivals) };
        search.is_cut_short = search.judge.reader.machine.spend(1).is_none();
        search.judge.reader.machine.explorer.budget.take_back(reserve);
        Some(search)
    }

    /// The index of each fragment with each ending. The same tokens meet at many places, so this gives two lists: for the
    /// first fragment with each rival and `key`, and for those that repeat it.
    pub fn in_order(
        &self,
        key: fn(&Fragment) -> Vec<(TokenId, Text)>,
    ) -> [impl Iterator<Item = (usize, usize)> + use<>; 2] {
        let mut known = Set::default();
        let is_first = |&index: &usize| known.insert((self.fragments[index].rival, key(&self.fragments[index])));
        let (first, repeated): (Vec<_>, Vec<_>) = (0..self.fragments.len()).partition(is_first);
        let with_endings =
            |all: Vec<usize>| (0..all.len() * ENDINGS).map(move |step| (all[step % all.len()], step / all.len()));
        [first, repeated].map(with_endings)
    }

    /// The inputs around the fragment with this index.
    pub fn drafts(&mut self, index: usize, ending: usize) -> Option<Vec<Draft>> {
        self.judge.reader.machine.spend(1)?;
        Some(self.writer.around(&mut self.judge.reader, &self.visits, &self.fragments[index], ending))
    }

    fn walk(&mut self, rivals: &Rivals) -> Option<IdVec<VisitId, Vec<Edge>>> {
        let (mut all, mut is_whole) = (IdVec::default(), true);
        while let Some(visit) = self.visits.next_pending() {
            let id = self.visits.all[visit].context;
            let (context, mut edges) = (self.judge.reader.machine.context(id), Vec::new());
            is_whole &= !context.is_opaque;
            for index in 0..context.edges.len() {
                let (token, machine) = (context.edges[index].0, &mut self.judge.reader.machine);
                if token != END {
                    machine.spend(3)?;
                    let after = machine.follow(id, &context, index)?;
                    let to = self.visits.arrive(machine, visit, token, after);
                    edges.push(Edge { token, to, blocked: self.meet_rivals(rivals, visit, &context, token, after) });
                }
            }
            *all.or_default(visit) = edges;
        }
        self.judge.reader.machine.spend(1).filter(|()| is_whole).map(|()| all)
    }

    /// Notes the fragments that start with `token` at `visit`, and gives what cannot follow it there.
    fn meet_rivals(
        &mut self,
        rivals: &Rivals,
        visit: VisitId,
        context: &Context,
        token: TokenId,
        after: ContextId,
    ) -> TokenSet {
        let (mut blocked, is_word) = (TokenSet::EMPTY, rivals.open_words.contains(token));
        let serious = if rivals.is_blank_everywhere { &rivals.despite_blank[token] } else { &rivals.all[token] };
        if serious.is_empty() && !is_word && !rivals.always_beaten.contains(token) {
            return blocked;
        }
        let next = self.judge.reader.machine.context(after);
        if is_word {
            self.meet_next_word(visit, token, &next);
        }
        let with_blank = self.writer.blank.as_ref().map_or(0, |(skip, _)| self.judge.reader.machine.lists_with[*skip]);
        for &rival in if next.lists & !with_blank == 0 { &rivals.despite_blank[token] } else { &rivals.all[token] } {
            if self.is_tried(context, rival, token) {
                let winner_is_legal = context.legal.contains(rival);
                let clash = Clash { winner: rival, loser: token, winner_is_legal, matches_both: false, overrun: None };
                let open = self.meet_rival(visit, clash, after, &next);
                if open != next.legal && self.always_wins(rivals, visit, rival, token) {
                    blocked.add(&next.legal.difference(&open));
                }
            }
        }

        if rivals.always_beaten.contains(token) {
            let mut winners = rivals.all[token].clone();
            winners.retain(|&it| {
                self.judge.reader.wins_draw(it, token)
                    && self.is_tried(context, it, token)
                    && self.always_wins(rivals, visit, it, token)
            });
            if text_without(self.judge.reader.lexer, token, &winners) == Ok(None) {
                blocked.add(&next.legal);
            }
        }
        blocked
    }

    /// Notes fragments in which a word goes on after the `literal`. Its word boundary may refuse one, and without a
    /// boundary it may cut the word in two.
    fn meet_next_word(&mut self, visit: VisitId, literal: TokenId, next: &Context) -> Option<()> {
        let (context, reader) = (self.visits.all[visit].context, &mut self.judge.reader);
        reader.machine.spend(next.edges.len() / 8)?;
        let has_boundary = reader.has_word_boundary(literal, context);
        let fault = if has_boundary { Fault::WordBoundary } else { Fault::SplitWord };
        let is_strict = self.judge.is_strict;
        for &(follower, _) in &next.edges {
            let is_worth_trying = match (has_boundary, next.spaced.contains(follower)) {
                (true, is_spaced) => !is_spaced || !self.judge.needs_blank_after(literal),
                (false, is_spaced) => is_spaced && self.judge.can_split_a_word(literal, follower),
            };
            let reader = &mut self.judge.reader;
            if !is_worth_trying
                || reader.is_skip(follower) && !is_strict
                || self.harmless_followers[literal].contains(follower)
            {
                continue;
            }
            let known = self.fragments.len();
            for test in WORD_CHARACTERS {
                let matchers = &reader.matchers;
                let starts_so = |code| matchers.alphabet.unit.character(code).is_some_and(test);
                let Some(rest) = matchers.sample(follower, &starts_so) else { continue };
                let word = self.writer.sample(reader, literal)?;
                if has_boundary
                    || reader.lex(Place::new(context, 0), &[&word[..], &rest].concat(), &TokenSet::EMPTY)?.winner.token
                        == literal
                {
                    let tokens = vec![(literal, word), (follower, rest)];
                    self.fragments.push(Fragment { visit, rival: literal, fault: Some(fault), tokens });
                }
            }
            if self.fragments.len() == known && reader.is_global(literal) && reader.is_global(follower) {
                self.harmless_followers[literal].insert(follower);
            }
        }
        Some(())
    }

    /// Whether `rival` can beat `token` here. A global rival does so even where it is not legal, unless `token` is contextual.
    fn is_tried(&self, context: &Context, rival: TokenId, token: TokenId) -> bool {
        let reader = &self.judge.reader;
        let is_exposed = reader.is_global(token) || reader.is_skip(token) && !reader.has_several_lists();
        context.legal.contains(rival) || reader.is_global(rival) && is_exposed
    }

    /// Whether nothing can come between a better match of `rival` and its win: no guard, boundary or third token.
    fn always_wins(&mut self, rivals: &Rivals, visit: VisitId, rival: TokenId, token: TokenId) -> bool {
        let (reader, id) = (&mut self.judge.reader, self.visits.all[visit].context);
        let context = reader.machine.context(id);
        let can_be_masked = reader.is_contextual(token)
            && !reader.is_contextual(rival)
            && rivals.all[rival].iter().any(|&other| reader.is_global(other) && !context.legal.contains(other));
        let are_skips = reader.is_skip(rival) && reader.is_skip(token) && rival != token;
        !(can_be_masked
            || reader.is_contextual(rival) && reader.machine.may_refuse(&context, rival)
            || reader.machine.lists_in(&context).len() > 1
            || are_skips
            || reader.has_word_boundary(rival, id))
    }

    /// Notes the fragments of one token and one rival, and gives what can follow the token in spite of the rival.
    fn meet_rival(&mut self, visit: VisitId, mut clash: Clash, after: ContextId, next: &Context) -> TokenSet {
        let Clash { winner: rival, loser: token, .. } = clash;
        let reader = &mut self.judge.reader;
        if reader.grammar.is_scannerless() && reader.is_skip(rival) {
            // There a skip comes first, so it wins with a match of any length.
            let overlap = self.overlaps.onward(reader, token, reader.matchers.starts[rival]);
            let fragment = |text: &Text| Fragment::new(visit, rival, vec![(token, text.clone())]);
            self.fragments.extend(overlap.overruns.iter().take(MAX_ALIKE).map(fragment));
            return next.legal.clone();
        }
        let overlap = self.overlaps.side_by_side(reader, token, rival);
        let mut open = if overlap.has_escape { next.legal.clone() } else { TokenSet::EMPTY };
        for shared in &overlap.shared {
            clash.matches_both = self.judge.reader.matchers.states[shared.theirs].accepts;
            if clash.matches_both && self.judge.reader.wins_draw(rival, token) {
                if !self.judge.is_ordinary(clash) {
                    self.fragments.push(Fragment::new(visit, rival, vec![(token, shared.text.clone())]));
                }
                continue;
            }
            // The bytes of a `take!` may be such that they stop the rival.
            if self.judge.reader.machine.spend(next.edges.len() / 2).is_none() || next.bytes > 0 {
                return next.legal.clone();
            }
            for &(follower, _) in &next.edges {
                if !self.goes_into(shared.theirs, follower)
                    || self.follow_overrun(visit, clash, shared, after, follower)
                {
                    open.insert(follower);
                }
            }
        }
        open
    }

    /// Whether a rival in `state` can read the start of `token`.
    fn goes_into(&self, state: StateId, token: TokenId) -> bool {
        let matchers = &self.judge.reader.matchers;
        matchers.can_both_step(state, matchers.starts[token]) && !self.judge.reader.grammar.tokens[token].is_opener()
    }

    /// Follows a rival that has read the loser's text through `follower` and beyond. Says whether it can be stopped.
    fn follow_overrun(
        &mut self,
        visit: VisitId,
        clash: Clash,
        own: &SharedText,
        context: ContextId,
        follower: TokenId,
    ) -> bool {
        // A blank between the tokens excuses the clash only if it stops the rival. With a lexer, `unusable` checks that.
        let is_parted = !self.judge.reader.grammar.is_scannerless()
            || self
                .writer
                .blank
                .as_ref()
                .is_some_and(|(_, blank)| self.judge.reader.matchers.stops(own.theirs, blank[0]));
        let (allows_skip, rival) = (self.judge.allows_skip(context, follower) && is_parted, clash.winner);
        let word_before = self.judge.reader.matchers.is_word(own.text[own.text.len() - 1]);
        let (mut queue, mut next) = (vec![(context, follower, own.theirs, vec![(clash.loser, own.text.clone())])], 0);
        let (mut seen, mut can_stop) = (Vec::new(), false);
        while next < queue.len().min(MAX_FOLLOWED) && self.judge.reader.machine.spend(8).is_some() {
            let (context, token, state, tokens) = queue[next].clone();
            next += 1;
            let overlap = self.overlaps.onward(&mut self.judge.reader, token, state);
            can_stop |= overlap.has_escape;
            // The tokens so far and one more, unless it is ordinary for the rival to run into them.
            let extended = |judge: &Judge<'_>, last: &Text| {
                let word_after = judge.reader.matchers.is_word(tokens.get(1).map_or(last[0], |(_, text)| text[0]));
                let overrun = Some(Overrun { allows_skip, word_before, word_after, ends_a_word: false });
                (!judge.is_ordinary(Clash { overrun, ..clash }))
                    .then(|| [&tokens[..], &[(token, last.clone())]].concat())
            };
            let (matchers, mut counts) = (&self.judge.reader.matchers, [[0; 2]; 2]);
            let is_of_a_new_kind = |last: &&Text| {
                let loser_ends = matchers.stops(own.ours, last[0]);
                let count = &mut counts[usize::from(loser_ends)][usize::from(matchers.is_word(last[0]))];
                *count += 1;
                *count <= MAX_ALIKE
            };
            for last in overlap.overruns.iter().filter(is_of_a_new_kind).chain(&overlap.cut_in_two) {
                self.fragments.extend(extended(self.judge, last).map(|tokens| Fragment::new(visit, rival, tokens)));
            }
            for shared in &overlap.shared {
                // A visit may stand for several contexts that differ in their second token, so one of the others may stop the rival.
                can_stop |= self.visits.has_merged || self.is_recursive;
                let (Some(tokens), Some(after)) =
                    (extended(self.judge, &shared.text), self.judge.reader.machine.after(context, token))
                else {
                    can_stop = true;
                    continue;
                };
                if !seen.contains(&(after, shared.theirs)) {
                    seen.push((after, shared.theirs));
                    let after_it = self.judge.reader.machine.context(after);
                    for &(token, _) in &after_it.edges {
                        if after_it.bytes == 0 && self.goes_into(shared.theirs, token) {
                            queue.push((after, token, shared.theirs, tokens.clone()));
                        } else {
                            can_stop = true;
                        }
                    }
                }
            }
        }
        can_stop || next < queue.len()
    }

    fn try_fragments(
        &mut self,
        tries: impl Iterator<Item = (usize, usize)>,
        found: &mut Vec<Counterexample>,
    ) -> Option<()> {
        for (index, ending) in tries {
            let Fragment { rival, fault, ref tokens, .. } = self.fragments[index];
            let is_known = |it: &Counterexample| match fault {
                _ if it.winner.token != rival => false,
                Some(fault) => it.fault == fault,
                // A skip that takes a token explains why that token also hides the skip, so each such pair is needed.
                None if self.judge.reader.is_skip(rival) => {
                    it.fault == Fault::SkippedToken && it.loser.token == tokens[0].0
                }
                None => !it.fault.is_unusable(),
            };
            if !found.iter().any(is_known) {
                for draft in self.drafts(index, ending)? {
                    keep_shortest(found, self.judge.examine(draft.entry, &draft.text));
                }
            }
        }
        Some(())
    }
}

/// Keeps the shortest counterexample of each cause.
pub fn keep_shortest(found: &mut Vec<Counterexample>, new: Option<Counterexample>) {
    let Some(new) = new else { return };
    let cause =
        |it: &Counterexample| (it.fault, it.winner.token, (it.fault == Fault::SkippedToken).then_some(it.loser.token));
    match found.iter_mut().find(|old| cause(old) == cause(&new)) {
        Some(old) if new.text.len() < old.text.len() => *old = new,
        Some(_) => {}
        None => found.push(new),
    }
}
