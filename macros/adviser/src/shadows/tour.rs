//! Visits every kind of context that a grammar has, and knows a short way to each and from each to the end.
//!
//! A recursive grammar has endlessly many contexts. Two count as one kind if they stand at the same nodes and the same
//! tokens, inert ones aside, can follow their rules. Where the tour meets a kind again, it goes on in the caller.

use descant_analyser::analysis::Rest;
use descant_frontend::resolve::{END, NodeId, NodeKind, Repeat, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdVec, id};
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax::{Count, Trailing};

use super::machine::{ContextId, Frame, FrameId, Thread};
use super::moves::{self, rounds};
use super::reader::Reader;

id!(StopId);

/// So many contexts are visited even if their kind is known, which makes the tour of a small format exact.
const EXACT_STOPS: usize = 48;
/// The length of a token whose text depends on Rust code. No witness has one.
const UNWRITABLE: usize = 1_000;
/// The most tokens on the way to a context, or from it to the end.
const MAX_TOKENS: usize = 100;

pub struct Tour {
    pub stops: IdVec<StopId, Stop>,
    /// Whether some context was passed over as one of a known kind.
    pub has_merged: bool,
    by_context: Map<ContextId, StopId>,
    by_kind: Map<Vec<(NodeId, usize, u64)>, StopId>,
    inert: TokenSet,
    /// What can follow a rule, the skips in force inside and outside it, and the round.
    follows: Set<(Rest, [usize; 3])>,
    follow_of_frame: Vec<usize>,
    /// The fewest tokens that each token counts for, that each node needs, and that its rule needs after it.
    weights: IdVec<TokenId, usize>,
    shortest: IdVec<NodeId, usize>,
    remaining: IdVec<NodeId, usize>,
}

#[derive(Clone, Copy)]
pub struct Stop {
    pub context: ContextId,
    pub entry: RuleId,
    pub arrival: Arrival,
    /// Whether all the tokens on the way here can be written down.
    is_writable: bool,
}

#[derive(Clone, Copy)]
pub enum Arrival {
    Start,
    After(StopId, TokenId),
    /// After the token, and then so many more, which finish the open rules by the shortest way.
    Later(StopId, TokenId, usize),
}

impl Tour {
    pub fn new(reader: &mut Reader<'_>, inert: &TokenSet) -> Option<Self> {
        let grammar = reader.grammar;
        let mut tour = Self {
            stops: IdVec::default(),
            has_merged: false,
            by_context: Map::default(),
            by_kind: Map::default(),
            inert: inert.clone(),
            follows: Set::default(),
            follow_of_frame: Vec::new(),
            weights: IdVec::default(),
            shortest: IdVec::default(),
            remaining: IdVec::default(),
        };
        for token in grammar.tokens.values() {
            tour.weights.push(if token.is_opener() { UNWRITABLE } else { 1 });
        }
        tour.weights[END] = 0;
        tour.measure(reader)?;
        for entry in grammar.entries() {
            let context = reader.start(entry);
            tour.add(reader, Stop { context, entry, arrival: Arrival::Start, is_writable: true });
        }
        Some(tour)
    }

    pub fn is_writable(&self, token: TokenId) -> bool {
        self.weights[token] < UNWRITABLE
    }

    /// The stop for `context`, to which `token` leads from the stop `from`.
    pub fn arrive(&mut self, reader: &mut Reader<'_>, from: StopId, token: TokenId, context: ContextId) -> StopId {
        let is_writable = self.stops[from].is_writable && self.is_writable(token);
        let stop = Stop { context, arrival: Arrival::After(from, token), is_writable, ..self.stops[from] };
        let (id, mut open) = self.add(reader, stop);
        while let Some((thread, length)) = open.pop() {
            let Some(caller) = reader.machine.frames[thread.frame.index()].caller else { continue };
            let (context, length) = (reader.machine.at(caller), length + self.left_in_frame(reader, thread));
            let is_writable = is_writable && length < UNWRITABLE;
            let later = Stop { context, arrival: Arrival::Later(from, token, length), is_writable, ..stop };
            for (thread, _) in self.add(reader, later).1 {
                open.push((thread, length));
            }
        }
        id
    }

