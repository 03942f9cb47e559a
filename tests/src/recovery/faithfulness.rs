//! `parse_recovering` reads as `parse` does: it invents no error, and reports none twice.

use std::fmt::Debug;

use descant::{Error, Recovered, grammar};

#[track_caller]
fn assert_sound<T: Debug + PartialEq>(parsed: Result<T, Error>, recovered: Recovered<T>) {
    assert_eq!(recovered.errors, []);
    assert_eq!(recovered.value, Some(parsed.unwrap()));
}

#[test]
fn a_skip_may_follow_a_marked_rule_that_ends_a_no_skip_rule() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        pub paths: Vec<Vec<&'input str>> = path* % ",";
        #[no_skip]
        path: Vec<&'input str> = part+ % ".";
        pub runs: Vec<Vec<&'input str>> = run* % ",";
        #[no_skip]
        run: Vec<&'input str> = (part "."?)+;
        #[recover("?")]
        part: &'input str = ID;
    }
    for text in ["a.b , c", "a.b ", " a ,b.c\n, d "] {
        assert_sound(G::paths().parse(text), G::paths().parse_recovering(text));
        assert_sound(G::runs().parse(text), G::runs().parse_recovering(text));
    }
    assert_eq!(G::paths().parse_recovering("a.b , c").value, Some(vec![vec!["a", "b"], vec!["c"]]));
}

#[test]
fn a_skip_may_follow_a_marked_rule_that_is_empty() {
    grammar! {
        parser G;
        skip r"\s+";
        token INT = r"[0-9]+";
        #[no_skip]
        pub length: (&'input str, bool) = INT unit;
        pub lengths: Vec<(&'input str, bool)> = length* ";";
        #[recover(true)]
        unit: bool = px:"px"? { px.is_some() };
    }
    for text in ["4 ", " 4", "4px "] {
        assert_sound(G::length().parse(text), G::length().parse_recovering(text));
    }
    for text in ["4 ;", "4 5px 6 ; "] {
        assert_sound(G::lengths().parse(text), G::lengths().parse_recovering(text));
    }
}

#[test]
fn a_round_that_a_guard_refuses_is_not_broken() {
    grammar! {
        #[allow(unused)]
        parser G(is_on: bool);
        skip " ";
        token ID = r"[a-z]+";
        pub by_peek: usize = pairs:#[peek(ID "=")] pair* _:ID { pairs.len() };
        pub by_when: usize = paths:#[when(is_on)] path* "/" _:ID "/" { paths.len() };
        #[recover]
        pair = ID "=" ID;
        #[recover]
        path = r"/[a-z]+/";
    }
    assert_sound(G::by_peek(false).parse("a = b c"), G::by_peek(false).parse_recovering("a = b c"));
    assert_sound(G::by_when(false).parse("/a/"), G::by_when(false).parse_recovering("/a/"));
}

#[test]
fn an_error_behind_skips_is_reported_once() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip r"[ \n]";
        token INT = r"[0-9]+";
        pub lines = line*;
        #[recover]
        line = r"[^=\n]+" "=" INT;
    }
    assert_eq!(G::lines().parse_recovering("a\n \n \n ").errors, [G::lines().parse("a\n \n \n ").unwrap_err()]);
    for text in ["a\n \n \n b", "a=\n \n \n ", "a=1\nb\n \n \n=", "a\n \n =\n \n "] {
        let errors = G::lines().parse_recovering(text).errors;
        assert_eq!(errors.first(), G::lines().parse(text).err().as_ref(), "{text:?}");
        assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{text:?}: {errors:?}");
    }
}

#[test]
fn a_guard_that_holds_once_a_token_is_withdrawn_leaves_no_error() {
    grammar! {
        #[allow(unused)]
        parser G(is_on: bool);
        skip " ";
        pub start = #[peek($)] nothing | #[when(is_on)] r"[ a]+";
        #[recover]
        nothing = ();
    }
    assert_sound(G::start(false).parse("  "), G::start(false).parse_recovering("  "));
}
