//! `#[scannerless]`. `tests/readings` tries it on random grammars.

mod choices;
mod features;
mod linear_time;