    /// Also gives the threads of a context that is merged just now, whose callers are yet to be visited.
    fn add(&mut self, reader: &mut Reader<'_>, stop: Stop) -> (StopId, Vec<(Thread, usize)>) {
        let is_as_good = |tour: &Self, known: StopId| tour.stops[known].is_writable || !stop.is_writable;
        if let Some(&known) = self.by_context.get(&stop.context)
            && is_as_good(self, known)
        {
            return (known, Vec::new());
        }
        reader.spend(10);
        let (threads, lists) = reader.machine.key(stop.context).clone();
        let (mut kind, mut merged) = (Vec::new(), Vec::new());
        for thread in threads {
            kind.push((thread.node, self.follow(reader, thread.frame), lists - u64::from(thread.is_before)));
            merged.push((thread, 0));
        }
        let id = match self.by_kind.get(&kind) {
            Some(&known) if self.stops.len() >= EXACT_STOPS && is_as_good(self, known) => known,
            _ => {
                merged.clear();
                self.by_kind.insert(kind, StopId::new(self.stops.len()));
                self.stops.push(stop)
            }
        };
        self.has_merged |= !merged.is_empty();
        self.by_context.insert(stop.context, id);
        (id, merged)
    }

    /// The index in `follows` for `frame`. Frames are numbered after their callers'.
    fn follow(&mut self, reader: &mut Reader<'_>, frame: FrameId) -> usize {
        let Reader { grammar, sets, machine, .. } = &*reader;
        if self.follow_of_frame.len() <= frame.index() {
            self.follow_of_frame.resize(frame.index() + 1, usize::MAX);
        }
        let mut unknown = vec![frame];
        while let Some(&id) = unknown.last() {
            let frame = machine.frames[id.index()];
            let mut key = (Rest { is_open: true, ..Rest::default() }, [frame.skips, 0, 0]);
            if self.follow_of_frame[id.index()] != usize::MAX {
                unknown.pop();
                continue;
            } else if let Some(caller) = frame.caller {
                key = (
                    sets.rest[caller.node].clone(),
                    [frame.skips, machine.frames[caller.frame.index()].skips, frame.round],
                );
                if key.0.is_open {
                    let Some((outer, ..)) = self.follows.get_index(self.follow_of_frame[caller.frame.index()]) else {
                        unknown.push(caller.frame);
                        continue;
                    };
                    let node = &grammar.nodes[caller.node];
                    key.0 = key.0.or(&sets.operators[node.rule], node.spacing);
                    key.0.next.add(&outer.next);
                    key.0.spaced.add(&outer.spaced);
                    key.0.is_open = outer.is_open;
                }
                // One inert token is as good as another, and as the end of the input.
                let inert = key.0.spaced.intersection(&self.inert);
                key.0.is_open |= !inert.is_empty();
                (key.0.next, key.0.spaced) = (key.0.next.difference(&inert), key.0.spaced.difference(&inert));
            }
            self.follow_of_frame[id.index()] = self.follows.insert_full(key).0;
        }
        self.follow_of_frame[frame.index()]
    }

    /// The tokens and skips that lead from the start of the input to `stop`.
    pub fn way_to(&self, reader: &mut Reader<'_>, mut stop: StopId) -> Option<Vec<TokenId>> {
        self.stops[stop].is_writable.then_some(())?;
        let mut steps = Vec::new();
        loop {
            match self.stops[stop].arrival {
                Arrival::Start => break,
                Arrival::After(from, token) => (stop, _) = (from, steps.push((token, 0))),
                Arrival::Later(from, token, length) => (stop, _) = (from, steps.push((token, length))),
            }
        }
        let (mut context, mut tokens) = (self.stops[stop].context, Vec::new());
        while let Some((token, length)) = steps.pop() {
            tokens.push(token);
            context = reader.machine.after(context, token)?;
            for _ in 0..length {
                let token = self.way_out(reader, context)?;
                tokens.push(token);
                context = reader.machine.after(context, token)?;
            }
        }
        (tokens.len() <= MAX_TOKENS).then_some(tokens)
    }

