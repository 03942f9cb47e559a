//! Input that is not finished, and parts of a text.

use descant::grammar;

grammar! {
    parser Let;
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token ID = r"[a-z]+";
    token INT = r"[0-9]+";
    token STRING = r"'[^']*'";
    pub statement = "let" ID "=" expr ";";
    expr = #[left(1)] expr "&&" expr | #[left(2)] expr "/" expr | #[prefix(3)] "*" expr | "(" expr ")" | INT | STRING;
}

#[test]
fn an_error_is_incomplete_if_more_text_could_mend_it() {
    for text in ["", "le", "let x = (1 /", "let x = 'abc", "let x = 1 /* note", "let x = 1 &", "let x = 1; /"] {
        assert!(Let::statement().parse(text).unwrap_err().is_incomplete(), "{text}");
    }
    for text in ["lx", "let x = 1 @", "let 'abc", "let x = 1 )", "let x = 1 & ", "let 5"] {
        assert!(!Let::statement().parse(text).unwrap_err().is_incomplete(), "{text}");
    }
}

#[test]
fn a_partial_parse_asks_for_no_byte_that_it_does_not_need() {
    grammar! {
        parser G;
        skip " ";
        token N: u32 = r"[0-9]+(e[0-9]+)?";
        pub line: u32 = N "\r\n";
        pub number: u32 = N;
        pub list: Vec<u32> = N+ % "->";
    }
    assert_eq!(G::line().parse_partial("12\r"), Ok(None));
    assert_eq!(G::line().parse_partial("12\r\n"), Ok(Some((12, ""))));
    assert_eq!(G::line().parse_partial("12\r\n "), Ok(Some((12, " "))));
    assert_eq!(["12", "12e"].map(|text| G::number().parse_partial(text)), [Ok(None), Ok(None)]);
    assert_eq!(G::number().parse_partial("12 "), Ok(Some((12, " "))));
    assert_eq!(["1 ", "1 -", "1->"].map(|text| G::list().parse_partial(text)), [Ok(None), Ok(None), Ok(None)]);
    assert_eq!(G::list().parse_partial("1->2 3"), Ok(Some((vec![1, 2], " 3"))));
    assert!(G::line().parse_partial("99999999999 ").is_err());
}

#[test]
fn a_range_keeps_the_places_of_the_whole_text() {
    let text = "junk\n  let x = (1;\njunk";
    let error = Let::statement().within(5..18).parse(text).unwrap_err();
    assert_eq!((error.line(), error.column(), &text[error.span()]), (2, 13, ";"));
    assert_eq!(error.opened_at().map(|span| span.start), Some(15));
    assert_eq!(Let::statement().within(2..14).parse_prefix("..let x = 1; more"), Ok(((), " m")));
}

#[test]
#[should_panic(expected = "cannot be sliced")]
fn a_bad_range_panics() {
    _ = Let::statement().within(1..2).parse("é");
}

#[cfg(debug_assertions)]
#[path = "../../../examples/resp/decoder.rs"]
mod resp;

#[cfg(debug_assertions)]
#[test]
fn a_large_value_in_small_pieces_takes_linear_time() {
    let [small, large] = [1000, 9000].map(|size| {
        let (message, mut decoder) = (format!("*1\r\n${size}\r\n{}\r\n", "x".repeat(size)), resp::Decoder::default());
        descant::__private::steps::take();
        for byte in message.bytes() {
            assert_eq!(decoder.next_command().unwrap(), None);
            decoder.feed(&[byte]);
        }
        assert_eq!(decoder.next_command().unwrap().unwrap()[0].len(), size);
        descant::__private::steps::take()
    });
    assert!(small > 0 && large <= small * 10, "{small} steps grew to {large}");
}

#[test]
fn within_takes_every_kind_of_range_and_a_span() {
    grammar! {
        parser G;
        pub word: &'input str = r"[a-z]+";
    }
    let word = |handle: descant::Parser<_, _>| handle.parse("abcd").unwrap();
    assert_eq!(
        [word(G::word().within(1..)), word(G::word().within(..2)), word(G::word().within(..))],
        ["bcd", "ab", "abcd"]
    );
    assert_eq!([word(G::word().within(1..=2)), word(G::word().within(descant::Span::from(1..3)))], ["bc", "bc"]);
    for start in [5, usize::MAX] {
        assert!(std::panic::catch_unwind(|| G::word().within(start..).parse("abcd").is_ok()).is_err());
        assert!(std::panic::catch_unwind(|| G::word().within(..=start).parse("abcd").is_ok()).is_err());
    }
}

#[test]
fn a_peek_waits_while_the_token_that_stopped_it_could_become_a_skip() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip r"#+";
        token "#";
        pub start: bool = #[peek("a" "b")] "a" "b" { true } | "a" { false };
    }
    assert_eq!(G::start().parse_partial("a#"), Ok(None));
    assert_eq!(G::start().parse_partial("a##b"), Ok(Some((true, ""))));
}

#[test]
fn a_part_of_a_byte_order_mark_is_incomplete() {
    grammar! {
        #[input(bytes)]
        #[skip_bom]
        parser G;
        pub start = "a";
    }
    let marked = "\u{feff}a".as_bytes();
    for length in 0..marked.len() {
        assert_eq!(G::start().parse_partial(&marked[..length]), Ok(None), "{length}");
    }
    assert!(!G::start().parse(b"\xEF\xBA").unwrap_err().is_incomplete());
}

#[test]
fn a_peek_over_rules_waits_while_its_sign_could_grow_into_that_of_another_branch() {
    grammar! {
        #[contextual]
        parser G;
        skip " ";
        token NAME = r"[a-z]+";
        pub start: u8 = #[peek(path "=")] path "=" { 1 } | path ("==" | "=:=") { 2 };
        pub sum = #[peek(path "=")] path "=" NAME | path "=:=";
        path = NAME+ % ".";
    }
    let value = |text| G::start().parse_partial(text).unwrap().map(|(value, _)| value);
    assert_eq!(["a.b =", "a.b =:"].map(value), [None, None]);
    assert_eq!(["a.b = c", "a.b =:c", "a.b == c", "a.b =:= c"].map(value), [1, 1, 2, 2].map(Some));
    assert_eq!(["a.b =:", "a.b =:c"].map(|text| G::sum().parse(text).unwrap_err().is_incomplete()), [true, false]);
}

#[test]
fn a_count_of_zero_does_not_end_the_wait_of_an_earlier_choice() {
    grammar! {
        #[allow(unused)] parser G;
        pub line[n: usize] = ":" #[prefer] "ab"* "ab"*[n];
    }
    for start in [":", ":a", ":ab"] {
        assert_eq!(G::line(0).parse_partial(start), Ok(None), "{start}");
    }
    assert_eq!(G::line(0).parse_partial(":ab;"), Ok(Some(((), ";"))));
}
