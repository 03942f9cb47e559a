//! Looks for witnesses. At each stop of the tour, each legal token is run beside each rival that is tried there.
//!
//! Where the rival wins the draw, or goes on into the tokens that follow and matches there, the texts so far are a
//! *lead*: the middle of an input that may go wrong. Where that happens whatever follows, the way is *blocked*, and a
//! token that lies only on blocked ways is unusable.

use descant_analyser::lexer::{DEAD, StateId};
use descant_frontend::resolve::{END, NodeId, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdSet, IdVec};
use descant_frontend::support::map::Set;

use super::inputs::{Draft, Inputs, Lead};
use super::judge::{Clash, Fault, Judge, Overrun, Witness};
use super::machine::{Context, ContextId};
use super::matchers::Text;
use super::product::{self, Products, Survival};
use super::rivals::Rivals;
use super::tour::{Arrival, StopId, Tour};

/// How many places a rival is followed to after one token.
const MAX_PURSUED: usize = 40;
/// How many leads are kept that differ only in the text of their last token, and are alike in how that starts.
const MAX_ALIKE: usize = 2;
/// How many endings are tried for one lead. Every lead gets its first before any gets its second.
const ENDINGS: usize = 16;

struct Search<'j, 'a> {
    judge: &'j mut Judge<'a>,
    tour: Tour,
    products: Products,
    inputs: Inputs,
    rivals: &'j Rivals,
    leads: Vec<Lead>,
    /// The ways from each stop.
    ways: IdVec<StopId, Vec<Way>>,
    /// Whether the tour has met something that the machine does not follow.
    has_gaps: bool,
}

struct Way {
    token: TokenId,
    to: StopId,
    /// The tokens and skips that the lexer never finds after this one.
    blocked: TokenSet,
}

/// At most one witness for each winner and kind of fault.
pub fn search(judge: &mut Judge<'_>) -> Vec<Witness> {
    let (inputs, mut products) = (Inputs::new(&judge.reader), Products::default());
    let blank = inputs.blank.as_ref().map(|(_, text)| text);
    let Some(rivals) = &Rivals::new(judge, &mut products, blank) else { return Vec::new() };
    let Some(tour) = Tour::new(&mut judge.reader, &rivals.inert) else { return Vec::new() };
    let (leads, ways) = (Vec::new(), IdVec::default());
    let mut search = Search { judge, tour, products, inputs, rivals, leads, ways, has_gaps: false };
    // A third of the budget is kept for running what the tour has found.
    let limit = search.judge.reader.limit;
    search.judge.reader.limit -= limit.saturating_sub(search.judge.reader.machine.work) / 3;
    let is_whole = search.walk().is_some();
    search.judge.reader.limit = limit;
    let mut witnesses = Vec::new();
    search.try_leads(0..1, &mut witnesses);
    if is_whole && !search.has_gaps {
        search.find_unusable(&mut witnesses);
    }
    search.try_leads(1..ENDINGS, &mut witnesses);
    witnesses
}

impl Search<'_, '_> {
    fn walk(&mut self) -> Option<()> {
        while self.ways.len() < self.tour.stops.len() {
            let stop = StopId::new(self.ways.len());
            let id = self.tour.stops[stop].context;
            let (context, mut ways) = (self.judge.reader.machine.context(id), Vec::new());
            self.has_gaps |= context.is_opaque;
            for index in 0..context.edges.len() {
                let token = context.edges[index].0;
                if token == END {
                    continue;
                }
                self.judge.reader.spend(3)?;
                let after = self.judge.reader.machine.follow(id, &context, index);
                let to = self.tour.arrive(&mut self.judge.reader, stop, token, after);
                let blocked = self.contest(stop, &context, token, after);
                ways.push(Way { token, to, blocked });
            }
            self.ways.push(ways);
        }
        self.judge.reader.spend(0)
    }

