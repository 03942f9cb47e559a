//! Operators: levels, associativity and their shapes.

use descant::{Span, grammar};

use crate::support::{assert_fails, assert_set};

grammar! {
    parser Calc;
    skip r"\s+";
    token INT: f64 = r"[0-9]+";

    pub expr: f64 =
        | #[left(1)]     a:expr "||" b:expr { a.max(b) }
        | #[nonassoc(2)] a:expr "<" b:expr  { f64::from(a < b) }
        | #[left(3)]     a:expr "+" b:expr  { a + b }
        | #[left(3)]     a:expr "-" b:expr  { a - b }
        | #[left(4)]     a:expr "*" b:expr  { a * b }
        | #[left(4)]     a:expr "/" b:expr  { a / b }
        | #[prefix(5)]   "-" a:expr         { -a }
        | #[right(6)]    a:expr "^" b:expr  { a.powf(b) }
        | "(" expr ")"
        | INT;
}

grammar! {
    parser Shapes;
    skip r"\s+";
    token ID = r"[a-z]+";

    pub expr: String =
        | #[postfix(10)] a:expr "where" n:ID               { format!("({a} where {n})") }
        | #[prefix(20)]  "let" n:ID "=" v:expr "in" b:expr { format!("(let {n} {v} {b})") }
        | #[right(30)]   c:expr "?" a:expr ":" b:expr      { format!("({c} ? {a} : {b})") }
        | #[prefix(35)]  "not" a:expr                      { format!("(not {a})") }
        | #[left(40)]    a:expr op:("<" | ">") b:expr      { format!("({a} {op} {b})") }
        | #[postfix(50)] a:expr "!"                        { format!("({a} !)") }
        | #[prefix(60)]  "&" a:expr                        { format!("(& {a})") }
        | #[postfix(70)] f:expr "(" all:expr* % "," ")"    { format!("{f}[{}]", all.join(", ")) }
        | name:ID                                          { name.to_owned() };
}

#[track_caller]
fn assert_shapes(cases: &[(&str, &str)]) {
    for (text, shape) in cases {
        assert_eq!(Shapes::expr().parse(text).unwrap(), *shape);
    }
}

#[test]
fn levels_and_associativity() {
    let cases =
        [("-3+5", 2), ("-3^2", -9), ("2^-1*4", 2), ("2^3^2", 512), ("81/9/3", 3), ("1<2||3<4", 1), ("2*(3+4)", 14)];
    for (text, value) in cases {
        assert_eq!(Calc::expr().parse(text).unwrap().round(), f64::from(value), "{text}");
    }
}

#[test]
fn nonassoc_fails_at_the_second_operator() {
    assert_fails(Calc::expr().parse("1<2<3"), 3, "|| + - * / ^ $");
    assert_fails(Calc::expr().parse("1<-2+3<4"), 6, "|| + - * / ^ $");
    assert_fails(Calc::expr().parse("0||1<2<3"), 6, "|| + - * / ^ $");
    assert_fails(Calc::expr().parse("(1<2<3)"), 4, "|| + - * / ^ )");
    assert_eq!(Calc::expr().parse("(1<2)<3"), Ok(1.0));
}

#[test]
fn errors_expect_operands_or_operators() {
    assert_fails(Calc::expr().parse("1 +"), 3, "- ( INT");
    assert_fails(Calc::expr().parse("1 ^ 2 3"), 6, "|| < + - * / ^ $");
    assert_fails(Calc::expr().parse("-(1"), 3, "|| < + - * / ^ )");
}

#[test]
fn uses_of_the_rule_inside_an_operator_start_afresh() {
    assert_shapes(&[
        ("a ? b where c : d ? e : f", "(a ? (b where c) : (d ? e : f))"),
        ("f(a < b, c where d)()", "f[(a < b), (c where d)][]"),
        ("let a = b where c in d where e", "((let a (b where c) d) where e)"),
    ]);
}

#[test]
fn a_prefix_operator_begins_any_operand_and_takes_what_binds_tighter() {
    assert_shapes(&[
        ("a < not b < c", "(a < (not (b < c)))"),
        ("a < not b ? c : d", "((a < (not b)) ? c : d)"),
        ("& not a < b", "(& (not (a < b)))"),
        ("not & a < b", "(not ((& a) < b))"),
        ("& & a", "(& (& a))"),
    ]);
}

