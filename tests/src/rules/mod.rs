//! Rules: their items, counts and both kinds of parameter.

mod arguments;
mod counts;
mod generic;
mod items;
