//! pest, with atomic tokens, and silent rules wherever no pair is needed.

mod arithmetic;
mod json;
pub mod uri;
mod version;

use contest::{Contestant, Role};
pub use json::{containers, pairs};

pub static CONTESTANT: Contestant = Contestant {
    name: "pest",
    role: Role::Peer,
    check: Some(json::check),
    tree: Some(json::tree),
    arithmetic: Some(arithmetic::evaluate),
    version: Some(version::parse),
};
