//! Typed indices, and the vectors and sets that they index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

pub trait Id: Copy + Ord {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares a type of id.
#[macro_export]
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $crate::support::ids::Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub use id;

/// `ids` in rising order, each once.
pub fn distinct<I: Id>(ids: impl IntoIterator<Item = I>) -> Vec<I> {
    // As plain numbers, all types of id share one copy of the sort.
    let mut indices = Vec::new();
    for id in ids {
        indices.push(id.index());
    }
    indices.sort_unstable();
    indices.dedup();
    indices.iter().map(to_id).collect()
}

fn to_id<I: Id>(&index: &usize) -> I {
    I::new(index)
}

/// A `T` for each `I`.
#[derive(Clone)]
pub struct IdVec<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    pub fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::new(self.items.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.len()).map(I::new)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
        self.items.iter().enumerate().map(|(index, item)| (I::new(index), item))
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    pub fn map<U>(&self, mut f: impl FnMut(&T) -> U) -> IdVec<I, U> {
        let mut items = Vec::with_capacity(self.len());
        for item in &self.items {
            items.push(f(item));
        }
        IdVec { items, id: PhantomData }
    }

    /// The item for `id`. If the vector is too short, it grows by default items.
    pub fn or_default(&mut self, id: I) -> &mut T
    where
        T: Default,
    {
        while self.len() <= id.index() {
            self.items.push(T::default());
        }
        &mut self[id]
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self { items: Vec::new(), id: PhantomData }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        let mut all = Self::default();
        for item in items {
            all.items.push(item);
        }
        all
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// A set of ids, a bit for each. Its last word is never zero, so equal sets have equal words.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IdSet<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

// Macros run unoptimised, where an indexed `while` is several times faster than a chain of iterators.
impl<I: Id> IdSet<I> {
    pub const EMPTY: Self = Self { words: Vec::new(), id: PhantomData };

    pub fn of(id: I) -> Self {
        Self::from_iter([id])
    }

    /// The ids that are in more than one of `sets`.
    pub fn shared<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self
    where
        I: 'a,
    {
        let (mut seen, mut shared) = (Self::EMPTY, Self::EMPTY);
        for set in sets {
            shared.add(&seen.intersection(set));
            seen.add(set);
        }
        shared
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn contains(&self, id: I) -> bool {
        self.words.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    /// Whether `id` is new.
    pub fn insert(&mut self, id: I) -> bool {
        let (word, bit) = (id.index() / 64, 1 << (id.index() % 64));
        if self.words.len() <= word {
            self.words.resize(word + 1, 0);
        }
        let is_new = self.words[word] & bit == 0;
        self.words[word] |= bit;
        is_new
    }

    /// Whether anything in `other` is new.
    pub fn add(&mut self, other: &Self) -> bool {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let (words, others) = (self.words.as_mut_slice(), other.words.as_slice());
        let (mut index, mut new) = (0, 0);
        while index < others.len() {
            new |= others[index] & !words[index];
            words[index] |= others[index];
            index += 1;
        }
        new != 0
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add(other);
        union
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.masked(other, u64::MAX)
    }

    pub fn meets(&self, other: &Self) -> bool {
        let (ours, others) = (self.words.as_slice(), other.words.as_slice());
        let mut index = 0;
        while index < ours.len() && index < others.len() {
            if ours[index] & others[index] != 0 {
                return true;
            }
            index += 1;
        }
        false
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.difference(other).is_empty()
    }

    /// The intersection with `other`, whose words are first inverted if `flip` is all ones.
    fn masked(&self, other: &Self, flip: u64) -> Self {
        let mut words = self.words.clone();
        let (ours, others) = (words.as_mut_slice(), other.words.as_slice());
        let (mut index, mut len) = (0, 0);
        while index < ours.len() {
            ours[index] &= flip ^ if index < others.len() { others[index] } else { 0 };
            index += 1;
            len = if ours[index - 1] == 0 { len } else { index };
        }
        words.truncate(len);
        Self { words, id: PhantomData }
    }

    pub fn iter(&self) -> impl Iterator<Item = I> + Clone {
        let (words, mut next, mut bits) = (self.words.as_slice(), 0, 0_u64);
        std::iter::from_fn(move || {
            while bits == 0 && next < words.len() {
                (bits, next) = (words[next], next + 1);
            }
            let lowest = (bits != 0).then(|| I::new((next - 1) * 64 + bits.trailing_zeros() as usize));
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }

    pub fn first(&self) -> Option<I> {
        self.iter().next()
    }
}

impl<I: Id> Default for IdSet<I> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<I: Id> Extend<I> for IdSet<I> {
    fn extend<Ids: IntoIterator<Item = I>>(&mut self, ids: Ids) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<Ids: IntoIterator<Item = I>>(ids: Ids) -> Self {
        let mut set = Self::EMPTY;
        set.extend(ids);
        set
    }
}

impl<'a, I: Id> FromIterator<&'a Self> for IdSet<I> {
    fn from_iter<Sets: IntoIterator<Item = &'a Self>>(sets: Sets) -> Self {
        let mut union = Self::EMPTY;
        for set in sets {
            union.add(set);
        }
        union
    }
}

impl Id for u8 {
    fn new(index: usize) -> Self {
        index as u8
    }

    fn index(self) -> usize {
        usize::from(self)
    }
}

impl Id for u32 {
    fn new(index: usize) -> Self {
        index as u32
    }

    fn index(self) -> usize {
        self as usize
    }
}

impl Id for usize {
    fn new(index: usize) -> Self {
        index
    }

    fn index(self) -> usize {
        self
    }
}
