//! A map and a set that keep the order of insertion, so that the macro's output never depends on a hash.
//!
//! They stand in for the standard ones because every user compiles this crate. The standard collections are compiled
//! anew for each pair of types, and the table behind these only once.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::iter::Zip;
use std::{slice, vec};

#[derive(Clone)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

#[derive(Clone)]
pub struct Set<K> {
    members: Vec<K>,
    table: Table,
}

impl<K: Hash + Eq> Set<K> {
    pub fn new() -> Self {
        Self { members: Vec::new(), table: Table::default() }
    }

    /// Whether `key` is new.
    pub fn insert(&mut self, key: K) -> bool {
        self.members.len() == self.intern(key)
    }

    /// The position of `key`, which is added if it is new.
    pub fn intern(&mut self, key: K) -> usize {
        self.position(&key).unwrap_or_else(|| {
            self.table.push(hash(&key));
            self.members.push(key);
            self.members.len() - 1
        })
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.position(key).is_some()
    }

    fn position<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.table.find(hash(key), &|index| self.members[index].borrow() == key)
    }
}

impl<K> std::ops::Deref for Set<K> {
    type Target = [K];

    fn deref(&self) -> &[K] {
        &self.members
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn new() -> Self {
        Self { keys: Set::new(), values: Vec::new() }
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.keys.position(key)?])
    }

    /// The place of `key` in the order of insertion.
    pub fn index_of(&self, key: &K) -> Option<usize> {
        self.keys.position(key)
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.keys.contains(key)
    }

    /// Returns the value that `key` had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let index = self.keys.intern(key);
        self.values.push(value);
        (index + 1 < self.values.len()).then(|| self.values.swap_remove(index))
    }

    /// The value of `key`, which is `value` if there was none.
    pub fn or_insert(&mut self, key: K, value: V) -> &mut V {
        self.or_insert_with(key, || value)
    }

    pub fn or_insert_with(&mut self, key: K, value: impl FnOnce() -> V) -> &mut V {
        let index = self.keys.intern(key);
        if index == self.values.len() {
            self.values.push(value());
        }
        &mut self.values[index]
    }

    pub fn or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.or_insert_with(key, V::default)
    }
}

impl<K, V> Map<K, V> {
    pub fn keys(&self) -> slice::Iter<'_, K> {
        self.keys.iter()
    }

    pub fn values(&self) -> slice::Iter<'_, V> {
        self.values.iter()
    }

    pub fn iter(&self) -> Zip<slice::Iter<'_, K>, slice::Iter<'_, V>> {
        self.keys().zip(&self.values)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = Zip<vec::IntoIter<K>, vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.members.into_iter().zip(self.values)
    }
}

impl<K: Hash + Eq> Default for Set<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq> FromIterator<K> for Set<K> {
    fn from_iter<Keys: IntoIterator<Item = K>>(keys: Keys) -> Self {
        let mut set = Self::new();
        for key in keys {
            set.insert(key);
        }
        set
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for Map<K, V> {
    fn extend<Entries: IntoIterator<Item = (K, V)>>(&mut self, entries: Entries) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<Entries: IntoIterator<Item = (K, V)>>(entries: Entries) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

/// Finds positions by their hashes. Those in one bucket form a chain, the latest first.
#[derive(Clone, Default)]
struct Table {
    buckets: Vec<Option<usize>>,
    /// The hash of each position, and the next position in its chain.
    links: Vec<(u64, Option<usize>)>,
}

impl Table {
    fn find(&self, hash: u64, is_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let mut position = *self.buckets.get(self.bucket(hash))?;
        while let Some(index) = position {
            if self.links[index].0 == hash && is_key(index) {
                break;
            }
            position = self.links[index].1;
        }
        position
    }

    fn push(&mut self, hash: u64) {
        self.links.push((hash, None));
        let mut unlinked = self.links.len() - 1;
        if self.links.len() > self.buckets.len() {
            (self.buckets, unlinked) = (vec![None; 4 * self.links.len()], 0);
        }
        for index in unlinked..self.links.len() {
            let bucket = self.bucket(self.links[index].0);
            self.links[index].1 = self.buckets[bucket].replace(index);
        }
    }

    fn bucket(&self, hash: u64) -> usize {
        (((hash >> 32) * self.buckets.len() as u64) >> 32) as usize
    }
}

fn hash(key: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = Multiplier(0);
    key.hash(&mut hasher);
    hasher.0
}

/// Far quicker than the standard hasher when unoptimised. The keys come from the user's own grammar.
struct Multiplier(u64);

impl Hasher for Multiplier {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::Map;

    #[test]
    fn a_map_agrees_with_a_list_of_pairs() {
        let (mut map, mut pairs) = (Map::new(), Vec::<(String, usize)>::new());
        for round in 0..3000_usize {
            let key = (round * round % 701).to_string();
            let known = pairs.iter().position(|pair| pair.0 == key);
            assert_eq!(map.get(&key), known.map(|index| &pairs[index].1));
            map.insert(key.clone(), round);
            match known {
                Some(index) => pairs[index].1 = round,
                None => pairs.push((key, round)),
            }
        }
        assert!(map.iter().eq(pairs.iter().map(|(key, value)| (key, value))));
    }
}
