//! rust-peg, which is also the yardstick for build costs.

mod grammars;

use contest::{Contestant, Role};

pub static CONTESTANT: Contestant = Contestant {
    name: "peg",
    role: Role::Peer,
    check: Some(|text| grammars::json_check::document(text).ok()),
    tree: Some(|text| grammars::json_tree::document(text).ok()),
    arithmetic: Some(|text| grammars::arithmetic::document(text).ok()),
    version: Some(|text| grammars::versions::version(text).ok()),
};
