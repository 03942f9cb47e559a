//! An unclosed comment or string is blamed on its opener, even if the opener's first sign is a token.

use descant::{Error, ErrorKind, grammar};

grammar! {
    #[allow(shadowed)]
    parser Sums;
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    skip r"(?s)<!--.*?-->";
    token INT = r"[0-9]+";

    pub sum = INT+ % ("/" | "*" | "<");
    pub pointers = ("*"* INT)+ % "/";
    pub lines = line*;
    #[recover]
    line = sum ";";
}

#[track_caller]
fn unclosed_at<T: std::fmt::Debug>(result: Result<T, Error>) -> Option<usize> {
    let error = result.unwrap_err();
    error.to_string().contains("found an unclosed").then_some(error.span().start)
}

#[test]
fn the_error_stands_on_the_opener_and_expects_what_could_come_there() {
    let error = Sums::sum().parse("8 /* half\n/ 2").unwrap_err();
    assert_eq!(error.to_string(), r#"1:3: expected "/", "*", "<" or end of input, found an unclosed comment"#);
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::InvalidToken, true));
    assert_eq!(error.fix("8 /* half\n/ 2"), None);
}

#[test]
fn it_does_so_for_lazy_patterns_and_where_the_token_cannot_stand() {
    assert_eq!(unclosed_at(Sums::sum().parse("8 <!-- a --> / 2 <!-- b")), Some(17));
    assert_eq!(unclosed_at(Sums::sum().parse("/* 8")), Some(0));
    assert_eq!(unclosed_at(Sums::sum().parse("8 /* 8 *")), Some(2));
}

#[test]
fn sound_input_stays_sound_and_other_errors_stay_where_they_are() {
    assert_eq!(Sums::pointers().parse("8/*2"), Ok(()));
    assert_eq!(unclosed_at(Sums::pointers().parse("8/*2/3 4")), Some(1));
    for text in ["8 /", "8 <!-", "8 8 /* a", "8 /* a */ 8"] {
        assert_eq!(unclosed_at(Sums::sum().parse(text)), None, "{text}");
    }
}

#[test]
fn a_comment_is_blamed_only_where_it_could_stand() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip NOTE = r"(?s)/\*.*?\*/";
        skip BLANK = " ";
        token PATH = r"/[^/]+/";
        pub with_notes = "a" (PATH | "/" "b");
        #[skip(BLANK)]
        pub with_blanks = "a" (PATH | "/" "b");
        #[no_skip]
        pub bare = "a" (PATH | "/" "b");
    }
    assert_eq!(unclosed_at(G::with_notes().parse("a/*x")), Some(1));
    assert_eq!([G::with_blanks().parse("a/*x"), G::bare().parse("a/*x")].map(unclosed_at), [None; 2]);
}

#[test]
fn a_string_that_rules_read_is_an_open_bracket() {
    grammar! {
        parser G;
        #[contextual] token TEXT = r"[^'$]+";
        #[contextual] token END = r"'{3,5}";
        pub long = "=" string;
        string = "'''" TEXT? END;
        pub short = "'" (TEXT | "$")* "'" ";";
    }
    let opened_at = |result: Result<(), Error>| result.unwrap_err().opened_at().map(|span| span.start);
    assert_eq!(opened_at(G::long().parse("='''a\nb")), Some(1));
    assert_eq!(["'a$", "'a'"].map(|text| opened_at(G::short().parse(text))), [Some(0), None]);
}

#[test]
fn recovery_reports_it_once() {
    let errors = Sums::lines().parse_recovering("1 1; 2 /* a; b; 3 3; c").errors;
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [2, 7]);
}

#[test]
fn strings_count_too_up_to_the_end_of_their_line() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        token STRING = r#"b?"[^"\n]*"|"{3}[^"]*"{3}"#;
        token CHARS = r"'[^'\n]*'";
        pub values = (NAME | STRING | CHARS | "'" NAME)+ % ",";
    }
    assert_eq!(unclosed_at(G::values().parse("a, \"\"\"b\nc")), Some(3));
    assert_eq!(unclosed_at(G::values().parse("a, b\"c\n, d")), Some(3));
    assert_eq!(unclosed_at(G::values().parse("a, 'b c\n, d")), Some(3));
    assert_eq!(unclosed_at(G::values().parse("a, 'b\n, c d")), None);
}

#[test]
fn a_comment_counts_if_a_shorter_skip_matches_its_start() {
    grammar! {
        #[allow(shadowed)]
        parser Long;
        skip r"\s+|--[^\n]*";
        skip r"(?s)--\[\[.*?\]\]";
        pub start = "x"*;
    }
    grammar! {
        #[allow(shadowed)]
        parser Row;
        skip r"(\s|/\*[^*]*\*/)+";
        pub start = "x"+ % "/";
    }
    assert_eq!(unclosed_at(Long::start().parse("x --[[ a\nb")), Some(2));
    assert_eq!(unclosed_at(Row::start().parse("x /* a */ /* b")), Some(10));
}

#[test]
fn a_token_that_holds_the_whole_opener_is_no_comment() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip r" |/\*[^*]*\*/";
        pub start = "rm" r"/[a-z*.]+" ";";
    }
    assert_eq!(unclosed_at(G::start().parse("rm /*.rs rm")), None);
}

#[test]
fn a_scannerless_grammar_blames_the_opener_too() {
    grammar! {
        #[scannerless]
        #[allow(shadowed)]
        parser G;
        skip r" +";
        skip r"(?s)/\*.*?\*/";
        pub sum = r"[0-9]+"+ % ("/" | "*");
    }
    assert_eq!(unclosed_at(G::sum().parse("8 /* half / 2")), Some(2));
}