#[test]
fn postfix_operators_bind_by_their_level_and_chain_in_any_order() {
    assert_shapes(&[
        ("& a !", "((& a) !)"),
        ("& a ()", "(& a[])"),
        ("a < b ! > c", "((a < (b !)) > c)"),
        ("a ! () !", "((a !)[] !)"),
        ("a < b where c < d", "(((a < b) where c) < d)"),
    ]);
}

#[test]
fn juxtaposition_is_an_operator_without_a_token() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub term: String =
            | #[left(1)] a:term "+" b:term { format!("({a} + {b})") }
            | #[left(2)] f:term x:term { format!("({f} {x})") }
            | "(" term ")"
            | name:ID { name.to_owned() };
    }
    assert_eq!(G::term().parse("f x y + g (h z)").unwrap(), "(((f x) y) + (g (h z)))");
    assert_fails(G::term().parse("f x )"), 4, "+ ( ID $");
}

#[test]
fn the_span_of_an_operator_starts_at_its_left_operand() {
    grammar! {
        parser G(log: &mut Vec<&'input str>);
        skip " ";
        pub e: Span =
            | #[left(1)] e "+" e { log.push(text!()); span!() }
            | #[prefix(2)] "-" e { log.push(text!()); span!() }
            | #[postfix(3)] e "!" { log.push(text!()); span!() }
            | "(" e ")"
            | "x" { span!() };
    }
    let mut log = Vec::new();
    assert_eq!(G::e(&mut log).parse(" (x) + - x ! + x "), Ok((1..16).into()));
    assert_eq!(log, ["x !", "- x !", "(x) + - x !", "(x) + - x ! + x"]);
}

#[test]
fn operands_need_no_bindings_and_rules_no_types() {
    grammar! {
        parser G;
        skip " ";
        token N: u8 = r"[0-9]";
        pub last: u8 = #[left(1)] _:last "," last | #[prefix(2)] "+" last | #[postfix(3)] last "?" | N;
        pub check = #[left(1)] check "+" check | "x";
    }
    assert_eq!(G::last().parse("1, 2, +3?"), Ok(3));
    assert_eq!(G::check().parse("x + x"), Ok(()));
}

#[test]
fn an_operator_can_be_a_rule_and_hold_actions() {
    grammar! {
        parser G(log: &mut String);
        token N: i32 = r"[0-9]";
        pub e: i32 = #[left(1)] mut a:e { log.push_str(text!()) } by:sign b:e { a += by * b; a } | N;
        sign: i32 = "+" { 1 } | "-" { -1 };
    }
    let mut log = String::new();
    assert_eq!(G::e(&mut log).parse("9-3+1"), Ok(7));
    assert_eq!(log, "99-3");
}

#[test]
fn operators_carry_guards() {
    grammar! {
        parser G(has_power: bool);
        skip " ";
        token N: i32 = r"[0-9]+";
        pub e: i32 =
            | #[left(1)] a:e "*" b:e { a * b }
            | #[right(2)] #[peek("*" "*")] a:e "*" "*" b:e { a.pow(b.try_into()?) }
            | #[right(2)] #[when(has_power)] a:e "^" b:e { a.pow(b.try_into()?) }
            | #[prefix(3)] #[peek("(" "neg")] "(" "neg" ")" a:e { -a }
            | "(" e ")"
            | N;
    }
    assert_eq!(G::e(false).parse("2 * 3 ** 2 * 2"), Ok(36));
    assert_eq!(G::e(false).parse("2 ** 2 * 3"), Ok(12));
    assert_eq!(G::e(false).parse("(neg) (2) * 3"), Ok(-6));
    assert_eq!(G::e(true).parse("2 ^ 3"), Ok(8));
    assert_fails(G::e(false).parse("2 ^ 3"), 2, "* ^ $");
}

#[test]
fn a_guard_that_holds_for_a_looser_operator_ends_the_tighter_operand() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]";
        pub e: String =
            | #[left(1)] #[peek("|" "|")] a:e "|" "|" b:e { format!("({a} or {b})") }
            | #[left(2)] a:e "|" b:e { format!("({a} | {b})") }
            | n:N { n.to_string() };
    }
    assert_eq!(G::e().parse("1||2|3||4").unwrap(), "((1 or (2 | 3)) or 4)");
}

