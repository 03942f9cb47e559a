//! Real grammars, each with one guard taken out, are told of a cure that has passed its trial.

use descant_twins::samples::grammars_in;

use super::{help, messages};

#[test]
fn each_guard_of_lua_and_sql_has_a_cure_in_its_place() {
    let mut checked = 0;
    for text in grammars_in(&["examples/lua", "examples/sql"]).iter().map(ToString::to_string) {
        for (start, end) in [("# [peek", ")]"), ("# [prefer", "]")] {
            for (at, _) in text.match_indices(start) {
                let without = format!("{}{}", &text[..at], text[at..].split_once(end).unwrap().1);
                let errors = messages(descant_compiler::compile(without.parse().unwrap()));
                assert!(!help(&errors[0]).contains("you may have to"), "{}", errors[0]);
                checked += 1;
            }
        }
    }
    assert!(checked > 0);
}
