//! Walks over directed graphs. None of them recurses, since a grammar may chain thousands of rules.

use std::hash::Hash;

use super::ids::{Id, IdSet, IdVec, distinct};
use super::map::Map;

/// The successors of each node.
pub type Graph<I> = IdVec<I, Vec<I>>;

/// What `roots` reach, each node after its successors. An edge to a node that does not come earlier closes a cycle.
pub fn postorder<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    let (mut order, mut seen) = (Vec::new(), IdSet::EMPTY);
    for root in roots {
        visit(graph, root, &mut seen, &mut order);
    }
    order
}

fn visit<I: Id>(graph: &Graph<I>, root: I, seen: &mut IdSet<I>, order: &mut Vec<I>) {
    if !seen.insert(root) {
        return;
    }
    // The nodes on the way from the root, each with the successors that are still to be tried.
    let mut stack = vec![(root, graph[root].as_slice())];
    while let Some((node, successors)) = stack.pop() {
        let [next, others @ ..] = successors else {
            order.push(node);
            continue;
        };
        stack.push((node, others));
        if seen.insert(*next) {
            stack.push((*next, graph[*next].as_slice()));
        }
    }
}

pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdSet<I> {
    postorder(graph, roots).into_iter().collect()
}

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = graph.map(|_| Vec::new());
    for (from, successors) in graph.iter() {
        for &to in successors {
            reversed[to].push(from);
        }
    }
    reversed
}

/// The strongly connected components that hold a cycle, each sorted, in the order of their first nodes.
pub fn cycles<I: Id>(graph: &Graph<I>) -> Vec<Vec<I>> {
    let reversed = reversed(graph);
    let mut seen = IdSet::EMPTY;
    let mut components = Vec::new();
    let mut roots = postorder(graph, graph.ids());
    while let Some(root) = roots.pop() {
        let mut component = Vec::new();
        visit(&reversed, root, &mut seen, &mut component);
        if component.len() > 1 || (component.len() == 1 && graph[root].contains(&root)) {
            components.push(distinct(component));
        }
    }
    components.sort_by_key(|component| component[0]);
    components
}

/// A shortest path from one of `starts` to a goal, with both ends.
pub fn shortest_path<N: Copy + Eq + Hash>(
    starts: &[N],
    successors: &dyn Fn(N) -> Vec<N>,
    is_goal: &mut dyn FnMut(N) -> bool,
) -> Option<Vec<N>> {
    // Each node that has been met, in that order, and the node that led to it.
    let (mut met, mut visited) = (Map::from_iter(starts.iter().map(|&start| (start, None))), 0);
    loop {
        let node = *met.get_index(visited)?.0;
        if is_goal(node) {
            let mut path = Vec::from_iter(std::iter::successors(Some(node), |node| met[node]));
            path.reverse();
            return Some(path);
        }
        for next in successors(node) {
            met.entry(next).or_insert(Some(node));
        }
        visited += 1;
    }
}

/// [`settle`] for a value that depends on those of a node's successors, such as the rules that a rule calls.
pub fn settle_bottom_up<I: Id>(graph: &Graph<I>, update: &mut dyn FnMut(I) -> bool) {
    settle(&postorder(graph, graph.ids()), &reversed(graph), update);
}

/// Finds a fixed point. Calls `update` on each node of `order`, and again on the `dependents` of each node that it
/// says has changed.
pub fn settle<I: Id>(order: &[I], dependents: &Graph<I>, update: &mut dyn FnMut(I) -> bool) {
    let mut queue = order.to_vec();
    // A node outside `order` counts as queued for good.
    let mut is_queued = dependents.map(|_| true);
    while !queue.is_empty() {
        for &node in &std::mem::take(&mut queue) {
            is_queued[node] = false;
            if update(node) {
                for &next in &dependents[node] {
                    if !std::mem::replace(&mut is_queued[next], true) {
                        queue.push(next);
                    }
                }
            }
        }
    }
}
