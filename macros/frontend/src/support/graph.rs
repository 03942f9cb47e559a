//! Walks over directed graphs. None of them recurses, since a grammar may chain thousands of rules.

use std::collections::VecDeque;
use std::hash::Hash;

use super::ids::{Id, IdSet, IdVec};
use super::map::Map;
use super::sort;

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
    let mut stack = Vec::from_iter(seen.insert(root).then(|| (root, graph[root].iter())));
    while let Some((node, successors)) = stack.last_mut() {
        if let Some(&next) = successors.find(|&&next| seen.insert(next)) {
            stack.push((next, graph[next].iter()));
        } else {
            order.push(*node);
            stack.pop();
        }
    }
}

pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdSet<I> {
    postorder(graph, roots).into_iter().collect()
}

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = graph.map(|_| Vec::new());
    for (from, successors) in graph.iter() {
        successors.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// The strongly connected components that hold a cycle, each sorted, in the order of their first nodes.
pub fn cycles<I: Id>(graph: &Graph<I>) -> Vec<Vec<I>> {
    let reversed = reversed(graph);
    let mut seen = IdSet::EMPTY;
    let mut components = Vec::new();
    for root in postorder(graph, graph.ids()).into_iter().rev() {
        let mut component = Vec::new();
        visit(&reversed, root, &mut seen, &mut component);
        if component.len() > 1 || (component.len() == 1 && graph[root].contains(&root)) {
            components.push(sort::distinct(component));
        }
    }
    sort::by_key(&mut components, |component| component[0]);
    components
}

/// A shortest path from one of `starts` to a goal, with both ends.
pub fn shortest_path<N: Copy + Eq + Hash>(
    starts: impl IntoIterator<Item = N>,
    mut successors: impl FnMut(N) -> Vec<N>,
    mut is_goal: impl FnMut(N) -> bool,
) -> Option<Vec<N>> {
    let mut queue: VecDeque<(N, Option<N>)> = starts.into_iter().map(|start| (start, None)).collect();
    let mut came_from = Map::new();
    while let Some((node, previous)) = queue.pop_front() {
        if came_from.contains_key(&node) {
            continue;
        }
        came_from.insert(node, previous);
        if is_goal(node) {
            let mut path = Vec::from_iter(std::iter::successors(Some(node), |node| *came_from.get(node)?));
            path.reverse();
            return Some(path);
        }
        queue.extend(successors(node).into_iter().map(|next| (next, Some(node))));
    }
    None
}

/// Calls `update` on each node of `order`, and again on the `dependents` of each node that it says has changed.
pub fn settle<I: Id>(order: &[I], dependents: &Graph<I>, mut update: impl FnMut(I) -> bool) {
    let mut queue = VecDeque::from(order.to_vec());
    // A node outside `order` counts as queued for good.
    let mut is_queued = dependents.map(|_| true);
    while let Some(node) = queue.pop_front() {
        is_queued[node] = false;
        if update(node) {
            queue.extend(dependents[node].iter().filter(|&&next| !std::mem::replace(&mut is_queued[next], true)));
        }
    }
}
