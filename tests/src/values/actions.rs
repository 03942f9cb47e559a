//! Blocks: when they run, what they see, and how they fail.

use std::error::Error as _;
use std::num::ParseIntError;
use std::rc::Rc;

use descant::{ErrorKind, Span, grammar};

use crate::support::{failure, message};

#[test]
fn actions_run_once_from_left_to_right() {
    grammar! {
        parser G(log: &mut String);
        token ID: () = r"[a-z]" { log.push_str(text!()) };
        pub start = { log.push('<') } (pair | single)* % ("," { log.push(','); }) { log.push('>'); };
        pair = #[peek(ID "=")] (ID { log.push('=') } "=")? ID;
        single = "!" { log.push('1') } _:ID? { log.push('2') } { log.push('3'); };
    }
    let mut log = String::new();
    assert_eq!(G::start(&mut log).parse("a=b,c,!d,!"), Ok(()));
    assert_eq!(log, "<a=b,c,1d23,123>");
}

#[test]
fn blocks_and_conversions_run_when_nothing_uses_their_values() {
    grammar! {
        parser G(count: &mut u32);
        token BYTE: u8 = r"[0-9]+";
        pub start = _:item* % "," BYTE*;
        item: u32 = "a" { *count += 1; *count };
    }
    let mut count = 0;
    assert_eq!(failure(G::start(&mut count).parse("a,a256")), (ErrorKind::Action, 3..6));
    assert_eq!(count, 2);
}

#[test]
fn a_span_leaves_out_the_skips_around_empty_items() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z_]+";
        pub box: Span = "<" item ">";
        item: Span = pre ID post { span!() };
        pre = "&"?;
        post = "?"?;
    }
    assert_eq!(G::r#box().parse("<  ab   >"), Ok((3..5).into()));
    assert_eq!(G::r#box().parse("< & ab ? >"), Ok((2..8).into()));
}

#[test]
fn text_is_what_the_innermost_alternative_has_matched_so_far() {
    grammar! {
        parser G(log: &mut Vec<&'input str>);
        skip r"\s+";
        pub start =
            { log.push(text!()) } "a" { log.push(text!()) }
            ("b" "c"? { log.push(text!()); })* ("d"? { log.push(text!()); }) { log.push(text!()); };
    }
    let mut log = Vec::new();
    assert_eq!(G::start(&mut log).parse("  a b c  b  "), Ok(()));
    assert_eq!(log, ["", "a", "b c", "b", "", "a b c  b"]);
}

#[test]
fn text_and_span_work_inside_macros_and_closures() {
    grammar! {
        parser G;
        pub start: Vec<String> = "a" "b" { (0..2).map(|n| format!("{n} {} {}", text!(), span!().end)).collect() };
    }
    assert_eq!(G::start().parse("ab").unwrap(), ["0 ab 2", "1 ab 2"]);
}

#[test]
fn a_question_mark_fails_on_the_span_so_far() {
    grammar! {
        parser G;
        skip r"\s+";
        token N: u8 = r"[0-9]+";
        pub start: u8 = "(" quotient ")";
        quotient: u8 = a:N "/" b:N q:{ a.checked_div(b).ok_or("division by zero")? } "!" { q };
    }
    assert_eq!(G::start().parse("(6 / 2 !)"), Ok(3));
    assert_eq!(failure(G::start().parse("( 6 / 0 !)")), (ErrorKind::Action, 2..7));
    assert_eq!(message(G::start().parse("(\n 6 / 0 !)")), "2:2: division by zero");
}

#[test]
fn return_leaves_the_block_alone() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]" { if text!() == "9" { return Ok(0); } text!().parse()? };
        pub start: Vec<u8> = all:(n:N {
            if n == 1 { return Ok(100); }
            if n == 2 { return Err("two".into()); }
            n
        })* "." { all };
    }
    assert_eq!(G::start().parse("3194."), Ok(vec![3, 100, 0, 4]));
    assert_eq!(message(G::start().parse("32.")), "1:2: two");
}

#[test]
fn a_block_can_hold_any_rust() {
    macro_rules! bail {
        ($text:literal) => {
            return Err($text.into())
        };
    }
    macro_rules! number {
        ($text:expr) => {
            $text.parse::<u8>()?
        };
    }
    grammar! {
        parser G;
        token N = r"[0-9]+";
        pub control: u8 = n:N {
            fn first(text: &str) -> Option<u8> {
                Some(text.bytes().next()? - b'0')
            }
            let Some(mut digit) = first(n) else { unreachable!() };
            'search: loop {
                if digit % 4 == 0 { break 'search digit; }
                digit += 1;
            }
        };
        pub hidden_return: u8 = n:N { if n == "0" { bail!("zero") } 1 };
        pub hidden_question: u8 = n:N { number!(n) };
    }
    assert_eq!(G::control().parse("59"), Ok(8));
    assert_eq!(message(G::hidden_return().parse("0")), "1:1: zero");
    assert_eq!(failure(G::hidden_question().parse("256")), (ErrorKind::Action, 0..3));
}

