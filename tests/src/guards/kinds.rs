//! `prefer`, `peek` and `when`: conflicts that are settled on purpose.

use std::collections::HashSet;

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure, message};

#[test]
fn prefer_gives_else_to_the_nearest_if() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip " ";
        pub before: String = "x" { "x".into() } | "if" a:before b:#[prefer] ("else" before)? { show(&a, b) };
        pub inside: String = "x" { "x".into() } | "if" a:inside b:(#[prefer] "else" inside)? { show(&a, b) };
        pub in_rule: String = "x" { "x".into() } | "if" a:in_rule b:otherwise { show(&a, b) };
        otherwise: Option<String> = () { None } | #[prefer] "else" b:in_rule { Some(b) };
    }
    fn show(then: &str, otherwise: Option<String>) -> String {
        format!("({then} {})", otherwise.as_deref().unwrap_or("-"))
    }
    for parser in [G::before, G::inside, G::in_rule] {
        assert_eq!(parser().parse("if if x else x").unwrap(), "((x x) -)");
        assert_eq!(parser().parse("if if x else x else x").unwrap(), "((x x) x)");
    }
}

#[test]
fn prefer_takes_only_the_tokens_that_predict_its_branch() {
    grammar! {
        parser G;
        pub start: u8 = ("a" | "b") { 1 } | #[prefer] ("b" | "c") { 2 };
        pub stop: u8 = (#[prefer] () { 1 } | ("a" | "b") { 2 }) "a";
    }
    assert_eq!(["a", "b", "c"].map(|text| G::start().parse(text).unwrap()), [1, 2, 2]);
    assert_eq!(G::stop().parse("a"), Ok(1));
    assert_eq!(G::stop().parse("ba"), Ok(2));
}

#[test]
fn peek_looks_at_tokens_choices_and_the_end() {
    grammar! {
        parser G;
        skip r"\s+";
        skip r"#[^\n]*";
        token ID = r"[a-z]+";
        pub start: &'static str =
            | #[peek(ID ":" ":")] ID ":" ":" ID { "path" }
            | ID ID* { "words" }
            | #[peek(ID ("=" | ":"))] ID ("=" | ":") ID { "pair" }
            | #[peek(ID $)] ID { "alone" };
    }
    for (text, kind) in
        [("a : : b", "path"), ("a : b", "pair"), ("a # c\n = b", "pair"), ("a ", "alone"), ("a b", "words")]
    {
        assert_eq!(G::start().parse(text), Ok(kind), "{text}");
    }
}

#[test]
fn an_invalid_token_makes_peek_false() {
    grammar! {
        parser G(log: &mut Vec<&'static str>);
        token ID = r"[a-z]+";
        pub start = #[peek(ID "=")] { log.push("pair") } ID "=" | { log.push("call") } ID "(";
    }
    let mut log = Vec::new();
    assert_eq!(failure(G::start(&mut log).parse("a?")), (ErrorKind::InvalidToken, 1..2));
    assert!(!log.contains(&"pair"));
}

#[test]
fn a_guard_on_a_repetition_or_list_speaks_for_going_on() {
    grammar! {
        parser G;
        token ID = r"[a-z]+";
        pub repeated: Vec<&'input str> = _:ID #[peek("." ID)] ("." ID)* "." "*";
        pub list: Vec<&'input str> = #[peek("." ID)] ID+ % "." "." "*";
        pub at_least_one: (Vec<&'input str>, &'input str) = #[peek(ID ",")] (ID ",")+ ID;
    }
    assert_eq!(G::repeated().parse("a.b.c.*"), Ok(vec!["b", "c"]));
    assert_eq!(G::list().parse("a.b.*"), Ok(vec!["a", "b"]));
    assert_eq!(G::list().parse("a.*"), Ok(vec!["a"]));
    assert_eq!(G::at_least_one().parse("a,b,c"), Ok((vec!["a", "b"], "c")));
}

#[test]
fn peek_can_start_with_a_contextual_token() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual]
        token "type";
        pub start: bool = #[peek("type" ID)] "type" ID { true } | ("type" | ID) "=" ID { false };
    }
    assert_eq!(G::start().parse("type type"), Ok(true));
    assert_eq!(G::start().parse("type = type"), Ok(false));
}

