//! A choice may read far ahead, again and again, and time is still linear.

#![cfg(debug_assertions)]

use descant::__private::steps;
use descant::grammar;

grammar! {
    #[scannerless] #[tree] parser G;
    pub s = (#[prefer] "a"* "b" "." | "a")* "!";
    pub lines = line*;
    #[recover]
    line = "a"* "b" ";" | "a"* "c" ";";
}

#[track_caller]
fn assert_linear(tail: &str, parse: impl Fn(&str) -> bool) {
    let [small, large] = [200, 2000].map(|length| {
        steps::take();
        assert!(parse(&("a".repeat(length) + tail)));
        steps::take()
    });
    assert!(small > 0 && large <= small * 13, "{small} steps grew to {large}");
}

#[test]
fn a_choice_that_reads_a_whole_run_in_each_round() {
    assert_linear("!", |text| G::s().parse(text).is_ok());
    assert_linear("b.!", |text| G::s().parse(text).is_ok());
    assert_linear("b!", |text| G::s().parse(text).is_err());
    assert_linear("", |text| G::s().parse_partial(text) == Ok(None));
}

#[test]
fn recovery_that_meets_such_a_choice_at_each_token() {
    assert_linear("?", |text| !G::lines().parse_recovering(text).errors.is_empty());
    assert_linear("?", |text| !G::lines().parse_tree(text).errors().is_empty());
}
