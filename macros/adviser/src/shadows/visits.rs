//! Comes to each place where two tokens meet, and knows a short way there.
//!
//! A recursive grammar has endlessly many contexts, so two count as alike if they stand at the same points and the same
//! tokens can follow their rules. A context with a point that is new comes first: however large the grammar is, each
//! place is seen once before any is seen under a second caller.

use std::collections::VecDeque;

use descant_analyser::network::{Configuration, Frame, PointId, Skips};
use descant_frontend::resolve::{RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{IdSet, IdVec, id};
use descant_frontend::support::map::{Map, Set};

use crate::simulation::{ContextId, Machine};

id!(VisitId);

/// So many contexts of each entry rule are visited even if they are alike, which makes the search of a format exact.
const EXACT_VISITS: usize = 48;

#[derive(Default)]
pub struct Visits {
    pub all: IdVec<VisitId, Visit>,
    /// Whether some context was passed over as like another.
    pub has_merged: bool,
    /// Those whose edges are yet to be followed: the ones at new points, and the others.
    pending: [VecDeque<VisitId>; 2],
    counts: IdVec<RuleId, usize>,
    points: IdSet<PointId>,
    by_context: IdVec<ContextId, Option<VisitId>>,
    by_likeness: Map<(Vec<Likeness>, Option<u64>), VisitId>,
    /// Literals that get in no token's way, so that it does not matter which of them can follow a rule.
    harmless: TokenSet,
    /// The distinct sets of tokens that can follow a rule, each with those that may come after a skip.
    follows: Set<(TokenSet, TokenSet, u64, bool)>,
    follow_at: IdVec<ContextId, Option<usize>>,
}

/// A point, the skips in force, the rounds of the counts around it, and an index into `follows`.
type Likeness = (PointId, Skips, Vec<usize>, Option<usize>);

#[derive(Clone, Copy)]
pub struct Visit {
    pub context: ContextId,
    pub entry: RuleId,
    pub arrival: Arrival,
}

#[derive(Clone, Copy)]
pub enum Arrival {
    Start,
    After(VisitId, TokenId),
    /// After the token, and then the shortest way back to a caller.
    InCaller(VisitId, TokenId),
}

impl Visits {
    pub fn new(machine: &mut Machine<'_>, harmless: TokenSet) -> Self {
        let mut visits = Self { harmless, ..Self::default() };
        for entry in machine.subject.grammar.entries() {
            let context = machine.start(entry);
            let id = visits.all.push(Visit { context, entry, arrival: Arrival::Start });
            *visits.by_context.or_default(context) = Some(id);
            visits.pending[0].push_back(id);
        }
        visits
    }

    pub fn next_pending(&mut self) -> Option<VisitId> {
        self.pending.iter_mut().find_map(VecDeque::pop_front)
    }

    /// The visit for `context`, to which `token` leads from the visit `from`.
    pub fn arrive(&mut self, machine: &mut Machine<'_>, from: VisitId, token: TokenId, context: ContextId) -> VisitId {
        let (entry, mut callers) = (self.all[from].entry, Vec::new());
        let id = self.add(machine, Visit { context, entry, arrival: Arrival::After(from, token) }, &mut callers);
        while let Some(caller) = callers.pop() {
            let context = machine.at(vec![caller]);
            self.add(machine, Visit { context, entry, arrival: Arrival::InCaller(from, token) }, &mut callers);
        }
        id
    }

    /// A visit that is merged with another, or put off, may never get back to its callers. So it adds them to `callers`, to be
    /// visited on their own.
    fn add(&mut self, machine: &mut Machine<'_>, visit: Visit, callers: &mut Vec<Configuration>) -> VisitId {
        if let Some(known) = *self.by_context.or_default(visit.context) {
            return known;
        }
        machine.spend(10);
        let count = self.counts.or_default(visit.entry);
        *count += 1;
        let is_exact = *count < EXACT_VISITS;
        let (mut likeness, mut returns, mut is_new) = (Vec::new(), Vec::new(), false);
        for at in machine.configurations(visit.context).to_vec() {
            let (mut rounds, mut caller) = (Vec::new(), None);
            for frame in machine.explorer.frames(at.stack) {
                match frame {
                    Frame::Rounds { rounds: count, .. } => rounds.push(count),
                    Frame::Call { then, .. } => {
                        caller = Some(machine.explorer.past_returns(then));
                        break;
                    }
                    _ => {}
                }
            }
            is_new |= self.points.insert(at.point) || !rounds.is_empty() && rounds.len() < 3;
            returns.extend(caller);
            likeness.push((at.point, at.skips, rounds, caller.map(|caller| self.follow(machine, caller))));
        }
        let key = (likeness, machine.skips_passed(visit.context));
        let known = self.by_likeness.get(&key).copied().filter(|_| !is_exact);
        let is_urgent = known.is_none() && (is_new || is_exact);
        let id = known.unwrap_or_else(|| {
            let id = self.all.push(visit);
            self.by_likeness.insert(key, id);
            self.pending[usize::from(!is_urgent)].push_back(id);
            id
        });
        if !is_urgent {
            callers.append(&mut returns);
        }
        self.has_merged |= known.is_some();
        *self.by_context.or_default(visit.context) = Some(id);
        id
    }

    /// The index in `follows` for a rule that returns to `caller`.
    fn follow(&mut self, machine: &mut Machine<'_>, caller: Configuration) -> usize {
        let id = machine.at(vec![caller]);
        if let Some(known) = *self.follow_at.or_default(id) {
            return known;
        }
        let context = machine.context(id);
        let harmless = context.spaced.intersection(&self.harmless);
        let follow = (
            context.legal.difference(&harmless),
            context.spaced.difference(&harmless),
            context.lists,
            harmless.is_empty(),
        );
        *self.follow_at[id].insert(self.follows.insert_full(follow).0)
    }
}
