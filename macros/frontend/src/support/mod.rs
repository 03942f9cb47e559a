//! Small tools that every pass uses, and that know nothing about grammars.

pub mod diagnostic;
pub mod graph;
pub mod ids;
pub mod map;
pub mod words;