#[test]
fn the_default_cause_takes_errors_strings_and_boxes() {
    grammar! {
        parser G;
        pub start =
            | "a" { "x".parse::<u8>()?; }
            | "b" { Err::<(), _>("a str")?; }
            | "c" { Err::<(), _>(String::from("a string"))?; }
            | "d" { Err::<(), Box<dyn std::error::Error + Send + Sync>>("a box".into())?; };
    }
    let error = G::start().parse("a").unwrap_err();
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(error.action_error().unwrap().downcast_ref::<ParseIntError>().is_some());
    assert_eq!(error.expected().count(), 0);
    assert_eq!(
        ["b", "c", "d"].map(|text| message(G::start().parse(text))),
        ["1:1: a str", "1:1: a string", "1:1: a box"]
    );
    assert!(G::start().parse("e").unwrap_err().source().is_none());
}

#[test]
fn the_header_can_name_the_error_type() {
    #[derive(Debug, PartialEq)]
    enum Mistake {
        Number(ParseIntError),
        Odd(u8),
    }
    impl From<ParseIntError> for Mistake {
        fn from(error: ParseIntError) -> Self {
            Self::Number(error)
        }
    }
    grammar! {
        #[error(Mistake)]
        parser G;
        token N: u8 = r"[0-9]+";
        pub even: u8 = n:N { if n % 2 == 1 { Err(Mistake::Odd(n))? } n };
    }
    let error: descant::Error<Mistake> = G::even().parse("3").unwrap_err();
    assert_eq!(error.action_error(), Some(&Mistake::Odd(3)));
    assert!(matches!(G::even().parse("300").unwrap_err().into_action_error(), Some(Mistake::Number(_))));
    assert_eq!(G::even().parse("x").unwrap_err().into_action_error(), None);
}

#[test]
fn the_error_type_can_be_generic_and_borrow_from_the_input() {
    grammar! {
        #[error((T, &'input str))]
        parser G<T: Copy>(tag: T);
        pub start = word:r"[a-z]+" { Err::<(), _>((tag, word))?; };
    }
    assert_eq!(G::start(7).parse("abc").unwrap_err().into_action_error(), Some((7, "abc")));
}

#[test]
fn values_are_dropped_when_a_parse_fails() {
    grammar! {
        parser G(shared: &Rc<()>);
        pub start: Vec<Rc<()>> = "[" ("a" { Rc::clone(shared) } | mut inner:start { inner.remove(0) })* "]";
    }
    let shared = Rc::new(());
    assert_eq!(failure(G::start(&shared).parse("[aa[a][aa")), (ErrorKind::UnexpectedEnd, 9..9));
    assert_eq!(Rc::strong_count(&shared), 1);
}

#[test]
fn an_action_can_start_another_parse() {
    grammar! {
        parser G;
        token QUOTED = r"'[^']*'";
        pub count: usize = all:("a" { 1 } | text:QUOTED { G::count().parse(text.trim_matches('\''))? })* { all.iter().sum() };
    }
    assert_eq!(G::count().parse("a'aa'a"), Ok(4));
    assert_eq!(failure(G::count().parse("a'ab'")), (ErrorKind::Action, 1..5));
}

#[test]
fn an_empty_match_has_an_empty_span_after_the_last_token() {
    grammar! {
        parser G;
        skip " ";
        pub start: (Span, Span) = maybe "a" maybe "b";
        maybe: Span = "?"? { span!() };
    }
    assert_eq!(G::start().parse(" a  b"), Ok(((0..0).into(), (2..2).into())));
}

#[test]
fn a_block_that_can_fail_may_shadow_move_and_assign_bindings() {
    fn join(text: String, n: u8) -> Result<String, &'static str> {
        if n == 0 { Err("zero") } else { Ok(text + &n.to_string()) }
    }
    grammar! {
        parser G;
        token N = r"[0-9]";
        pub shadow: Vec<u8> = (n:N { let n = n.parse::<u8>()?; n * 2 })+;
        pub named: Vec<String> = (n:N { format!("<{n}>", n = n.parse::<u8>()? + 1) })+;
        pub copy: Vec<u8> = (n:{ 3_u8 } "!" { let mut n = n; n = n.checked_sub(1).ok_or("zero")?; n })+;
        pub fold: String = mut all:{ String::new() } (n:N { all = join(all, n.parse()?)?; })* { all };
    }
    assert_eq!(G::shadow().parse("12"), Ok(vec![2, 4]));
    assert_eq!(G::named().parse("1").unwrap(), ["<2>"]);
    assert_eq!(G::copy().parse("!"), Ok(vec![2]));
    assert_eq!(G::fold().parse("12").unwrap(), "12");
    assert_eq!(message(G::fold().parse("10")), "1:2: zero");
}
