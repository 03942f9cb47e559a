//! Which texts have a reading, and which reading the parser takes.

use descant::grammar;

use crate::support::assert_fails;

#[test]
fn a_token_does_not_hide_a_literal_that_has_the_reading() {
    grammar! {
        #[scannerless] parser G;
        token ID = r"[a-z]+";
        token FILL = r".";
        pub column: (Option<&'input str>, Option<&'input str>) = name:(ID "$")? x:"x"? { (name, x) };
        pub align: (Option<Option<&'input str>>, bool) = fill:(FILL? "<")? plus:"+"? { (fill, plus.is_some()) };
    }
    assert_eq!(G::column().parse("x$"), Ok((Some("x"), None)));
    assert_eq!(G::column().parse("x"), Ok((None, Some("x"))));
    assert_eq!(G::column().parse("x$x"), Ok((Some("x"), Some("x"))));

    assert_eq!(G::align().parse("<"), Ok((Some(None), false)));
    assert_eq!(G::align().parse("<<"), Ok((Some(Some("<")), false)));
    assert_eq!(G::align().parse("+<"), Ok((Some(Some("+")), false)));
    assert_eq!(G::align().parse("<+"), Ok((Some(None), true)));
    assert_eq!(G::align().parse("+"), Ok((None, true)));
}

#[test]
fn no_word_is_reserved() {
    grammar! {
        #[scannerless] parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub s: (bool, &'input str) = export:"export"? name:ID "=" { (export.is_some(), name) };
    }
    assert_eq!(G::s().parse("export="), Ok((false, "export")));
    assert_eq!(G::s().parse("export a="), Ok((true, "a")));
    assert_eq!(G::s().parse("exports="), Ok((false, "exports")));
}

#[test]
fn the_token_that_ends_later_wins_if_it_has_a_reading() {
    grammar! {
        #[scannerless] parser G;
        token ID = r"[a-z]+";
        pub s: u8 = ID+ % "-" { 1 } | "no-bok" { 2 };
    }
    assert_eq!(G::s().parse("no-bok"), Ok(2));
    assert_eq!(G::s().parse("no-bokmal"), Ok(1));
}

#[test]
fn a_token_takes_its_longest_match_and_a_keyword_ends_its_word() {
    grammar! {
        #[scannerless] #[allow(shadowed)] parser G;
        skip " ";
        token ID = r"[a-z]+";
        token INT = r"[0-9]+";
        pub code: (&'input str, &'input str) = "M" INT ("0" | "1") INT;
        pub step: (&'input str, &'input str) = "move" ID ID;
    }
    assert_eq!(G::code().parse("M1 05"), Ok(("1", "5")));
    assert_fails(G::code().parse("M105"), 4, "0 1");
    assert_eq!(G::step().parse("move a b"), Ok(("a", "b")));
    assert_fails(G::step().parse("move ab"), 7, "ID");
    assert!(G::step().parse("movea b").is_err());
}

#[test]
fn prefer_beats_a_longer_token() {
    grammar! {
        #[scannerless] parser G;
        token INT = r"[0-9]+";
        pub s: Option<&'input str> = (#[prefer] "0")? INT?;
    }
    assert_eq!(G::s().parse("05"), Ok(Some("5")));
    assert_eq!(G::s().parse("50"), Ok(Some("50")));
}

#[test]
fn a_priority_loses_no_input() {
    grammar! {
        #[scannerless] parser G;
        token NAME = r"[A-Z][A-Z0-9]*";
        #[priority(1)] token CELL = r"[A-Z]+[0-9]+";
        pub s: &'static str = NAME "(" ")" { "call" } | CELL { "cell" } | NAME { "name" };
    }
    assert_eq!(["LOG10()", "LOG10", "LOG10X"].map(|text| G::s().parse(text).unwrap()), ["call", "cell", "name"]);
}

#[test]
fn prefer_loses_no_input() {
    grammar! {
        #[scannerless] parser G;
        token OCTET = r"[0-9]|[1-9][0-9]|1[0-9]{2}|2[0-4][0-9]|25[0-5]";
        token NAME = r"[a-z0-9.]+";
        pub host: &'static str = #[prefer] OCTET*[4] % "." { "address" } | NAME { "name" };
    }
    assert_eq!(
        ["1.2.3.4", "1.2.3.4.x", "1.2.3.256"].map(|it| G::host().parse(it).unwrap()),
        ["address", "name", "name"]
    );
}

#[test]
fn an_error_stands_where_the_furthest_branch_fails() {
    grammar! {
        #[scannerless] #[allow(shadowed)] parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub s = ID+ "<" ID "@" ID ">" | ID "@" ID;
    }
    assert_fails(G::s().parse("jo <a@b"), 7, ">");
    assert_fails(G::s().parse("jo >"), 3, "ID < @");
}

#[test]
fn a_move_of_chess_needs_no_guard() {
    grammar! {
        #[scannerless] parser Chess;
        token PIECE = r"[KQRBN]";
        token FILE = r"[a-h]";
        token RANK = r"[1-8]";
        pub turn: (Option<&'input str>, &'input str) =
            | PIECE from:FILE? RANK? "x"? to:FILE RANK  { (from, to) }
            | from:(FILE "x")? to:FILE RANK             { (from, to) };
    }
    assert_eq!(Chess::turn().parse("Nf3"), Ok((None, "f")));
    assert_eq!(Chess::turn().parse("Ng1xf3"), Ok((Some("g"), "f")));
    assert_eq!(Chess::turn().parse("exd5"), Ok((Some("e"), "d")));
    assert_fails(Chess::turn().parse("Ngf"), 3, "RANK");
}

#[test]
fn a_guard_takes_or_removes_its_branch() {
    grammar! {
        #[scannerless] parser G;
        token ID = r"[a-z]+";
        pub s: u8 = #[when(next!() == "one")] ID { 1 } | #[peek(ID "!")] ID "!"? { 2 } | ID "!"? { 3 };
    }
    assert_eq!(["one", "two!", "two"].map(|text| G::s().parse(text).unwrap()), [1, 2, 3]);
}

/// The cure of the ui test `literal_loses_later`.
#[test]
fn an_unless_lets_a_later_literal_win_over_a_long_pattern() {
    grammar! {
        #[scannerless] parser G;
        token LINE = r"[^\n]+";
        token KEY = r"[A-Za-z-]+";
        pub message: (Vec<&'input str>, Option<(&'input str, &'input str)>) =
            _:LINE (#[unless("\n" KEY (": " | " #") LINE)] "\n" LINE)* ("\n" KEY (": " | " #") LINE)?;
    }
    assert_eq!(G::message().parse("fix\nsee: "), Ok((vec!["see: "], None)));
    assert_eq!(G::message().parse("fix\nsee: below"), Ok((vec![], Some(("see", "below")))));
    assert_eq!(G::message().parse("fix\na b: c\nRefs #1"), Ok((vec!["a b: c"], Some(("Refs", "1")))));
}

#[test]
fn only_a_literal_that_ends_in_two_cased_letters_must_end_its_word() {
    grammar! {
        #[scannerless] parser G;
        skip " ";
        token N = r"[0-9]+";
        token ID = r"[a-zé_]+";
        pub time = (N ("min" | "s"))+;
        pub say = ("say" | "dé" | "M") ID;
    }
    assert_eq!(G::time().parse("1min30s"), Ok(()));
    let accepted = ["saying", "say_", "sayé", "déa", "Ma"].map(|text| G::say().parse(text).is_ok());
    assert_eq!(accepted, [false, false, false, false, true]);
}

#[test]
fn the_first_prefer_wins_and_a_literal_that_minds_case_wins_a_draw() {
    grammar! {
        #[scannerless] parser G;
        pub letter: u8 = r"[a-z]" { 0 } | #[prefer] r"[a-c]" { 1 } | #[prefer] r"[a-f]" { 2 };
        pub word: u8 = "ab"i { 1 } | "ab" { 2 };
    }
    assert_eq!(["a", "e", "x"].map(|text| G::letter().parse(text).unwrap()), [1, 2, 0]);
    assert_eq!(["Ab", "ab"].map(|text| G::word().parse(text).unwrap()), [1, 2]);
}

#[test]
fn next_is_the_longest_first_token_and_a_failed_block_ends_the_parse() {
    grammar! {
        #[scannerless] parser G;
        pub guarded: u8 = #[when(next!() == "abc")] ("a" | "abc" | "ab") r"[a-z]*!" { 1 } | r"[a-z]*!" { 2 };
        pub failing = #[prefer] "a" { Err::<(), _>("no")?; } | r"[a-z]";
    }
    assert_eq!(["abcd!", "abd!"].map(|text| G::guarded().parse(text).unwrap()), [1, 2]);
    assert_eq!(G::failing().parse("a").unwrap_err().to_string(), "1:1: no");
}

#[test]
fn a_peek_does_not_commit_to_a_branch_that_the_text_rules_out_but_an_unless_does() {
    grammar! {
        #[scannerless] parser G;
        token CHAR = r"[^\]]";
        pub open: bool = "[" not:#[peek("!")] "!"? CHAR+ "]" { not.is_some() };
        pub strict = "[" ("!" | #[unless("!")] ()) CHAR+ "]";
    }
    assert_eq!(["[!]", "[!a]"].map(|text| G::open().parse(text).unwrap()), [false, true]);
    assert_eq!(["[!]", "[!a]"].map(|text| G::strict().parse(text).is_ok()), [false, true]);
}
