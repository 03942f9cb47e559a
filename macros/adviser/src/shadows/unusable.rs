//! Finds the tokens, calls and skips that no accepted input can use, since they lie only on blocked edges.

use descant_analyser::network::Frame;
use descant_frontend::resolve::{END, NodeId, TokenId, TokenSet};
use descant_frontend::support::ids::{IdSet, IdVec};

use super::drafts::Fragment;
use super::judge::{Counterexample, Fault};
use super::search::{Edge, Search, keep_shortest};
use super::visits::{Arrival, VisitId, Visits};
use crate::simulation::{Machine, Move};

pub fn find(search: &mut Search<'_, '_>, found: &mut Vec<Counterexample>) {
    let Some(edges) =
        search.edges.take().filter(|all| all.values().any(|edges| edges.iter().any(|it| !it.blocked.is_empty())))
    else {
        return;
    };
    let usable = Usable::new(&mut search.judge.reader.machine, &search.visits, &edges);
    for visit in search.visits.all.ids().filter(|&visit| !usable.at[visit].is_empty()) {
        let reader = &mut search.judge.reader;
        let (context, mut unusable) = (reader.machine.context(search.visits.all[visit].context), Vec::new());
        for step in context.moves.iter().filter(|step| step.token != END) {
            // The token may be of use where another rule calls its own, and still leave this call no input.
            let is_unusable =
                |&node: &NodeId| !usable.nodes.contains(node) && !reader.machine.subject.sets.nullable[node];
            let node = open_nodes(&reader.machine, step).into_iter().find(is_unusable);
            unusable.extend(node.map(|node| (step.token, Fault::UnusableToken(node))));
        }
        for skip in context.legal.difference(&usable.tokens).iter().filter(|&token| reader.is_skip(token)) {
            unusable.push((skip, Fault::UnusableSkip(skip)));
        }
        for (token, fault) in unusable {
            if found.iter().all(|known| known.fault != fault) {
                keep_shortest(found, show(search, visit, token, fault));
            }
        }
    }
}

/// What the edges that are not blocked lead to.
struct Usable {
    /// The tokens that the lexer can find at each visit.
    at: IdVec<VisitId, TokenSet>,
    nodes: IdSet<NodeId>,
    tokens: TokenSet,
}

impl Usable {
    fn new(machine: &mut Machine<'_>, visits: &Visits, edges: &IdVec<VisitId, Vec<Edge>>) -> Self {
        let contexts = visits.all.map(|visit| machine.context(visit.context));
        let mut usable = Self { at: visits.all.map(|_| TokenSet::EMPTY), nodes: IdSet::EMPTY, tokens: TokenSet::EMPTY };
        let mut open =
            Vec::from_iter(visits.all.ids().filter(|&id| !matches!(visits.all[id].arrival, Arrival::After(..))));
        for &visit in &open {
            usable.at[visit] = contexts[visit].legal.clone();
        }
        while let Some(visit) = open.pop() {
            let mut taken = TokenSet::EMPTY;
            for Edge { token, to, blocked } in &edges[visit] {
                let followers = contexts[*to].legal.difference(blocked);
                if usable.at[visit].contains(*token) && !followers.is_empty() {
                    taken.insert(*token);
                    open.extend(usable.at[*to].add(&followers).then_some(*to));
                }
            }
            usable.tokens.add(&taken);
            for step in contexts[visit].moves.iter().filter(|step| taken.contains(step.token)) {
                usable.nodes.extend(open_nodes(machine, step));
            }
        }
        usable
    }
}

/// The node of a move's token, and then the calls that are open while it is read, from the innermost.
fn open_nodes(machine: &Machine<'_>, step: &Move) -> Vec<NodeId> {
    let mut nodes = vec![step.node];
    for frame in machine.explorer.frames(step.stack) {
        if let Frame::Call { node, .. } = frame {
            nodes.push(node);
        }
    }
    nodes
}

/// An input with `token` at `visit`, in which the parser's first wrong step takes the token's place.
fn show(search: &mut Search<'_, '_>, visit: VisitId, token: TokenId, fault: Fault) -> Option<Counterexample> {
    let tokens = vec![(token, search.writer.sample(&search.judge.reader, token)?)];
    let fragment = Fragment::new(visit, token, tokens);
    search.writer.around(&mut search.judge.reader, &search.visits, &fragment, 0).into_iter().find_map(|draft| {
        let found = search.judge.departure(fault, draft.entry, draft.text, draft.cut)?;
        (found.winner.start()..found.winner.end).contains(&draft.fragment_start).then_some(found)
    })
}
