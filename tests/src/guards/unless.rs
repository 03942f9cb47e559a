//! `#[unless(...)]`: a guard that holds where a `peek` would not.

use descant::grammar;

#[test]
fn it_ends_a_loop_before_a_closer_of_several_tokens() {
    grammar! {
        parser G;
        pub comment: &'input str = "<" body ("-" "-" ">");
        body: &'input str = (#[unless("-" "-" ">")] ("-" | ">" | "x"))*;
    }
    assert_eq!(G::comment().parse("<x->--x--->"), Ok("x->--x-"));
    assert_eq!(G::comment().parse("<-->"), Ok(""));
    assert!(G::comment().parse("<x--").unwrap_err().is_incomplete());
    assert_eq!(G::comment().parse_partial("<x--"), Ok(None));
}

#[test]
fn it_reserves_no_word() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub line: (Vec<&'input str>, &'input str) = (#[unless("end" | other_end)] ID)* ID;
        other_end = "stop" | "halt" "now";
        pub name: &'input str = ID;
    }
    assert_eq!(G::line().parse("a ending halt end"), Ok((vec!["a", "ending", "halt"], "end")));
    assert_eq!(G::line().parse("a stop"), Ok((vec!["a"], "stop")));
    assert_eq!(G::line().parse("a halt now").unwrap_err().column(), 8);
    for word in ["end", "stop", "halt", "now"] {
        assert_eq!(G::name().parse(word), Ok(word));
    }
}

#[test]
fn an_error_does_not_ask_for_what_it_rules_out() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub s = #[unless(ID "=" "!")] ID "=" ID | ID ":" | "(" "!";
    }
    let error = G::s().parse("a = (").unwrap_err();
    assert_eq!((error.column(), Vec::from_iter(error.expected())), (5, vec!["ID"]));
}

#[test]
fn it_stands_beside_other_guards_on_operators_and_in_peeks() {
    grammar! {
        parser G;
        skip " ";
        token N: i32 = r"[0-9]+";
        pub tag: i32 = "{" sum "%" "}";
        sum: i32 = N | #[left(1)] #[unless("%" "}")] a:sum "%" b:sum { a % b };
        pub pick[on: bool]: u8 = #[peek(N N)] #[unless(N N N)] #[when(on)] N+ { 1 } | N+ { 2 };
        pub nested: u8 = #[peek(sum "%" "}")] sum "%" "}" { 1 } | sum "{" { 2 };
    }
    assert_eq!(G::tag().parse("{ 7 % 4 %}"), Ok(3));
    let picks = [(true, "1"), (true, "1 1"), (false, "1 1"), (true, "1 1 1")].map(|(on, text)| G::pick(on).parse(text));
    assert_eq!(picks, [Ok(2), Ok(1), Ok(2), Ok(2)]);
    assert_eq!(["1 % 1 %}", "1 % 1 {"].map(|text| G::nested().parse(text)), [Ok(1), Ok(2)]);
}

#[test]
fn it_works_without_a_scanner() {
    grammar! {
        #[scannerless] parser G;
        pub section: &'input str = "<![CDATA[" text "]]>";
        text: &'input str = (#[unless("]]>")] _:r"(?s).")*;
    }
    assert_eq!(G::section().parse("<![CDATA[a]]b]]]>"), Ok("a]]b]"));
    assert!(G::section().parse("<![CDATA[a]]>]]>").is_err());
}

#[test]
fn it_works_on_the_tokens_of_another_lexer() {
    grammar! {
        #[input(tokens(char))] parser G;
        token "a" = 'a';
        token "b" = 'b';
        pub s: usize = all:(#[unless("a" "b")] "a")* "a" "b" { all.len() };
    }
    assert_eq!(G::s().parse("aaab".char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1))), Ok(2));
}

#[test]
fn at_the_end_of_a_peek_it_sees_a_token_that_the_peek_does_not_want() {
    grammar! {
        #[allow(unused)] parser G;
        skip BLANK = " ";
        #[skip()] pub dots = (#[peek(dot)] dot)*;
        #[skip(BLANK)] dot = "." (#[unless("." $)] () | ",");
    }
    for text in ["..", ". ."] {
        assert_eq!(G::dots().parse_prefix(text), Ok(((), text)));
    }
}

#[test]
fn a_rule_that_only_it_uses_asks_no_word_to_end() {
    grammar! {
        #[allow(unused)] #[contextual] parser G;
        skip BLANK = " ";
        token NAME = r"[a-z]+";
        #[skip()] pub entry = #[unless(numbered)] prefix NAME | prefix;
        #[skip(BLANK)] prefix = "," "ab";
        numbered = prefix NAME "0";
    }
    assert_eq!(G::entry().parse(",abc"), Ok(()));
}
