//! Time is linear in the input, also where plain longest match is quadratic. Only debug builds count steps.

#![cfg(debug_assertions)]

use std::cell::Cell;

use descant::__private::steps;
use descant::grammar;

/// Asserts that ten times as many copies of `unit` take about ten times the steps, where a quadratic parse takes a
/// hundred. `parse` says whether the result is the right one.
#[track_caller]
pub fn assert_linear(unit: &str, parse: impl Fn(&str) -> bool) {
    let [small, large] = [300, 3000].map(|copies| {
        steps::take();
        assert!(parse(&unit.repeat(copies)), "wrong result for {unit:?}");
        steps::take()
    });
    assert!(small > 0, "no steps were counted");
    assert!(large <= small * 12, "{unit:?}: {small} steps grew to {large}");
}

#[test]
fn a_comment_that_never_closes() {
    grammar! {
        parser G;
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token ID = r"[a-z]+";
        pub start = (ID | "/" | "*")*;
        pub peeking = (#[peek(ID "/" "*" "*")] ID "/" "*" "*" | ID | "/" | "*")*;
    }
    assert_linear("a/* ", |text| G::start().parse(text).is_ok());
    assert_linear("a/* ", |text| G::peeking().parse(text).is_ok());
}

#[test]
fn a_lazy_pattern_that_never_closes() {
    grammar! {
        parser G;
        skip r"(?s)/\*.*?\*/";
        #[allow(shadowed)]
        token TAG = r"(?s)<!--.*?-->";
        pub start = (TAG | "<" | "!" | "-" | "/" | "*" | "é")*;
    }
    for unit in ["<!--é", "/*é", "<!--/*é"] {
        assert_linear(unit, |text| G::start().parse(text).is_ok());
    }
}

#[test]
fn tokens_that_read_far_and_fall_back() {
    grammar! {
        parser G;
        token RUN = r"a+!";
        token CYCLE = r"(bbbbbbb)+!";
        token TAG = r"<[^>]*>";
        token WIDE = r"é\w*!";
        pub start = ("a" | "b" | "<" | "é" | RUN | CYCLE | TAG | WIDE)*;
    }
    for unit in ["a", "bb", "<", "é", "<éab"] {
        assert_linear(unit, |text| G::start().parse(text).is_ok());
    }
}

#[test]
fn remembered_scans_still_find_the_longest_match() {
    grammar! {
        parser G;
        token TRIPLES = r"(aaa)+!";
        pub start: (usize, &'input str) = singles:"a"* last:TRIPLES { (singles.len(), last) };
    }
    for length in 100..106 {
        let text = "a".repeat(length) + "!";
        assert_eq!(G::start().parse(&text), Ok((length % 3, &text[length % 3..])));
    }
}

#[test]
fn a_contextual_token_that_reads_far_and_fails() {
    grammar! {
        parser G;
        pub start = ("<" | r"<[^>]*>")*;
    }
    assert_linear("<", |text| G::start().parse(text).is_ok());
}

#[test]
fn a_long_global_match_that_loses_to_a_contextual_token() {
    grammar! {
        parser G;
        token INT = r"[0-9]+";
        pub digits = r"[0-9]"* ("=" INT)?;
    }
    assert_linear("1", |text| G::digits().parse(text).is_ok());
}

#[test]
fn a_long_skip_that_loses_to_an_opener() {
    fn nothing_more(_: &str, _: &str) -> Option<usize> {
        Some(0)
    }
    grammar! {
        parser G;
        skip r"#[^\n]*";
        #[extend(nothing_more)]
        token MARK = r"#!";
        pub start = MARK*;
    }
    assert_linear("#!", |text| G::start().parse(text).is_ok());
}

#[test]
fn peek_sees_a_long_token_that_is_then_read_in_pieces() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        token WORD = r"[a-z]+";
        pub start = (#[peek(r"[a-z]" "=")] r"[a-z]" "=" WORD | r"[a-z]")*;
    }
    assert_linear("a", |text| G::start().parse(text).is_ok());
}

#[test]
fn an_unclosed_extension_is_not_tried_again_and_again() {
    thread_local! {
        static READ: Cell<usize> = const { Cell::new(0) };
    }
    fn until_bracket(_: &str, rest: &str) -> Option<usize> {
        READ.set(READ.get() + rest.len());
        Some(rest.find(']')? + 1)
    }
    grammar! {
        parser G;
        #[extend(until_bracket)]
        skip r"\[";
        pub start = item*;
        #[recover(())]
        item = #[peek("a" "a")] "a" "a" | "a" ";";
    }
    assert_linear("a;a[", |text| {
        let errors = G::start().parse_recovering(text).errors;
        !errors.is_empty() && READ.take() < 10 * text.len()
    });
}

#[test]
fn the_positions_of_many_errors() {
    grammar! {
        parser G;
        skip r"\s+";
        token STRING = r"'[^']*!";
        pub start = item*;
        #[recover(())]
        item = "let" (STRING | "x") ";";
    }
    for unit in ["let;let x;\n", "let;let x; "] {
        assert_linear(unit, |text| G::start().parse_recovering(text).errors.len() == text.len() / unit.len());
    }
}

#[test]
fn many_invalid_tokens_that_each_read_far() {
    grammar! {
        parser G;
        skip " ";
        token TAG = r"<[^>]*>";
        pub start = item*;
        #[recover(())]
        item = "let" TAG? ";";
    }
    assert_linear("let <; let; ", |text| !G::start().parse_recovering(text).errors.is_empty());
}

#[test]
fn peek_passes_over_many_skips_at_each_of_which_a_token_reads_far() {
    grammar! {
        parser G;
        skip " ";
        token INDENTED = r" +!";
        pub start = #[peek("a" "b")] "a" "b" | "a" INDENTED?;
    }
    assert_linear(" ", |blanks| G::start().parse(&format!("a{blanks}")).is_ok());
}

#[test]
fn peek_passes_skips_that_the_parser_takes_as_tokens() {
    grammar! {
        parser One;
        skip " ";
        pub start = (#[peek(r"." "=" "=")] r"." "=" "=" | r".")*;
    }
    assert_linear(" ", |blanks| One::start().parse(blanks).is_ok());
    assert_linear(" ", |blanks| One::start().parse(&format!("{blanks}={blanks}x")).is_ok());

    grammar! {
        #[allow(shadowed)]
        parser OutOfStep;
        skip "   ";
        pub start = (#[peek(r" {4}" "=")] r" {4}" "=" | r" {4}")*;
    }
    assert_linear("    ", |blanks| OutOfStep::start().parse(blanks).is_ok());

    grammar! {
        #[allow(shadowed)]
        parser ReadsFar;
        skip " ";
        #[allow(unused)]
        token FAR = r" *x";
        pub start = (#[peek(r"." "=")] r"." "=" "=" | r".")*;
    }
    assert_linear(" ", |blanks| ReadsFar::start().parse(blanks).is_ok());
}

#[test]
fn a_kept_peek_gives_the_same_answer() {
    grammar! {
        parser G;
        skip "  ";
        pub start: Vec<bool> = (#[peek(r"[ a]" "=")] _:r"[ a]" "=" { true } | _:r"[ a]" _:r"!"? { false })*;
    }
    for pairs in 0..60 {
        let gap = "  ".repeat(pairs);
        assert_eq!(G::start().parse(&format!("a{gap}=a{gap}a{gap}a{gap}=")), Ok(vec![true, false, false, true]));
    }
}

#[test]
fn every_open_rule_peeks_at_one_place() {
    grammar! {
        parser G;
        skip " ";
        pub nest = "(" nest #[peek("!" "!")] ("!" "!")? | "x";
        pub start = nest "!" "?";
    }
    let input = |unit: &str| format!("{}x!{unit}?", "(".repeat(unit.len() / 15));
    assert_linear(" ", |blanks| G::start().parse(&input(blanks)).is_ok());
}

#[test]
fn a_hundred_scans_are_open_at_once() {
    grammar! {
        parser G;
        #[allow(unused)]
        token FAR = r"(a{100})*b";
        pub start = "a"*;
    }
    assert_linear(&"a".repeat(10), |text| G::start().parse(text).is_ok());
}

#[test]
fn a_global_token_that_beats_a_skip_and_then_loses() {
    grammar! {
        #[allow(unused)] parser G;
        skip "..";
        token RUN = r"[-.]+";
        #[contextual] token ".";
        pub s = "."* | "=" RUN;
    }
    assert_linear(".", |text| G::s().parse(&format!("{text}-")).is_err());
}
