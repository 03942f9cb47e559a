//! Which items have a value, and what it is.

use std::collections::HashMap;

use descant::grammar;

#[test]
fn an_alternative_takes_its_one_value_or_a_tuple() {
    grammar! {
        parser G;
        token N: u32 = r"[0-9]+";
        pub one: u32 = "(" N ")";
        pub version: (u32, u32, u32, Option<&'input str>) = N "." N "." N ("-" r"[0-9A-Za-z.-]+")?;
        pub nested: (u32, (u32, u32)) = N ":" (N "," N);
        pub hidden: u32 = _:N "," _ignored:N "," untyped "," N;
        untyped = N;
    }
    assert_eq!(G::one().parse("(7)"), Ok(7));
    assert_eq!(G::version().parse("1.42.7-rc.1"), Ok((1, 42, 7, Some("rc.1"))));
    assert_eq!(G::version().parse("1.0.0"), Ok((1, 0, 0, None)));
    assert_eq!(G::nested().parse("1:2,3"), Ok((1, (2, 3))));
    assert_eq!(G::hidden().parse("1,2,3,4"), Ok(4));
}

#[test]
fn text_is_a_slice_of_the_input() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub start: &'input str = ID;
    }
    let text = String::from(" abc ");
    assert!(std::ptr::eq(G::start().parse(&text).unwrap(), &text[1..4]));
}

#[test]
fn suffixes_wrap_a_value_and_add_none() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]";
        pub start: (Option<u8>, Vec<Vec<u8>>, Vec<Option<u8>>) = "-"? N? "!"* ("[" N* "]")+ "x"* % "," (";" N?)*;
    }
    assert_eq!(G::start().parse("-1!![23][]x,x;4;"), Ok((Some(1), vec![vec![2, 3], vec![]], vec![Some(4), None])));
    assert_eq!(G::start().parse("[]"), Ok((None, vec![vec![]], vec![])));
}

#[test]
fn what_has_no_value_gives_its_text_on_demand() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub operator: &'input str = op:("<" | ">" "=") { op };
        pub sign: Option<&'input str> = minus:"-"? { minus };
        pub stars: Vec<&'input str> = stars:("*" | "+" "+")* { stars };
        pub list: Vec<&'input str> = all:"*"+ % "," { all };
        pub whole: &'input str = "(" _:ID* ")";
        pub called: &'input str = "=" text:path { text };
        pub empty: &'input str = nothing:() { nothing };
        path = ID+ % ".";
    }
    assert_eq!(G::operator().parse(" > = "), Ok("> ="));
    assert_eq!(G::sign().parse(" -"), Ok(Some("-")));
    assert_eq!(G::sign().parse(" "), Ok(None));
    assert_eq!(G::stars().parse("* + + *"), Ok(vec!["*", "+ +", "*"]));
    assert_eq!(G::list().parse("* , *"), Ok(vec!["*", "*"]));
    assert_eq!(G::whole().parse(" ( a b ) "), Ok("( a b )"));
    assert_eq!(G::called().parse("= a . b "), Ok("a . b"));
    assert_eq!(G::empty().parse(" "), Ok(""));
}

#[test]
fn a_rules_type_demands_text_as_a_binding_does() {
    grammar! {
        parser G;
        skip " ";
        pub sign: Option<&'input str> = "-"?;
        pub marks: Vec<&'input str> = ("!" | "?")+;
        pub both: &'input str = "-"? "!"*;
    }
    assert_eq!(G::sign().parse("-"), Ok(Some("-")));
    assert_eq!(G::marks().parse("! ?"), Ok(vec!["!", "?"]));
    assert_eq!(G::both().parse(" - ! ! "), Ok("- ! !"));
}

#[test]
fn a_group_has_a_value_if_any_alternative_has() {
    grammar! {
        parser G;
        token ID = r"[a-z]+";
        pub start: Vec<&'input str> = (ID | "*" | "(" ")")+ % ",";
    }
    assert_eq!(G::start().parse("a,*,()"), Ok(vec!["a", "*", "()"]));
}

#[test]
fn only_a_bound_or_last_block_has_a_value() {
    grammar! {
        parser G(log: &mut Vec<u8>);
        token N: u8 = r"[0-9]";
        pub last: u8 = N { 9 };
        pub bound: u8 = a:{ 2 } b:N { a * b };
        pub middle: u8 = { log.push(1) } N;
        pub in_group: u8 = ("a" { log.push(2); })* N;
        pub unit: () = n:N { log.push(n); };
    }
    let mut log = Vec::new();
    assert_eq!(G::last(&mut log).parse("1"), Ok(9));
    assert_eq!(G::bound(&mut log).parse("4"), Ok(8));
    assert_eq!(G::middle(&mut log).parse("5"), Ok(5));
    assert_eq!(G::in_group(&mut log).parse("a6"), Ok(6));
    assert_eq!(G::unit(&mut log).parse("3"), Ok(()));
    assert_eq!(log, [1, 2, 3]);
}

#[test]
fn bindings_reach_every_later_block() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        token N: i64 = r"[0-9]+";
        pub sum: i64 = mut total:N ("+" t:N { total += t })* { total };
        pub table: HashMap<&'input str, i64> =
            mut map:{ HashMap::new() } (k:ID "=" v:sum { map.insert(k, v); })* %% "," { map };
        pub scaled: Vec<Vec<i64>> = by:N (":" plus:N (n:N { n * by + plus })*)*;
        pub swapped: (i64, &'input str) = (name, (mut n, _)):(ID (N N)) { n += 1; (n, name) };
        pub shadowed: (i64, i64) = n:N inner:(n:N { n }) n:{ n * 10 } { (n, inner) };
    }
    assert_eq!(G::table().parse("a = 1 + 2, b = 4,"), Ok(HashMap::from([("a", 3), ("b", 4)])));
    assert_eq!(G::scaled().parse("10 : 1 2 3 : 5"), Ok(vec![vec![21, 31], vec![]]));
    assert_eq!(G::swapped().parse("a 1 7"), Ok((2, "a")));
    assert_eq!(G::shadowed().parse("1 2"), Ok((10, 2)));
}

#[test]
fn values_are_moved_and_need_no_traits() {
    struct Plain(Box<u8>);
    grammar! {
        parser G;
        token N: Plain = r"[0-9]" { Plain(Box::new(text!().parse()?)) };
        pub start: Vec<Plain> = first:N all:("+" { vec![first] } | "-" second:N { vec![second, first] }) { all };
    }
    assert!(G::start().parse("1-2").unwrap().into_iter().map(|plain| *plain.0).eq([2, 1]));
}

#[test]
fn a_block_is_checked_against_the_rules_type() {
    grammar! {
        parser G;
        token N = r"[0-9]+";
        pub inferred: u64 = n:N { n.parse()? };
        pub boxed: Box<dyn Fn(u8) -> u8> = "+" { Box::new(|n| n + 1) } | "-" { Box::new(|n| n - 1) };
        pub slice: &'static [u8] = "a" { &[1] } | "b" { &[1, 2] };
        pub grouped: Vec<u16> = (n:N { n.parse()? })+ % ",";
    }
    assert_eq!(G::inferred().parse("12"), Ok(12));
    assert_eq!(G::boxed().parse("-").unwrap()(5), 4);
    assert_eq!(G::slice().parse("b"), Ok(&[1, 2][..]));
    assert_eq!(G::grouped().parse("1,2"), Ok(vec![1, 2]));
}
