//! The fewest tokens that lead from each point to the end of its rule.

use descant_frontend::resolve::RuleId;
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdVec;

use super::{Configuration, CountStep, Edge, Explorer, Frame, PointId};

pub struct Distances {
    /// `usize::MAX` if no way leads there. Inside a count, the rounds that are still to come are left out.
    pub to_end: IdVec<PointId, usize>,
}

impl Distances {
    pub fn new(explorer: &Explorer<'_>) -> Self {
        let (grammar, network) = (explorer.grammar, explorer.network);
        let mut distances = Self { to_end: network.edges.map(|_| usize::MAX) };
        let mut points = grammar.rules.map(|_| Vec::new());
        for (point, &rule) in network.rules.iter() {
            points[rule].push(point);
        }
        graph::settle_bottom_up(&grammar.calls(), &mut |rule: RuleId| {
            let start = network.before[grammar.rules[rule].body];
            let before = distances.to_end[start];
            // Most points are numbered after their successors, so only loops need a further sweep.
            while distances.sweep(&points[rule], explorer) {}
            distances.to_end[start] < before
        });
        distances
    }

    /// The fewest tokens that finish every open rule.
    pub fn to_end_of_input(&self, from: Configuration, explorer: &Explorer<'_>) -> usize {
        explorer.frames(from.stack).fold(self.to_end[from.point], |sum, frame| match frame {
            Frame::Call { then, .. } => sum.saturating_add(self.to_end[then.point]),
            _ => sum,
        })
    }

    /// Whether any distance has become shorter.
    fn sweep(&mut self, points: &[PointId], explorer: &Explorer<'_>) -> bool {
        let (grammar, network, mut has_changed) = (explorer.grammar, explorer.network, false);
        for &point in points {
            let of = &self.to_end;
            let distance = match network.edges[point] {
                Edge::Return => 0,
                Edge::Token { to, .. } => of[to].saturating_add(1),
                Edge::Call { rule, to, .. } => of[to].saturating_add(of[network.before[grammar.rules[rule].body]]),
                Edge::Count { node, step: CountStep::Begin(_) } => {
                    let after = of[network.after[node]];
                    let round = of[network.before[grammar.nodes[node].kind.children()[0]]].saturating_sub(after);
                    after.saturating_add(round.saturating_mul(explorer.rounds(node).least))
                }
                Edge::Count { step: CountStep::Test { full, .. }, .. } => of[full],
                ref silent => silent.targets().into_iter().map(|to| of[to]).min().unwrap_or(usize::MAX),
            };
            if distance < self.to_end[point] {
                (self.to_end[point], has_changed) = (distance, true);
            }
        }
        has_changed
    }
}