    /// The first token of the shortest way from `context` to the end of the input.
    pub fn way_out(&self, reader: &mut Reader<'_>, context: ContextId) -> Option<TokenId> {
        let (mut best, moves) = ((MAX_TOKENS, None), &reader.machine.context(context).moves);
        reader.spend(moves.len())?;
        for step in moves {
            let (mut length, mut thread) = (self.weights[step.token], Some(step.to));
            while let Some(inner) = thread {
                length += self.left_in_frame(reader, inner);
                thread = reader.machine.frames[inner.frame.index()].caller;
            }
            if length < best.0 {
                best = (length, Some(step.token));
            }
        }
        best.1
    }

    /// The fewest tokens that finish the thread's rule, or its repetition with a count.
    fn left_in_frame(&self, reader: &Reader<'_>, thread: Thread) -> usize {
        let Frame { caller, round, .. } = reader.machine.frames[thread.frame.index()];
        match caller.map(|caller| &reader.grammar.nodes[caller.node].kind) {
            Some(NodeKind::Repeat(repeat)) => {
                self.remaining[thread.node] + self.rounds_after(repeat, round, thread.node)
            }
            _ => self.remaining[thread.node],
        }
    }

    /// The fewest tokens in the rounds that must come after `round`. In a separator, the next round has begun.
    fn rounds_after(&self, repeat: &Repeat<'_>, round: usize, node: NodeId) -> usize {
        let Some((least, _)) = rounds(repeat) else { return UNWRITABLE };
        let separator = repeat.separator.map_or(0, |(separator, _)| self.shortest[separator]);
        let has_begun =
            repeat.separator.is_some_and(|(_, trailing)| trailing == Trailing::Forbidden) && node > repeat.body;
        least.saturating_sub(round + usize::from(has_begun)).min(UNWRITABLE) * (separator + self.shortest[repeat.body])
    }

    fn measure(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        let grammar = reader.grammar;
        for _ in 0..grammar.nodes.len() {
            self.shortest.push(UNWRITABLE);
            self.remaining.push(0);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            reader.spend(grammar.nodes.len() / 4)?;
            for (id, node) in grammar.nodes.iter() {
                let length = self.shortest_of(&node.kind, reader);
                has_changed |= length < self.shortest[id];
                self.shortest[id] = length.min(UNWRITABLE);
            }
        }
        for (id, node) in grammar.nodes.iter().rev() {
            let has_count = matches!(&node.kind, NodeKind::Repeat(repeat) if repeat.bounds.is_some());
            let mut after = if has_count { 0 } else { self.remaining[id] };
            for child in node.kind.children().into_iter().rev() {
                self.remaining[child] = after;
                match &node.kind {
                    NodeKind::Sequence(_) => after += self.shortest[child],
                    NodeKind::Repeat(repeat) if repeat.separator == Some((child, Trailing::Forbidden)) => {
                        self.remaining[child] += self.shortest[repeat.body];
                    }
                    _ => {}
                }
            }
        }
        Some(())
    }

    fn shortest_of(&self, kind: &NodeKind<'_>, reader: &Reader<'_>) -> usize {
        let mut length = 0;
        match kind {
            NodeKind::Token(token) => length = self.weights[*token],
            NodeKind::Call(callee, _) => length = self.shortest[reader.grammar.rules[*callee].body],
            NodeKind::Sequence(parts) => parts.iter().for_each(|part| length += self.shortest[part.node]),
            NodeKind::Choice(alternatives) => {
                length = UNWRITABLE;
                alternatives.iter().for_each(|alternative| length = length.min(self.shortest[alternative.node]));
            }
            NodeKind::Repeat(repeat) if repeat.count == Count::AtLeastOne => {
                length =
                    self.shortest[repeat.body] + repeat.bounds.map_or(0, |_| self.rounds_after(repeat, 1, repeat.body));
            }
            NodeKind::Operators { operands, .. } => length = self.shortest[*operands],
            NodeKind::Repeat(_) | NodeKind::Action(_) | NodeKind::LeftOperand => {}
            NodeKind::Take(take) if moves::length(take).is_some() => {}
            _ => length = UNWRITABLE,
        }
        length
    }
}
