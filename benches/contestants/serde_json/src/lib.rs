//! serde_json, for checking only: its tree decodes and copies strings, which is another task.

use contest::{Contestant, Role};
use serde::de::IgnoredAny;

pub static CONTESTANT: Contestant = Contestant {
    name: "serde_json",
    role: Role::Specialist,
    check: Some(|text| serde_json::from_str(text).ok().map(|IgnoredAny| ())),
    tree: None,
    arithmetic: None,
    version: None,
};