    /// Notes the leads that start with `token` at `stop`, and gives what cannot follow it there.
    fn contest(&mut self, stop: StopId, context: &Context, token: TokenId, after: ContextId) -> TokenSet {
        let mut blocked = TokenSet::EMPTY;
        if !self.tour.is_writable(token) {
            return blocked;
        }
        let rivals = self.rivals;
        let is_word = self.inputs.ends_in_word.contains(token);
        if rivals.all[token].is_empty() && !is_word {
            return blocked;
        }
        let next = self.judge.reader.machine.context(after);
        if is_word {
            self.inputs.word_leads(&mut self.judge.reader, &self.tour, stop, token, &next, &mut self.leads);
        }
        let allows_blank = next.lists & !self.inputs.lists_with_blank(&self.judge.reader) == 0;
        for &rival in if allows_blank { &rivals.despite_blank[token] } else { &rivals.all[token] } {
            if self.is_tried(context, rival, token) {
                let winner_is_legal = context.legal.contains(rival);
                let clash = Clash { winner: rival, loser: token, winner_is_legal, matches_both: false, overrun: None };
                let open = self.duel(stop, clash, after, &next);
                if open != next.legal && self.always_wins(stop, context, rival, token) {
                    blocked.add(&next.legal.difference(&open));
                }
            }
        }
        if self.loses_every_draw(stop, context, token) {
            blocked.add(&next.legal);
        }
        blocked
    }

    /// Whether several rivals share all the texts of `token` between them, as `"on"` and `"off"` do with `r"on|off"`.
    fn loses_every_draw(&mut self, stop: StopId, context: &Context, token: TokenId) -> bool {
        if self.rivals.all[token].len() < 2 || self.inputs.wins_its_sample(&self.judge.reader, token) {
            return false;
        }
        let mut winners = Vec::new();
        for &rival in &self.rivals.all[token] {
            if self.judge.reader.wins_draw(rival, token)
                && self.is_tried(context, rival, token)
                && self.always_wins(stop, context, rival, token)
            {
                winners.push(rival);
            }
        }
        product::is_covered(&mut self.judge.reader, token, &winners)
    }

    /// A global token is in the way even where it is not legal, but not in that of a contextual one.
    fn is_tried(&self, context: &Context, rival: TokenId, token: TokenId) -> bool {
        let reader = &self.judge.reader;
        let is_exposed = reader.is_global(token) || reader.is_skip(token) && !reader.has_several_lists;
        context.legal.contains(rival) || reader.is_global(rival) && is_exposed
    }

    /// Whether nothing can come between a better match of `rival` and its win: no guard, boundary or third token.
    fn always_wins(&mut self, stop: StopId, context: &Context, rival: TokenId, token: TokenId) -> bool {
        let reader = &mut self.judge.reader;
        let is_contextual = |token| !reader.is_global(token) && !reader.is_skip(token);
        let can_be_masked = is_contextual(token)
            && !is_contextual(rival)
            && self.rivals.all[rival].iter().any(|&other| reader.is_global(other) && !context.legal.contains(other));
        let is_unguarded = context.moves.iter().any(|step| step.token == rival && step.guards.is_none());
        let can_be_withdrawn = is_contextual(rival) && (!is_unguarded || reader.settings.peeked == Some(rival));
        let has_several_lists = (context.lists >> 1).count_ones() > 1;
        let are_skips = reader.is_skip(rival) && reader.is_skip(token) && rival != token;
        !(can_be_masked
            || can_be_withdrawn
            || has_several_lists
            || are_skips
            || reader.has_word_boundary(rival, self.tour.stops[stop].context))
    }

    /// Notes the leads of one token and one rival, and gives what can follow the token in spite of the rival.
    fn duel(&mut self, stop: StopId, mut clash: Clash, after: ContextId, next: &Context) -> TokenSet {
        let Clash { winner: rival, loser: token, .. } = clash;
        let product = self.products.side_by_side(&mut self.judge.reader, token, rival);
        let mut open = if product.has_escape { next.legal.clone() } else { TokenSet::EMPTY };
        for survival @ Survival { text, theirs: state, .. } in &product.survivals {
            clash.matches_both = self.judge.reader.matchers.states[*state].accepts;
            if clash.matches_both && self.judge.reader.wins_draw(rival, token) {
                if !self.judge.is_ordinary(clash) {
                    self.leads.push(Lead { stop, rival, fault: None, middle: vec![(token, text.clone())] });
                }
                continue;
            }
            // The bytes of a `take!` may be such that they stop the rival.
            if self.judge.reader.spend(next.edges.len() / 2).is_none() || next.bytes > 0 {
                return next.legal.clone();
            }
            for &(follower, _) in &next.edges {
                if !self.goes_into(*state, follower) || self.pursue(stop, clash, survival, after, follower) {
                    open.insert(follower);
                }
            }
        }
        open
    }

