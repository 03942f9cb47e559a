//! What a false guard does: it withdraws its contextual tokens, and it leaves an error that helps.

use descant::grammar;

use crate::support::{assert_fails, message};

#[test]
fn a_false_when_withdraws_a_pattern() {
    grammar! {
        #[allow(unused)]
        parser G(is_on: bool);
        skip r"\s+";
        token ID = r"[a-z]+";
        pub start: u8 = _:ID (#[when(is_on)] _:r"/[^/]+/" { 1 } | "/" _:ID "/" _:ID { 2 });
        pub leaving: bool = _:ID path:#[when(is_on)] r"/[^/]+/"? "/" _:ID "/" { path.is_some() };
    }
    assert_eq!(G::start(false).parse("a / b / c"), Ok(2));
    assert_eq!(G::start(true).parse("a / b /"), Ok(1));
    assert_eq!(G::leaving(false).parse("a /b/"), Ok(false));
    assert_eq!(G::leaving(true).parse("a /b/ /c/"), Ok(true));
}

#[test]
fn a_false_when_withdraws_a_contextual_literal() {
    grammar! {
        #[allow(unused)]
        parser G;
        #[contextual]
        token "-";
        pub class: Vec<(&'input str, Option<&'input str>)> =
            "[" (r"[^\]]" (#[when(!rest!().starts_with("-]"))] "-" r"[^\]]")?)+ "]";
    }
    assert_eq!(G::class().parse("[a-]"), Ok(vec![("a", None), ("-", None)]));
    assert_eq!(G::class().parse("[a-z_-]"), Ok(vec![("a", Some("z")), ("_", None), ("-", None)]));
}

#[test]
fn a_false_peek_withdraws_a_contextual_keyword() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual]
        token "type";
        pub start: bool = #[peek("type" ID)] "type" ID { true } | ID "=" ID { false };
    }
    assert_eq!(G::start().parse("type a"), Ok(true));
    assert_eq!(G::start().parse("type = a"), Ok(false));
}

#[test]
fn a_withdrawn_token_gives_way_to_a_skip() {
    grammar! {
        #[allow(unused)]
        parser G(keeps_notes: bool);
        skip r"#[a-z]*";
        pub start: Option<&'input str> = "(" #[when(keeps_notes)] r"#[a-z]*"? ")";
    }
    assert_eq!(G::start(true).parse("(#note)"), Ok(Some("#note")));
    assert_eq!(G::start(false).parse("(#note)"), Ok(None));
}

#[test]
fn the_error_stands_where_the_peek_failed() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        pub block = (#[peek("<" "if")] "<" "if" ID block "<" "end")*;
        pub furthest = #[peek("(" ID ")")] "(" ID ")" | #[peek("(" ")")] "(" ")" | ID;
    }
    assert_fails(G::block().parse("< iff"), 2, "if");
    assert!(!message(G::block().parse("< iff")).contains("not allowed"));
    assert_fails(G::block().parse("< if a < iff"), 9, "if end");
    assert_fails(G::furthest().parse("( a b"), 4, ")");
    assert_fails(G::furthest().parse("( <"), 2, "ID )");
}

#[test]
fn after_a_false_when_the_error_lists_what_else_could_come() {
    grammar! {
        parser G(is_on: bool);
        skip r"\s+";
        token ID = r"[a-z]+";
        pub empty = ID (";" | #[when(is_on)] ()) ID;
        pub token = ID (";" | #[when(is_on)] ID);
    }
    for parse in [|is_on| G::empty(is_on).parse("a b"), |is_on| G::token(is_on).parse("a b")] {
        assert_eq!(parse(true), Ok(()));
        assert_fails(parse(false), 2, "; ID");
        let message = message(parse(false));
        assert!(message.contains(r#"expected ";""#), "{message}");
    }
}

#[test]
fn a_token_is_withdrawn_if_the_caller_could_take_it_only_without_the_skip_before_it() {
    grammar! {
        #[allow(unused)]
        parser G(is_on: bool);
        skip r"[ #]";
        #[contextual]
        token "#";
        #[no_skip]
        pub start = word "#"?;
        word = "a" #[when(is_on)] "#"?;
    }
    assert_eq!(G::start(false).parse("a #"), Ok(()));
}

#[test]
fn a_span_starts_after_the_skip_that_took_a_withdrawn_token() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip r"#+";
        pub start: Vec<&'input str> = inner:item+ { [inner, vec![text!()]].concat() };
        item: &'input str = #[when(false)] r"#+"? "a" { text!() };
    }
    assert_eq!(G::start().parse("##a#a"), Ok(vec!["a", "a", "a#a"]));
}

#[test]
fn an_operator_is_withdrawn_unless_this_caller_can_take_its_token() {
    grammar! {
        #[allow(unused)]
        parser G;
        token N = r"[0-9]";
        pub e: String =
            | #[left(1)] a:e "+" b:e { format!("({a}+{b})") }
            | #[left(2)] a:e "*" b:e { format!("({a}*{b})") }
            | #[postfix(0)] #[when(false)] a:e _:r"\*[0-9]" { a }
            | "<" e _:r"\*[0-9]"
            | n:N { n.to_owned() };
    }
    assert_eq!(G::e().parse("1+2*3").as_deref(), Ok("(1+(2*3))"));
    assert_eq!(G::e().parse("<1+2*3").as_deref(), Ok("(1+2)"));
}

#[test]
fn a_token_is_not_withdrawn_for_the_skip_before_a_no_skip_rule() {
    grammar! {
        #[allow(unused)]
        #[contextual]
        parser G;
        skip " ";
        #[no_skip]
        pub start = () #[peek("-" ">")] ("-" ">")? "-" "!";
    }
    assert_eq!(G::start().parse(" -!"), Ok(()));
}

#[test]
fn an_error_at_a_peek_is_incomplete_if_the_text_read_again_could_go_on() {
    grammar! {
        #[allow(unused)]
        #[contextual]
        parser G;
        skip " ";
        pub short = "(" #[peek(r" " "a")] (r" " r" "? "a")? "b";
    }
    assert!(G::short().parse("(   ").unwrap_err().is_incomplete());
    assert_eq!(G::short().parse("(   b"), Ok(()));
}

#[test]
fn a_rule_minds_the_gap_that_takes_a_withdrawn_token() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip " ";
        pub outer: bool = inner "b";
        #[no_skip]
        inner: bool = "a" (#[when(false)] _:r" " { true } | #[when(true)] "b" { true } | () { false });
    }
    assert_eq!(G::outer().parse("a b"), Ok(false));
}
