//! A map and a set that keep the order of insertion, so that the macro's output never depends on a hash.

// The macro runs unoptimised, where this hasher is far quicker than std's. The keys come from the user's own grammar.
use rustc_hash::FxBuildHasher;

pub type Map<K, V> = indexmap::IndexMap<K, V, FxBuildHasher>;
pub type Set<K> = indexmap::IndexSet<K, FxBuildHasher>;
