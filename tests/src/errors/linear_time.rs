//! Time stays linear where the input is wrong: in finding what to report, and in recovery.

#![cfg(debug_assertions)]

use descant::__private::steps;
use descant::{Error, grammar};

/// Asserts that `head`, copies of `unit` and `tail` take steps in proportion to the copies. `parse` gives the errors,
/// of which there must be some.
#[track_caller]
fn assert_linear([head, unit, tail]: [&str; 3], parse: impl Fn(&str) -> Vec<Error>) {
    let [small, large] = [100, 1000].map(|copies| {
        steps::take();
        assert!(!parse(&format!("{head}{}{tail}", unit.repeat(copies))).is_empty(), "no error for {unit:?}");
        steps::take()
    });
    assert!(small > 0, "no steps were counted");
    assert!(large <= small * 13, "{head:?} {unit:?} {tail:?}: {small} steps grew to {large}");
}

grammar! {
    #[allow(unused)]
    parser Continued;
    skip r"[ \t]";
    skip r"[ \t]*\\\n";
    token ID = r"[a-z]+";

    pub words = ID*;
    pub peeking = (#[peek(ID "=")] ID "=" ID | ID)*;
    pub lines = line*;
    #[recover]
    line = ID ";";
}

#[test]
fn skips_that_read_far_before_an_error() {
    for text in [["", " ", "@"], ["a", " \t", "="], ["a =", " ", ""]] {
        assert_linear(text, |text| Vec::from_iter(Continued::words().parse(text).err()));
        assert_linear(text, |text| Vec::from_iter(Continued::peeking().parse(text).err()));
    }
    assert_linear(["a", " ", "@"], |text| Vec::from_iter(Continued::lines().parse_prefix(text).err()));
}

#[test]
fn skips_that_read_far_in_recovery() {
    for text in [["", " ", "a"], ["", " ", "@"], ["a", " ", "a;"], ["@", " ", "@ a;"], ["a; = ", "\t", "= a;"]] {
        assert_linear(text, |text| Continued::lines().parse_recovering(text).errors);
    }
}

#[test]
fn many_errors_at_a_contextual_token_that_never_closes() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip r"\s+";
        pub lines = line*;
        #[recover]
        line = "include" r"<[^>]*>" ";";
    }
    for unit in ["include <a;\n", "include <", "include <a; include;"] {
        assert_linear(["", unit, ""], |text| G::lines().parse_recovering(text).errors);
    }
}

#[test]
fn many_errors_at_a_comment_that_never_closes() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        pub lines = line*;
        #[recover]
        line = "let" (#[peek("x" "=")] "x" "=" | "x") ";";
    }
    for unit in ["let /* ;\n", "let x /* ;\n", "/* let x;"] {
        assert_linear(["", unit, ""], |text| G::lines().parse_recovering(text).errors);
    }
}

#[test]
fn many_errors_where_a_contextual_token_matches_what_is_otherwise_skipped() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip r"[ \n]";
        token INT = r"[0-9]+";
        pub lines = line*;
        #[recover]
        line = r"[^=\n]+" "=" INT;
    }
    for unit in ["\n ", "\na", " \n\n", "=\n "] {
        assert_linear(["a", unit, ""], |text| G::lines().parse_recovering(text).errors);
    }
}

#[test]
fn a_false_guard_withdraws_a_long_token_again_and_again() {
    grammar! {
        #[allow(unused)]
        parser G(is_on: bool);
        pub by_when = (#[when(is_on)] r"a+" | "a")* ";";
        pub by_peek = (#[peek(r"a+" "=")] r"a+" "=" | "a")* ";";
    }
    assert_linear(["", "a", ""], |text| Vec::from_iter(G::by_when(false).parse(text).err()));
    assert_linear(["", "a", ""], |text| Vec::from_iter(G::by_peek(false).parse(text).err()));
}

#[test]
fn a_tree_of_skips_that_recovery_passes_one_at_a_time() {
    grammar! {
        #[tree] #[contextual] #[allow(unused)] parser G;
        skip r"[ \n]";
        skip r"[ \t]*_\n";
        #[no_skip] pub start = ")" item*;
        #[recover] item = "*" "." " ";
    }
    assert_linear([")*=", " ", "@"], |text| {
        _ = G::start().complete(text, text.len());
        _ = G::start().parse_tree(text);
        G::start().parse_recovering(text).errors
    });
}

#[test]
fn a_scan_that_reads_past_a_gap_which_is_passed_from_each_of_its_blanks() {
    grammar! {
        #[contextual] #[allow(unused)] parser G;
        skip " ";
        skip r"[ a]*_";
        #[no_skip] pub recovering = ")" item*;
        #[recover] item = "*" "." " ";
        #[no_skip] pub peeking = ")" (#[peek(last)] last | " ")*;
        last = " " "x";
    }
    for tail in ["@".to_owned(), "a".repeat(100)] {
        assert_linear([")*=", " ", &tail], |text| G::recovering().parse_recovering(text).errors);
        assert_linear([")", " ", &tail], |text| Vec::from_iter(G::peeking().parse(text).err()));
    }
}

#[test]
fn errors_after_an_opener_that_is_never_closed() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        token TAG = r"<[^>\n]*>";

        pub lines = line*;
        #[recover]
        line = (r"[0-9]" | TAG)+ % ("/" | "*" | "<") ";";
    }
    // A tag is no string, so its errors stay where they are.
    for text in [["1 /* ", "1 1;", ""], ["", "1 /* 1;", ""], ["", "1 < 1 1;", ""], ["", "1 < 1 1;\n", ""]] {
        assert_linear(text, |text| G::lines().parse_recovering(text).errors);
    }
}
