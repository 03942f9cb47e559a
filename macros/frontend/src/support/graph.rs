//! Walks over directed graphs. None of them recurses, since a grammar may chain thousands of rules.

use super::ids::{Id, IdSet, IdVec, distinct};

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
    let mut by_first_node = graph.map(|_| Vec::new());
    let mut roots = postorder(graph, graph.ids());
    while let Some(root) = roots.pop() {
        let mut component = Vec::new();
        visit(&reversed, root, &mut seen, &mut component);
        if component.len() > 1 || (component.len() == 1 && graph[root].contains(&root)) {
            let component = distinct(component);
            let first = component[0];
            by_first_node[first] = component;
        }
    }
    by_first_node.values().filter(|component| !component.is_empty()).cloned().collect()
}

/// A shortest path from one of `starts` to a goal, with both ends.
pub fn shortest_path<I: Id>(
    starts: &[I],
    successors: &dyn Fn(I) -> Vec<I>,
    is_goal: &mut dyn FnMut(I) -> bool,
) -> Option<Vec<I>> {
    // Each node that has been reached, with the index here of the node that led to it.
    let (mut queue, mut seen) = (Vec::from_iter(starts.iter().map(|&start| (start, None))), IdSet::EMPTY);
    let mut index = 0;
    while !is_goal(queue.get(index)?.0) {
        if seen.insert(queue[index].0) {
            queue.extend(successors(queue[index].0).iter().map(|&next| (next, Some(index))));
        }
        index += 1;
    }
    let (mut path, mut step) = (Vec::new(), Some(index));
    while let Some(index) = step {
        path.push(queue[index].0);
        step = queue[index].1;
    }
    path.reverse();
    Some(path)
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
