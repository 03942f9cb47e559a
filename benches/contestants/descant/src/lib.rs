//! descant, with its default features, exact errors and limits.

mod grammars;

use contest::{Contestant, Role};
use grammars::{Arithmetic, JsonCheck, JsonTree, Versions};

pub static CONTESTANT: Contestant = Contestant {
    name: "descant",
    role: Role::Subject,
    check: Some(|text| JsonCheck::value().parse(text).ok()),
    tree: Some(|text| JsonTree::value().parse(text).ok()),
    arithmetic: Some(|text| Arithmetic::expr().parse(text).ok()),
    version: Some(|text| Versions::version().parse(text).ok()),
};
