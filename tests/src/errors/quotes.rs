//! `message_in`, and messages that never expect what they found.

use descant::{ErrorKind, grammar};

use crate::support::message;

grammar! {
    #[contextual]
    #[allow(shadowed)]
    parser Tags;
    skip r"\s+";
    token ID = r"[a-z]+";
    token INT = r"[0-9]+";

    pub tag = "{%" ("endif" | "in" ID) "%}";
    pub order = "say" ID | "M" INT;
}

grammar! {
    parser Fields;
    skip r"\s+";
    #[label("a name")]
    token NAME = r"[a-z]+";
    #[allow(unused)] token STRING = r"'[^']*'";
    #[contextual] token "message";

    pub item = "message" NAME ";";
    pub checked = NAME { Err::<(), _>("two\nlines")?; };
}

macro_rules! message_in {
    ($parser:expr, $text:expr) => {
        $parser.parse($text).unwrap_err().message_in($text).to_string()
    };
}

#[test]
fn the_whole_word_is_quoted_with_its_suggestion() {
    assert_eq!(message_in!(Tags::tag(), "{% endfor %}"), r#"expected "endif" or "in", found `endfor`"#);
    assert_eq!(
        message_in!(Tags::tag(), "{% ednif %}"),
        r#"expected "endif" or "in", found `ednif`; did you mean `endif`?"#
    );
    assert_eq!(message_in!(Fields::item(), "message a b"), r#"expected ";", found `b`"#);
}

#[test]
fn what_its_name_says_best_is_not_quoted() {
    assert_eq!(message_in!(Fields::item(), "message ;"), r#"expected a name, found ";""#);
    assert_eq!(message_in!(Fields::item(), "message €"), "expected a name, found the character '€'");
    assert_eq!(message_in!(Fields::item(), "message"), "expected a name, found end of input");
    assert_eq!(message_in!(Fields::item(), "message 'a"), "expected a name, found an unclosed STRING");
}

#[test]
fn the_message_is_one_short_and_harmless_line() {
    let found = |text: &str| message_in!(Fields::item(), text).split_once("found ").unwrap().1.to_owned();
    assert_eq!(found(&"x".repeat(1000)), format!("`{}...`", "x".repeat(32)));
    assert_eq!(found("'a\nb'"), "`'a...`");
    assert_eq!(found("'\u{1b}[2J\t\u{202e}'"), r"`'\u{1b}[2J\t\u{202e}'`");
    assert_eq!(message_in!(Fields::checked(), "a"), r"two\nlines");
}

#[test]
fn another_text_than_the_parsed_one_does_no_harm() {
    let error = Fields::item().parse("message a\n\n b").unwrap_err();
    for text in [&b""[..], b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF", "€€€€€€€".as_bytes()]
    {
        assert!(error.message_in(text).to_string().starts_with(r#"expected ";", found "#));
        assert_eq!(error.fix(text), None);
    }
}

#[test]
fn a_contextual_keyword_is_called_by_its_word() {
    assert_eq!(message(Fields::item().parse("message a message")), r#"1:11: expected ";", found "message""#);
}

#[test]
fn a_keyword_that_runs_into_a_word_asks_for_a_blank() {
    let error = Tags::order().parse("M1").unwrap_err();
    assert_eq!(error.to_string(), r#"1:1: expected a blank after "M", or "say", found a longer word"#);
    assert_eq!(
        error.message_in("M1").to_string().split(';').next().unwrap(),
        r#"expected a blank after "M", or "say", found `M1`"#
    );
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, (0..1).into()));
    assert!(error.expected().eq([r#""say""#, r#""M""#]));
}

#[test]
fn without_skips_it_asks_for_the_end_of_the_word() {
    grammar! {
        parser G;
        #[contextual] token "to";
        pub start = "to" "!";
    }
    assert_eq!(message_in!(G::start(), "today"), r#"expected the word to end after "to", found `today`"#);
}

#[test]
fn a_scannerless_keyword_that_runs_into_a_word_is_blamed_at_its_start() {
    grammar! {
        #[scannerless]
        #[allow(shadowed)]
        parser G;
        skip " ";
        pub twice = "ab"? "ab";
        pub ended = "ba"? ";";
        pub shorter = "aab" | "a"?;
    }
    grammar! {
        #[scannerless]
        parser Gaps;
        skip " ";
        pub start = "say" size;
        #[no_skip] size = r"[a-z]" "!";
    }
    assert_eq!(message(G::twice().parse("abab")), r#"1:1: expected a blank after "ab", found a longer word"#);
    assert_eq!(message(G::ended().parse("baa")), r#"1:1: expected a blank after "ba", or ";", found a longer word"#);
    assert!(message(G::shorter().parse("aaba")).starts_with(r#"1:1: expected a blank after "aab""#));
    assert_eq!(message(Gaps::start().parse("saya!")), r#"1:1: expected a blank after "say", found a longer word"#);
}

#[test]
fn closers_and_terminators_come_first_in_a_list_that_is_cut_short() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        e = #[left(1)] e ("+" | "-" | "*" | "/" | "%" | "<" | ">" | "==" | "!=" | "&" | "|" | "^") e | ID;
        pub start = "{{" e "}}" | "do" e ";" | ";" "!" | "}}" "!";
    }
    assert!(message(G::start().parse("{{ a b }}")).starts_with(r#"1:6: expected "}}", "+", "#));
    assert!(message(G::start().parse("do a b;")).starts_with(r#"1:6: expected ";", "+", "#));
}