#[test]
fn when_sees_the_state_and_the_next_token() {
    grammar! {
        parser G(types: &mut HashSet<&'input str>);
        skip " ";
        token ID = r"[a-z]+";
        pub file: Vec<&'static str> = (statement ";")*;
        statement: &'static str =
            | "typedef" name:ID { types.insert(name); "typedef" }
            | ID "*" ID { "product" }
            | #[when(types.contains(next!()))] ID "*" ID { "pointer" };
    }
    assert_eq!(
        G::file(&mut HashSet::new()).parse("a * b; typedef a; a * b;"),
        Ok(vec!["product", "typedef", "pointer"])
    );
}

#[test]
fn when_sees_earlier_bindings_and_the_rest_of_the_input() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub element: &'input str = "<" open:ID ">" (#[when(next!() == open)] ID | "/") { open };
        pub tight: bool = "!" (#[when(rest!().starts_with("a("))] ID "(" { true } | ID "(" { false });
        pub at_end: bool = #[when(next!().is_empty() && rest!().is_empty())] () { true } | ID? { false };
    }
    assert_eq!(G::element().parse("<b> b"), Ok("b"));
    assert_eq!(G::tight().parse("!  a("), Ok(true));
    assert_eq!(G::tight().parse("!  a ("), Ok(false));
    assert_eq!(G::at_end().parse("  "), Ok(true));
    assert_eq!(message(G::element().parse("<b> i")), r#"1:5: ID is not allowed here; expected "/""#);
}

#[test]
fn guarded_branches_are_tried_in_written_order() {
    grammar! {
        parser G(first: bool, second: bool);
        pub start: u8 = "a" { 0 } | #[when(first)] "a" { 1 } | #[when(second)] "a" { 2 };
    }
    let taken = [(true, true), (false, true), (false, false)].map(|(a, b)| G::start(a, b).parse("a").unwrap());
    assert_eq!(taken, [1, 2, 0]);
}

#[test]
fn with_no_branch_left_the_token_is_unexpected_and_guards_count_as_true() {
    grammar! {
        parser G(modern: bool);
        pub start = "(" (#[when(modern)] "a" | "b") #[when(modern)] "c"? ")";
    }
    assert_eq!(G::start(true).parse("(ac)"), Ok(()));
    assert_eq!(failure(G::start(false).parse("(a)")), (ErrorKind::UnexpectedToken, 1..2));
    assert_fails(G::start(false).parse("(a)"), 1, "a b");
    assert_fails(G::start(false).parse("(bc)"), 2, "c )");
}

#[test]
fn a_refused_token_is_left_to_the_caller() {
    grammar! {
        parser G;
        token N: usize = r"[0-9]";
        pub records: Vec<Vec<usize>> = record*;
        record: Vec<usize> = mut left:N #[when(left > 0)] (n:N { left -= 1; n })*;
    }
    assert_eq!(G::records().parse("278019"), Ok(vec![vec![7, 8], vec![], vec![9]]));
}

#[test]
fn what_a_false_peek_wanted_is_expected_where_it_stopped() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub start = #[peek(ID "=")] ID "=" ID | #[peek(ID "(" "*")] ID "(" "*" ")" | ID "(" ")";
    }
    let expected = |text| G::start().parse(text).unwrap_err().expected().collect::<Vec<_>>().join(" ");
    assert_eq!(expected("a b"), r#""=" "(""#);
    assert_eq!(expected("a ( b"), r#""*" ")""#);
    assert_eq!(expected("a ( ) b"), "$");
}
