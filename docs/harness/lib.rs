//! Keeps the manual true. Every Rust block of its pages is a doctest of this crate, but for those of the reference,
//! which are doctests of `grammar!`.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));

#[cfg(test)]
mod compile_errors;
#[cfg(test)]
mod page;
#[cfg(test)]
mod read_loop;
#[cfg(test)]
mod structure;
