//! The sets.

mod inspection;
mod textbook;
mod verdict;