    /// Whether a rival in `state` can read the start of `token`.
    fn goes_into(&self, state: StateId, token: TokenId) -> bool {
        let matchers = &self.judge.reader.matchers;
        matchers.can_both_step(state, matchers.starts[token]) && self.tour.is_writable(token)
    }

    /// Follows a rival that has read the loser's `text` through `follower` and beyond. Says whether it can be stopped.
    fn pursue(
        &mut self,
        stop: StopId,
        clash: Clash,
        Survival { text, ours, theirs }: &Survival,
        context: ContextId,
        follower: TokenId,
    ) -> bool {
        let allows_skip = self.judge.allows_skip(context, follower);
        let (mut queue, mut next) = (vec![(context, follower, *theirs, vec![(clash.loser, text.clone())])], 0);
        let (mut seen, mut can_stop) = (Set::default(), false);
        while next < queue.len().min(MAX_PURSUED) && self.judge.reader.spend(8).is_some() {
            let (context, token, state, middle) = queue[next].clone();
            next += 1;
            let product = self.products.onward(&mut self.judge.reader, token, state);
            can_stop |= product.has_escape;
            let matchers = &self.judge.reader.matchers;
            let word_before = matchers.is_word(text[text.len() - 1]);
            let extended = |judge: &Judge<'_>, last: &Text| {
                let word_after = judge.reader.matchers.is_word(middle.get(1).map_or(last[0], |(_, text)| text[0]));
                let overrun = Some(Overrun { allows_skip, word_before, word_after, ..Overrun::default() });
                let is_ordinary = judge.is_ordinary(Clash { overrun, ..clash });
                (!is_ordinary).then(|| [&middle[..], &[(token, last.clone())]].concat())
            };
            let mut kept = [0; 4];
            for last in &product.overruns {
                let loser_ends = matchers.step(*ours, matchers.alphabet.class(last[0])) == DEAD;
                let kept = &mut kept[2 * usize::from(loser_ends) + usize::from(matchers.is_word(last[0]))];
                *kept += 1;
                if *kept <= MAX_ALIKE
                    && let Some(middle) = extended(self.judge, last)
                {
                    self.leads.push(Lead { stop, rival: clash.winner, fault: None, middle });
                }
            }
            // Where a skip could stop it, a pattern only takes all that it can, as a number does in `1.e5x`.
            if (!allows_skip || self.judge.reader.grammar.tokens[clash.winner].is_literal())
                && let Some(middle) = product.cut_in_two.as_ref().and_then(|last| extended(self.judge, last))
            {
                self.leads.push(Lead { stop, rival: clash.winner, fault: None, middle });
            }
            for Survival { text: last, theirs: state, .. } in &product.survivals {
                // Past one token, a merged context no longer stands for all of its kind.
                can_stop |= self.tour.has_merged || self.inputs.is_recursive;
                let middle = extended(self.judge, last);
                can_stop |= middle.is_none();
                let (Some(middle), Some(after)) = (middle, self.judge.reader.machine.after(context, token)) else {
                    continue;
                };
                if seen.insert((after, *state)) {
                    let after_it = self.judge.reader.machine.context(after);
                    for &(token, _) in &after_it.edges {
                        if after_it.bytes == 0 && self.goes_into(*state, token) {
                            queue.push((after, token, *state, middle.clone()));
                        } else {
                            can_stop = true;
                        }
                    }
                }
            }
        }
        can_stop || next < queue.len()
    }

    fn try_leads(&mut self, endings: std::ops::Range<usize>, witnesses: &mut Vec<Witness>) -> Option<()> {
        for ending in endings {
            for lead in &self.leads {
                // A skip that takes a token explains why that token also hides the skip, so each such pair is needed.
                let is_skip = self.judge.reader.is_skip(lead.rival);
                let is_known = |it: &Witness| match lead.fault {
                    _ if it.winner.token != lead.rival => false,
                    Some(fault) => it.fault == fault,
                    None if is_skip => it.fault == Fault::SkippedToken && it.loser.token == lead.middle[0].0,
                    None => !it.fault.is_unusable(),
                };
                if witnesses.iter().any(is_known) {
                    continue;
                }
                let entry = self.tour.stops[lead.stop].entry;
                for Draft { text, .. } in self.inputs.around(&mut self.judge.reader, &self.tour, lead, ending) {
                    add(witnesses, self.judge.examine(entry, &text));
                }
                self.judge.reader.spend(1)?;
            }
        }
        Some(())
    }

    /// Goes along every way that is not blocked, and shows an input for each token or skip that is left over.
    fn find_unusable(&mut self, witnesses: &mut Vec<Witness>) {
        let reader = &mut self.judge.reader;
        let (mut open, mut queue) = (self.tour.stops.map(|_| TokenSet::EMPTY), Vec::new());
        for (id, stop) in self.tour.stops.iter() {
            if !matches!(stop.arrival, Arrival::After(..)) {
                open[id] = reader.machine.context(stop.context).legal.clone();
                queue.push(id);
            }
        }
        let (mut usable_nodes, mut usable_tokens) = (IdSet::EMPTY, TokenSet::EMPTY);
        while let Some(id) = queue.pop() {
            let mut taken = TokenSet::EMPTY;
            for Way { token, to, blocked } in &self.ways[id] {
                if open[id].contains(*token) {
                    let next = reader.machine.context(self.tour.stops[*to].context);
                    let followers = if blocked.is_empty() { &next.legal } else { &next.legal.difference(blocked) };
                    if !followers.is_empty() {
                        taken.insert(*token);
                    }
                    if open[*to].add(followers) {
                        queue.push(*to);
                    }
                }
            }
            usable_tokens.add(&taken);
            for step in &reader.machine.context(self.tour.stops[id].context).moves {
                if taken.contains(step.token) {
                    for node in reader.machine.stack(step.to) {
                        usable_nodes.insert(node);
                    }
                }
            }
        }
        for stop in self.tour.stops.ids() {
            let (context, mut unusable) =
                (self.judge.reader.machine.context(self.tour.stops[stop].context), Vec::new());
            for step in &context.moves {
                // The token may be of use where another rule calls its own, and still leave this call no input.
                let reader = &self.judge.reader;
                let is_unusable = |&node: &NodeId| !usable_nodes.contains(node) && !reader.sets.nullable[node];
                if let Some(node) = reader.machine.stack(step.to).into_iter().find(is_unusable)
                    && step.token != END
                {
                    unusable.push((step.token, Fault::UnusableToken(node)));
                }
            }
            for &(skip, _) in &context.edges {
                if self.judge.reader.is_skip(skip) && !usable_tokens.contains(skip) {
                    unusable.push((skip, Fault::UnusableSkip(skip)));
                }
            }
            for (token, fault) in unusable {
                if !open[stop].is_empty() && witnesses.iter().all(|witness| witness.fault != fault) {
                    add(witnesses, self.show_unusable(stop, token, fault));
                }
            }
        }
    }

    /// An input with `token` at `stop`, in which the parser's first wrong step takes the token's place.
    fn show_unusable(&mut self, stop: StopId, token: TokenId, fault: Fault) -> Option<Witness> {
        let middle = vec![(token, self.inputs.sample(&self.judge.reader, token)?)];
        let lead = Lead { stop, rival: token, fault: None, middle };
        for Draft { text, cut, lead_start, .. } in self.inputs.around(&mut self.judge.reader, &self.tour, &lead, 0) {
            if let Some(witness) = self.judge.departure(fault, self.tour.stops[stop].entry, text, cut)
                && (witness.winner.start..witness.winner.end).contains(&lead_start)
            {
                return Some(witness);
            }
        }
        None
    }
}

/// Keeps the shortest witness of each cause.
fn add(witnesses: &mut Vec<Witness>, witness: Option<Witness>) {
    let Some(new) = witness else { return };
    for old in witnesses.iter_mut() {
        if (old.fault, old.winner.token) == (new.fault, new.winner.token)
            && (old.fault != Fault::SkippedToken || old.loser.token == new.loser.token)
        {
            if new.text.len() < old.text.len() {
                *old = new;
            }
            return;
        }
    }
    witnesses.push(new);
}
