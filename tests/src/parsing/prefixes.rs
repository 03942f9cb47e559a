//! `parse_prefix`: where it stops, and what it leaves.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure};

grammar! {
    parser G;
    skip r"\s+";
    skip r"/\*[^*]*\*/";
    token N: u8 = r"[0-9]+";

    pub sum: u8 = #[left(1)] a:sum "+" b:sum { a + b } | "(" sum ")" | N;
    pub numbers: Vec<u8> = N*;
    pub sign: bool = "+" { true } | () { false };
}

#[test]
fn the_rest_starts_right_after_the_last_token() {
    assert_eq!(G::sum().parse_prefix(" 1 + 2  3"), Ok((3, "  3")));
    assert_eq!(G::sum().parse_prefix("1) + 2"), Ok((1, ") + 2")));
    assert_eq!(G::sum().parse_prefix("1 "), Ok((1, " ")));
    assert_eq!(G::sum().parse_prefix("1"), Ok((1, "")));
}

#[test]
fn the_rest_need_not_be_tokens() {
    assert_eq!(G::sum().parse_prefix("1 € 2"), Ok((1, " € 2")));
    assert_eq!(G::sum().parse_prefix("1 /* open"), Ok((1, " /* open")));
    assert_eq!(G::sum().parse_prefix("1 999"), Ok((1, " 999")));
}

#[test]
fn an_empty_match_leaves_everything() {
    assert_eq!(G::numbers().parse_prefix("  + 1"), Ok((vec![], "  + 1")));
    assert_eq!(G::sign().parse_prefix(" 1"), Ok((false, " 1")));
    assert_eq!(G::sign().parse_prefix("?"), Ok((false, "?")));
}

#[test]
fn it_never_backs_up() {
    assert_eq!(failure(G::sum().parse_prefix("1 +")), (ErrorKind::UnexpectedEnd, 3..3));
    assert_fails(G::sum().parse_prefix("(1 2"), 3, "+ )");
}

#[test]
fn chaining_a_nonassoc_operator_is_still_an_error() {
    grammar! {
        parser G;
        pub e = #[nonassoc(1)] e "<" e | "x";
    }
    assert_eq!(G::e().parse_prefix("x<x x"), Ok(((), " x")));
    assert_eq!(failure(G::e().parse_prefix("x<x<x")), (ErrorKind::UnexpectedToken, 3..4));
}

#[test]
fn it_stops_at_a_gap_in_a_glued_rule() {
    grammar! {
        parser G;
        skip " ";
        #[no_skip]
        pub word: Vec<&'input str> = r"[a-z]"+;
    }
    assert_eq!(G::word().parse_prefix(" ab c"), Ok((vec!["a", "b"], " c")));
}
