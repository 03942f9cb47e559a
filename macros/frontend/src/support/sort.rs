//! Sorting that is compiled once, where the standard sorts are compiled anew for each type and key.

use std::cmp::Ordering;

use super::collect::Collect;
use super::ids::Id;

/// Keeps the order of items with equal keys.
pub fn by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    let mut keys = Vec::with_capacity(items.len());
    for item in items.iter() {
        keys.push(key(item));
    }
    for (a, b) in swaps(items.len(), &|a, b| keys[a].cmp(&keys[b])) {
        items.swap(a, b);
    }
}

/// The swaps that sort `count` items, which `compare` knows by their first positions.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources = (0..count).collect_vec();
    sort(&mut sources, &|a, b| compare(a, b).then(a.cmp(&b)));
    let mut swaps = Vec::new();
    for start in 0..count {
        let mut hole = start;
        while sources[hole] != start {
            let source = std::mem::replace(&mut sources[hole], hole);
            swaps.push((hole, source));
            hole = source;
        }
        sources[hole] = hole;
    }
    swaps
}

/// `ids` in rising order, each once.
pub fn distinct<I: Id>(ids: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut indices = Vec::new();
    for id in ids {
        indices.push(id.index());
    }
    distinct_of_indices(indices)
}

fn distinct_of_indices<I: Id>(mut indices: Vec<usize>) -> Vec<I> {
    sort(&mut indices, &|a, b| a.cmp(&b));
    indices.dedup();
    let mut ids = Vec::with_capacity(indices.len());
    for index in indices {
        ids.push(I::new(index));
    }
    ids
}

fn sort(indices: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_unstable_by(|&a, &b| compare(a, b));
}

#[cfg(test)]
mod tests {
    #[test]
    fn sorting_by_key_agrees_with_the_standard_sort() {
        for length in 0..60_usize {
            let mut ours: Vec<usize> = (0..length).map(|index| (index * index + length) * 37 % 101).collect();
            let mut theirs = ours.clone();
            super::by_key(&mut ours, |item| item % 7);
            theirs.sort_by_key(|item| item % 7);
            assert_eq!(ours, theirs);
        }
    }
}
