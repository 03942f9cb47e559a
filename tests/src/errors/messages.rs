//! Errors as words: labels, invalid tokens, and a length that the input cannot inflate.

use descant::grammar;

use crate::support::{assert_fails, message};

grammar! {
    parser Plain;
    skip r"[ \n]+";
    skip r"/\*[^*]*\*/";
    token NUMBER = r"[0-9]+";
    token HEX = r"#[0-9a-f]{2}";
    token STRING = r#""([^"\\\n]|\\[n"])*""#;

    pub list = "[" value* % "," "]";
    pub value = NUMBER | HEX | STRING;
}

grammar! {
    parser Labelled;
    skip " ";
    #[label("a name")]
    token ID = r"[a-z]+";
    #[label("a string")]
    token STRING = r"'[^']*'";

    #[label("a statement")]
    pub statement = "let" ID "=" expr ";" | "return" expr? ";" | "say" "!"? (STRING | "nothing") | expr ";";
    #[label("an expression")]
    expr = #[left(1)] expr "+" expr | #[prefix(2)] "-" expr | "(" expr ")" | ID | STRING;
}

/// The end of the message for `text` as a value.
#[track_caller]
fn found(text: &str) -> String {
    message(Plain::value().parse(text)).split_once(", found ").unwrap().1.to_owned()
}

#[test]
fn a_message_has_the_position_the_expected_tokens_and_the_found_one() {
    assert_eq!(message(Plain::list().parse("[1, 2 3]")), r#"1:7: expected "," or "]", found NUMBER"#);
    assert_eq!(message(Plain::list().parse("[1,\n")), "2:1: expected NUMBER, HEX or STRING, found end of input");
    assert_eq!(message(Plain::list().parse("[]]")), r#"1:3: expected end of input, found "]""#);
}

#[test]
fn a_label_stands_for_a_token() {
    assert_eq!(message(Labelled::statement().parse("let 'a'")), "1:5: expected a name, found a string");
    assert!(message(Labelled::statement().parse("say 'a")).ends_with("found an unclosed string"));
}

#[test]
fn a_label_stands_for_the_first_tokens_of_a_rule() {
    let message = |text| message(Labelled::statement().parse(text));
    assert_eq!(message("let a = ;"), r#"1:9: expected an expression, found ";""#);
    assert_eq!(message("let a = b + -"), "1:14: expected an expression, found end of input");
    assert_eq!(message("return ="), r#"1:8: expected an expression or ";", found "=""#);
}

#[test]
fn only_the_outermost_label_is_named() {
    assert_eq!(message(Labelled::statement().parse("=")), r#"1:1: expected a statement, found "=""#);
}

#[test]
fn a_label_is_silent_once_its_rule_has_begun_and_where_it_is_not_called() {
    let message = |text| message(Labelled::statement().parse(text));
    assert_eq!(message("(a ;"), r#"1:4: expected "+" or ")", found ";""#);
    assert_eq!(message("say ! ;"), r#"1:7: expected a string or "nothing", found ";""#);
}

#[test]
fn labels_leave_the_expected_set_alone() {
    assert_fails(Labelled::statement().parse("return ="), 7, "- ( ID STRING ;");
}

#[test]
fn a_token_that_starts_well_is_named() {
    assert_eq!(found("\"abc"), "an unclosed STRING");
    assert_eq!(found("\"abc\n\""), "an unclosed STRING");
    assert_eq!(found("/* abc"), "an unclosed comment");
    assert_eq!(found("#f"), "an incomplete HEX");
    assert_eq!(found(r#""a\q""#), "an invalid STRING: it cannot go on with the character 'q'");
}

#[test]
fn what_cannot_be_seen_is_named_or_escaped() {
    assert_eq!(found("€"), "the character '€'");
    assert_eq!(found("\u{feff}"), "a byte order mark (U+FEFF)");
    assert_eq!(found("\u{1b}[2J"), r"the control character '\u{1b}'");
    assert_eq!(found("\0"), r"the control character '\0'");
    assert_eq!(found("\u{a0}"), r"the invisible character '\u{a0}'");
    assert_eq!(found("\u{202e}"), r"the invisible character '\u{202e}'");
    assert_eq!(found("\r"), "a line break");
}

#[test]
fn a_huge_token_or_line_makes_a_short_message() {
    let long = "1".repeat(100_000);
    for text in [format!("[1 {long}"), format!("[\"{long}"), format!("[{long}?"), "€".repeat(100_000)] {
        let message = message(Plain::list().parse(&text));
        assert!(message.len() < 100, "{message}");
    }
}

#[test]
fn a_long_list_of_tokens_is_cut_short() {
    grammar! {
        parser G;
        pub start = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l";
    }
    assert_eq!(
        message(G::start().parse("")),
        r#"1:1: expected "a", "b", "c", "d", "e", "f", "g", "h" or one of 4 others, found end of input"#
    );
}

#[test]
fn labels_work_on_generic_rules_and_on_rules_that_can_be_empty() {
    grammar! {
        parser G;
        pub start = "(" options list<"x">;
        #[label("options")]
        options = "a"? "b"?;
        #[label("a list")]
        list<T> = T+;
    }
    assert_eq!(message(G::start().parse("(")), "1:2: expected options or a list, found end of input");
    assert_eq!(message(G::start().parse("(a")), r#"1:3: expected a list or "b", found end of input"#);
}

#[test]
fn a_spoiled_token_is_one_that_can_stand_there() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        token D4 = r"[0-9]{4}";
        token D2 = r"[0-9]{2}";
        pub start = D4 "-" D2;
    }
    assert_eq!(
        message(G::start().parse("1996-1x")),
        "1:6: expected D2, found an invalid D2: it cannot go on with the character 'x'"
    );
}

#[test]
fn a_list_that_is_cut_short_names_the_needed_before_the_optional() {
    grammar! {
        parser G;
        token WIDTH = r"[1-9][0-9]*";
        token LETTER = r"[cdefgisux]";
        pub by_rules = ("%" flag* (WIDTH | "*")? ("." (WIDTH | "*"))? size? LETTER)*;
        flag = "-" | "+" | " " | "#" | "0" | "'";
        size = "hh" | "h" | "ll" | "l" | "j" | "z";
        pub in_a_row = "%" "!"? "$"? "&"? "/"? ":"? "="? "?"? "@"? "^"? "~"? ("A" | "B");
    }
    let by_rules = message(G::by_rules().parse("%q"));
    assert!(by_rules.starts_with("1:2: expected LETTER, ") && by_rules.contains("others"), "{by_rules}");
    let in_a_row = message(G::in_a_row().parse("%q"));
    assert!(in_a_row.starts_with(r#"1:2: expected "A", "B", "!", "#), "{in_a_row}");
}

#[test]
fn a_lone_carriage_return_is_named() {
    grammar! {
        parser G;
        #[label("a line break")]
        token NEWLINE = r"\r?\n";
        pub lines = "t"* % NEWLINE;
    }
    for text in ["t\rt", "t\r\rt", "t\r"] {
        let wanted = "1:2: expected a line break or end of input, found a lone carriage return";
        assert_eq!(message(G::lines().parse(text)), wanted);
    }
    assert_eq!(["\r1", "\r\n"].map(found), ["a lone carriage return", "a line break"]);
}
