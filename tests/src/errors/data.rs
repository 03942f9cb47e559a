//! Errors as data: kinds, positions and exact expected sets.

use std::panic::{RefUnwindSafe, UnwindSafe};

use descant::{Error, ErrorKind, grammar};

use crate::support::{assert_fails, failure};

grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token INT = r"[0-9]+";
    token STR = r"'[^']*'";

    pub stmt = "show" name ";" | "[" name "]";
    name = ID tail;
    tail = "!" | ();

    pub pairs = (ID "=" INT)+;
    pub lines = (ID ";")*;
    pub strings = STR+ % ",";
    pub trailing = "[" INT* %% "," "]" "!"? ";"*;
}

#[test]
fn each_kind_has_its_span() {
    assert_eq!(failure(G::pairs().parse("a = bcd ")), (ErrorKind::UnexpectedToken, 4..7));
    assert_eq!(failure(G::pairs().parse("a =  ")), (ErrorKind::UnexpectedEnd, 5..5));
    assert_eq!(failure(G::pairs().parse("")), (ErrorKind::UnexpectedEnd, 0..0));
    assert_eq!(failure(G::strings().parse("'a',€")), (ErrorKind::InvalidToken, 4..7));
}

#[test]
fn expected_is_not_the_whole_follow_set() {
    assert_fails(G::stmt().parse("[ a"), 3, "! ]");
    assert_fails(G::stmt().parse("show a ]"), 7, "! ;");
    assert_fails(G::stmt().parse("show a ! ]"), 9, ";");
}

#[test]
fn expected_holds_every_choice_declined_since_the_last_token() {
    assert_fails(G::pairs().parse("a = 1 2 b = 3"), 6, "ID $");
    assert_fails(G::trailing().parse("[,"), 1, "INT ]");
    assert_fails(G::trailing().parse("[1 2"), 3, ", ]");
    assert_fails(G::trailing().parse("[1,,"), 3, "INT ]");
    assert_fails(G::trailing().parse("[] ]"), 3, "! ; $");
    assert_fails(G::trailing().parse("[];!"), 3, "; $");
    assert_fails(G::trailing().parse("[]€"), 2, "! ; $");
}

#[test]
fn an_entry_rule_expects_the_end_only_as_the_entry() {
    grammar! {
        parser G;
        pub list = "(" list* ")" "!"?;
    }
    assert_fails(G::list().parse("())"), 2, "! $");
    assert_fails(G::list().parse("(()"), 3, "! ( )");
}

#[test]
fn columns_count_characters() {
    let error = G::strings().parse("'é日😀' 'x'").unwrap_err();
    assert_eq!((error.span().start, error.line(), error.column()), (12, 1, 7));
}

#[test]
fn every_kind_of_line_end_counts_once() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["a;", "b;", "", "c d;"].join(end);
        let error = G::lines().parse(&text).unwrap_err();
        assert_eq!((error.line(), error.column()), (4, 3), "{end:?}");
        assert_eq!(error.span().line_column(&text), (4, 3));
    }
}

#[test]
fn errors_are_equal_by_kind_span_and_expected_tokens() {
    assert_eq!(G::pairs().parse("a b"), G::pairs().parse("c 1"));
    assert_ne!(G::pairs().parse("a b"), G::pairs().parse("a bb"));
    assert_ne!(G::pairs().parse("a b"), G::pairs().parse("a ?"));
    assert_ne!(G::pairs().parse("a b"), G::lines().parse("a b"));
}

#[test]
fn an_error_outlives_its_input_and_crosses_threads() {
    fn boxed(error: impl std::error::Error + Send + Sync + UnwindSafe + RefUnwindSafe + 'static) -> String {
        format!("{error:?}")
    }
    let error: Error = G::pairs().parse(&String::from("a b")).unwrap_err();
    assert_eq!(boxed(error), r#"1:3: expected "=", found ID"#);
}

#[test]
fn expected_is_exact_past_128_tokens() {
    macro_rules! wide {
        ($($first:literal)*; $($second:literal)*) => {
            grammar! {
                parser Wide;
                pub start = early? "-" late? "." | "!" (early | late);
                early = $(| $first)*;
                late = $(| $second)*;
            }
        };
    }
    wide! {
        'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j' 'k' 'l' 'm' 'n' 'o' 'p' 'q' 'r' 's' 't' 'u' 'v' 'w' 'x' 'y' 'z'
        'A' 'B' 'C' 'D' 'E' 'F' 'G' 'H' 'I' 'J' 'K' 'L' 'M' 'N' 'O' 'P' 'Q' 'R' 'S' 'T' 'U' 'V' 'W' 'X' 'Y' 'Z'
        'α' 'β' 'γ' 'δ' 'ε' 'ζ' 'η' 'θ' 'ι' 'κ' 'λ' 'μ' 'ν' 'ξ' 'ο' 'π' 'ρ' 'σ' 'τ' 'υ' 'φ' 'χ' 'ψ' 'ω'
        'Α' 'Β' 'Γ' 'Δ' 'Ε' 'Ζ' 'Η' 'Θ' 'Ι' 'Κ' 'Λ' 'Μ' 'Ν' 'Ξ' 'Ο' 'Π' 'Ρ' 'Σ' 'Τ' 'Υ' 'Φ' 'Χ' 'Ψ' 'Ω'
        'а' 'б' 'в' 'г' 'д' 'е' 'ж' 'з' 'и' 'й' 'к' 'л' 'м' 'н' 'о' 'п' 'р' 'с' 'т' 'у' 'ф' 'х' 'ц' 'ч' 'ш' 'щ';
        '0' '1' '2' '3' '4'
    }
    assert_eq!(Wide::start().parse("щ-4."), Ok(()));
    assert_fails(Wide::start().parse("-a"), 1, "0 1 2 3 4 .");
    assert_eq!(Wide::start().parse("!").unwrap_err().expected().count(), 131);
}

#[test]
fn an_error_is_small_enough_to_be_part_of_another() {
    assert!(size_of::<descant::Error>() <= 88, "{}", size_of::<descant::Error>());
}
