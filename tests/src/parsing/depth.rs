//! Limits on recursion: no input overflows the stack, and flat input has no limit.

use std::hint::black_box;

use descant::{Error, ErrorKind, grammar};

use crate::support::message;

grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub tree = "[" tree* "]" | INT;

    pub sum = product+ % "+";
    product = atom+ % "*";
    atom = "(" sum ")" | INT;

    pub expr =
        | #[left(1)] expr "+" expr
        | #[right(2)] expr "^" expr
        | #[prefix(3)] "-" expr
        | #[postfix(4)] expr "!"
        | #[postfix(4)] expr "[" expr "]"
        | INT;

    pub tail = INT tail | ();
    pub last: &'input str = "," last | INT;
    pub length: usize = INT n:length { n + 1 } | () { 0 };

    pub ping = "a" pong | ();
    pong = "b" ping;

    pub generic = nest<INT>;
    nest<T> = "(" nest<T> ")" | T;
}

fn nested(open: &str, levels: usize, close: &str) -> String {
    format!("{}1{}", open.repeat(levels), close.repeat(levels))
}

fn is_too_deep<T>(result: Result<T, Error>) -> bool {
    result.is_err_and(|error| error.kind() == ErrorKind::TooDeep)
}

/// Runs `test` with the stack that Rust gives a new thread by default, whatever the environment says.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_default_is_256_levels_however_many_rules_lie_between() {
    assert_eq!(G::tree().parse(&nested("[", 256, "]")), Ok(()));
    assert!(is_too_deep(G::tree().parse(&nested("[", 257, "]"))));
    assert_eq!(G::sum().parse(&nested("(", 256, ")")), Ok(()));
    assert!(is_too_deep(G::sum().parse(&nested("(", 257, ")"))));
}

#[test]
fn max_depth_moves_the_limit_both_ways() {
    assert_eq!(G::sum().max_depth(0).parse("1 + 2 * 3"), Ok(()));
    assert_eq!(G::sum().max_depth(2).parse("((1)) + ((2) * (3))"), Ok(()));
    assert!(is_too_deep(G::sum().max_depth(2).parse("(((1)))")));
    assert_eq!(G::tree().max_depth(400).parse(&nested("[", 400, "]")), Ok(()));
}

#[test]
fn the_error_names_the_rule_and_the_place() {
    assert_eq!(message(G::tree().max_depth(1).parse("[\n [ 1 ]]")), "2:4: `tree` is nested too deeply");
}

#[test]
fn every_kind_of_nesting_ends_in_too_deep() {
    on_a_small_stack(|| {
        let cases = [
            (G::tree as fn() -> _, "["),
            (G::sum, "("),
            (G::expr, "-"),
            (G::expr, "1^"),
            (G::expr, "1["),
            (G::expr, "1+-1^1["),
            (G::generic, "("),
        ]
        .map(|(parser, unit)| (parser, unit, &*unit.repeat(100_000).leak()));
        for (parser, unit, text) in cases {
            assert!(is_too_deep(parser().parse(text)), "{unit}");
            assert!(is_too_deep(parser().parse_prefix(text)), "{unit}");
            assert!(is_too_deep(parser().max_depth(usize::MAX).parse(text)), "{unit}");
            let recovered = parser().max_depth(usize::MAX).parse_recovering(text);
            assert!(recovered.errors.iter().map(Error::kind).eq([ErrorKind::TooDeep]), "{unit}");
        }
    });
}

#[test]
fn the_stack_limit_stops_large_frames_before_the_depth_limit() {
    grammar! {
        parser Heavy;
        pub nest: u8 = "(" buffer:{ black_box([1_u8; 16_384]) } n:nest ")" { black_box(&buffer)[0] + n / 2 } | "1" { 0 };
    }
    on_a_small_stack(|| {
        assert_eq!(Heavy::nest().parse(&nested("(", 4, ")")), Ok(1));
        assert!(is_too_deep(Heavy::nest().parse(&nested("(", 200, ")"))));
        assert!(is_too_deep(Heavy::nest().max_stack(32_768).parse(&nested("(", 4, ")"))));
    });
}

#[test]
fn a_larger_stack_allows_deeper_input() {
    let parse = || G::tree().max_depth(usize::MAX).max_stack(60 << 20).parse(&nested("[", 50_000, "]"));
    assert_eq!(std::thread::Builder::new().stack_size(64 << 20).spawn(parse).unwrap().join().unwrap(), Ok(()));
    assert_eq!(G::tree().max_stack(usize::MAX).parse("[[1]]"), Ok(()));
}

#[test]
fn flat_input_of_any_length_passes() {
    on_a_small_stack(|| {
        assert_eq!(G::tree().parse(&format!("[{}]", "1 ".repeat(1_000_000))), Ok(()));
        assert_eq!(G::tree().max_depth(2).parse(&format!("[{}]", "[1]".repeat(50_000))), Ok(()));
        assert_eq!(G::expr().max_depth(1).parse(&format!("1{}", "+1![1]".repeat(50_000))), Ok(()));
        assert_eq!(G::tree().parse(&format!("{}1", " ".repeat(1_000_000))), Ok(()));
    });
}

#[test]
fn a_rule_that_ends_in_itself_is_a_loop() {
    on_a_small_stack(|| {
        assert_eq!(G::tail().max_depth(0).parse(&"1 ".repeat(100_000)), Ok(()));
        assert_eq!(G::last().max_depth(0).parse(&nested(",", 100_000, "")), Ok("1"));
    });
}

#[test]
fn other_calls_at_the_end_of_a_rule_use_levels() {
    assert_eq!(G::length().parse(&"1 ".repeat(256)), Ok(256));
    assert!(is_too_deep(G::length().parse(&"1 ".repeat(257))));
    assert_eq!(G::ping().parse(&"ab".repeat(256)), Ok(()));
    assert!(is_too_deep(G::ping().parse(&"ab".repeat(257))));
}
