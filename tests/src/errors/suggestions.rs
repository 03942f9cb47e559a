//! The literal that a misspelt word is close to.

use descant::grammar;

grammar! {
    parser Words;
    skip " ";
    #[allow(unused)]
    token NAME = r"[a-zA-Zöß]+";
    pub start = "(" ("if" | "true" | "function" | "functor" | "größe" | "x" | "=>") ")" | "false";
}

fn suggestion(text: &str) -> Option<&'static str> {
    Words::start().parse(text).unwrap_err().suggestion(text)
}

#[test]
fn a_character_may_be_missing_extra_wrong_or_swapped_and_case_is_free() {
    for text in ["(tru", "(truee)", "( trve )", "(ture", "(TRUE", "(Ture"] {
        assert_eq!(suggestion(text), Some("true"), "{text}");
    }
    assert_eq!(["(fi", "(fucntoin", "(GRÖßE"].map(suggestion), [Some("if"), Some("function"), Some("größe")]);
}

#[test]
fn the_closest_literal_wins_and_then_the_first() {
    assert_eq!(["(functer", "(functon"].map(suggestion), [Some("functor"), Some("function")]);
}

#[test]
fn nothing_is_suggested_that_is_far_off_or_not_acceptable() {
    for text in ["(tree_top", "(trxx", "(y", "(i", "(=", "(@true", "(a function", "(flase", "(", ""] {
        assert_eq!(suggestion(text), None, "{text}");
    }
}

#[test]
fn any_text_may_be_handed_in() {
    let error = Words::start().parse("(ture").unwrap_err();
    for text in [&b""[..], b"(", b"(\xff", "é".as_bytes(), "(t".repeat(1000).as_bytes(), "t".repeat(1000).as_bytes()] {
        assert_eq!(error.suggestion(text), None);
    }
}

#[test]
fn a_literal_may_hold_punctuation() {
    grammar! {
        #[input(bytes)]
        parser G;
        pub start = ("Content-Length:" | "--verbose" | "GET ") r"[0-9]+";
    }
    let suggestion = |text: &[u8]| G::start().parse(text).unwrap_err().suggestion(text);
    assert_eq!(suggestion(b"Content-Lenght:12\xff"), Some("Content-Length:"));
    assert_eq!(suggestion(b"-verbose"), Some("--verbose"));
    assert_eq!(suggestion(b"GTE 1"), Some("GET "));
}

#[test]
fn a_literal_that_a_guard_refuses_is_not_suggested() {
    grammar! {
        parser G(is_modern: bool);
        pub start = #[when(is_modern)] "async" | "static";
    }
    assert_eq!(G::start(false).parse("async").unwrap_err().suggestion("async"), None);
    assert_eq!(G::start(true).parse("asinc").unwrap_err().suggestion("asinc"), Some("async"));
}

#[test]
fn the_tokens_of_your_own_lexer_are_suggested_by_their_names() {
    grammar! {
        #[input(tokens(u8))]
        parser G;
        token "while" = 1;
        pub start = "while";
    }
    assert_eq!(G::start().parse([(Ok::<_, ()>(2), 1..6)]).unwrap_err().suggestion(" whiel"), Some("while"));
}

#[test]
fn a_bracket_may_be_closed_in_a_group_or_in_another_rule() {
    grammar! {
        parser G;
        pub start = "{" ("a" "}" | "}") | "[" "a" tail | "(" ("a" ")" | ")" "b") | "<" start ">";
        tail = "]" | "," "a" tail;
    }
    let opened_at = |text| G::start().parse(text).unwrap_err().opened_at().map(|span| span.start);
    assert_eq!(["{a", "<{", "<[a,a", "<{a}", "(a"].map(opened_at), [Some(0), Some(1), Some(1), Some(0), None]);
}

#[test]
fn a_token_that_cannot_stand_at_the_error_is_not_called_incomplete() {
    grammar! {
        parser G;
        token YEAR = r"[0-9]{4}";
        token MONTH = r"[0-9]{2}";
        pub start = YEAR "-" MONTH;
    }
    let message = |text| G::start().parse(text).unwrap_err().to_string();
    assert_eq!(message("1996-123"), "1:8: expected end of input, found the character '3'");
    assert_eq!(message("1996-1"), "1:6: expected MONTH, found an incomplete MONTH");
}
