//! Parsers written by hand for speed alone, with no messages and no depth limit.
//!
//! Each function takes a position and returns the next, so that the position stays in a register.
//! There are no tokens: every choice is a `match` on the next byte.

mod arithmetic;
mod json_check;
mod json_tokens;
mod json_tree;
mod runs;
mod scan;
mod version;

use contest::{Contestant, Role};

pub static CONTESTANT: Contestant = Contestant {
    name: "by hand",
    role: Role::Limit,
    check: Some(json_check::document),
    tree: Some(json_tree::document),
    arithmetic: Some(arithmetic::document),
    version: Some(version::version),
};
