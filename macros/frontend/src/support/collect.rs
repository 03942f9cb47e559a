//! Collecting that is quick to compile.
//!
//! The standard `collect` chooses among several fast ways to fill a vector, and so compiles to a dozen functions at
//! each use. Every user builds these crates, and runs them unoptimised, where a plain loop is as fast.

use proc_macro2::TokenStream;

pub trait Collect: Iterator + Sized {
    /// Stands in for `collect::<Vec<_>>()`.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    /// Stands in for `collect::<TokenStream>()`.
    fn collect_tokens(self) -> TokenStream
    where
        Self: Iterator<Item = TokenStream>,
    {
        TokenStream::from_iter(self.collect_vec())
    }
}

impl<I: Iterator> Collect for I {}
