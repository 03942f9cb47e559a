//! Rules: their items, counts and both kinds of parameter.

mod arguments;
mod counts;
mod embedding;
mod generic;
mod items;
mod sharing;
mod shown;
