//! A brute-force twin of `#[scannerless]`, and a seeded generator of grammars to try it on.
//!
//! The twin follows the reference, and shares no code with descant. [`search`] lists every reading of a short text, and
//! [`choose`] picks the one that the parser must take.
//!
//! | test | compares the twin with |
//! | --- | --- |
//! | `tests/automata` | the analyser's automata, run by a small interpreter; it needs no rustc, so it tries many grammars |
//! | `tests/compiled` | parsers that were really compiled, with their values, errors, recovery and trees |

pub mod choose;
pub mod generate;
pub mod grammar;
pub mod print;
pub mod search;
pub mod texts;
pub mod value;

/// The number in an environment variable, which says how many grammars to try or with which seed to start.
pub fn setting(variable: &str, default: u64) -> u64 {
    let number = |value: String| value.parse().unwrap_or_else(|_| panic!("{variable} must be a number"));
    std::env::var(variable).map_or(default, number)
}