#[test]
fn prefer_on_an_operator_means_go_on() {
    grammar! {
        parser G;
        skip " ";
        token N: i32 = r"[0-9]+";
        pub all: Vec<i32> = e*;
        e: i32 = #[left(1)] #[prefer] a:e "-" b:e { a - b } | #[prefix(2)] "-" a:e { -a } | N;
    }
    assert_eq!(G::all().parse("-5 -2 -1 4"), Ok(vec![-8, 4]));
    assert_set(G::GRAMMAR.rule("e").unwrap().follow(), "- N $");
}

#[test]
fn levels_are_any_integers_in_any_order() {
    grammar! {
        parser G;
        token N: i32 = r"[0-9]";
        pub e: i32 = #[left(4000000000)] a:e "*" b:e { a * b } | N | #[left(-1)] a:e "+" b:e { a + b };
    }
    assert_eq!(G::e().parse("1+2*3+4"), Ok(11));
}

#[test]
fn a_loose_prefix_operator_starts_a_new_nonassoc_chain() {
    grammar! {
        parser G;
        pub e = #[prefix(1)] "~" e | #[nonassoc(2)] e "<" e | #[postfix(3)] e "!" | "x";
    }
    assert_eq!(G::e().parse("x<~x<x"), Ok(()));
    assert_fails(G::e().parse("x<~x<x<x"), 6, "! $");
    assert_fails(G::e().parse("x<x!<x"), 4, "! $");
}

#[test]
fn the_text_of_an_operator_includes_its_left_operand() {
    grammar! {
        parser G(log: &mut Vec<&'input str>);
        skip " ";
        pub text: &'input str = #[left(1)] _:text "," _:text | #[postfix(2)] _:text "!" | "x";
        pub bound = #[left(1)] a:bound "+" b:bound { log.extend([a, b]); } | #[postfix(2)] bound "!" | "x";
    }
    let mut log = Vec::new();
    assert_eq!(G::text(&mut log).parse(" x, x, x! "), Ok("x, x, x!"));
    assert_eq!(G::text(&mut log).parse(" x! "), Ok("x!"));
    assert_eq!(G::bound(&mut log).parse(" x + x! + x "), Ok(()));
    assert_eq!(log, ["x", "x!", "x + x!", "x"]);
}

#[test]
fn a_nonassoc_operator_is_not_expected_after_its_empty_operand() {
    grammar! {
        parser G;
        pub e = #[nonassoc(1)] e ".." e | #[left(2)] e "+" e | #[prefix(3)] "-" e | "1" | ();
    }
    assert_fails(G::e().parse("1....1"), 3, "+ - 1 $");
    assert_fails(G::e().parse("1..-..1"), 4, "+ - 1 $");
    assert_fails(G::e().parse("1+?"), 2, ".. + - 1 $");
}

#[test]
fn a_chain_of_nonassoc_words_is_incomplete_while_the_word_can_grow() {
    grammar! {
        #[allow(unused)]
        #[contextual]
        parser G;
        skip " ";
        pub e = #[nonassoc(1)] e "is" e | "1";
    }
    assert_eq!(G::e().parse_partial("1 is 1 is"), Ok(None));
    assert_eq!(G::e().parse_prefix("1 is 1 island"), Ok(((), " island")));
}

#[test]
fn a_nonassoc_operator_may_repeat_its_sign_before_an_operand_that_can_be_empty() {
    grammar! {
        #[contextual] #[allow(unused)] parser G;
        pub e = "a"? | #[nonassoc(1)] e "<" #[prefer] "<"? e;
    }
    assert_eq!(["a<<a", "a<<", "a<a<a", "a<<<"].map(|text| G::e().parse(text).is_ok()), [true, true, false, false]);
    assert_fails(G::e().parse("a<?"), 2, "< a $");
}

#[test]
fn a_prefix_refuses_a_chain_whose_operator_starts_like_a_contextual_token() {
    grammar! {
        parser G;
        pub e = "x" | #[nonassoc(1)] e "<" e | #[nonassoc(1)] e r"<=" e;
    }
    for text in ["x<x<x", "x<x<=x"] {
        assert_eq!(G::e().parse_prefix(text).unwrap_err(), G::e().parse(text).unwrap_err());
    }
    assert_eq!(G::e().parse_prefix("x<x=x"), Ok(((), "=x")));
}
