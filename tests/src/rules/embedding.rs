//! `embed!`: one grammar's parser inside another.

use descant::{ErrorKind, Span, grammar};

grammar! {
    parser Sum;
    skip r"[ ]+";
    token N: u32 = r"[0-9]+(\.[0-9]+)?";
    token NAME = r"[a-z]+";
    pub sum[variable: u32]: u32 = N | NAME { variable } | "(" sum[variable] ")" | #[left(1)] a:sum "+" b:sum { a + b };
    pub place: Span = NAME { span!() };
}

grammar! {
    #[tree]
    #[allow(shadowed)]
    parser Host;
    skip r"\s+";
    skip r"#[^\n]*";
    pub query: Vec<Option<u32>> = clause*;
    #[recover(None)]
    clause: Option<u32> = "limit" n:embed!(Sum::sum(10)) ";" { Some(n) };
    pub place: Span = "limit" embed!(Sum::place());
    pub first: u32 = embed!(Sum::sum(0));
    pub ranged[end: usize]: u32 = "limit" embed!(Sum::sum(0).within(..end)) "+" ";";
    #[no_skip]
    pub tight: u32 = "limit" embed!(Sum::sum(0));
}

#[test]
fn the_inner_parser_has_its_own_tokens_and_the_spans_of_the_whole_text() {
    assert_eq!(Host::query().parse("limit # why\n limit + 3 ;limit(1);"), Ok(vec![Some(13), Some(1)]));
    assert_eq!(Host::place().parse("limit\n abc"), Ok((7..10).into()));
    assert_eq!(Host::first().parse("\n1 + 2\n"), Ok(3));
}

#[test]
fn a_rule_without_skips_passes_none_first() {
    assert_eq!(Host::tight().parse("limit(1)"), Ok(1));
    assert_eq!(Host::tight().parse("limit\n1").unwrap_err().span().start, 5);
}

#[test]
fn errors_come_through_whole() {
    for text in ["(1 + ;", "(1 +", "99999999999;"] {
        let text = format!("limit\n{text}");
        let (outer, inner) = (Host::query().parse(&text), Sum::sum(10).within(6..).parse_prefix(&text));
        let (outer, inner) = (outer.unwrap_err(), inner.unwrap_err());
        assert_eq!((outer.to_string(), outer.kind(), outer.span()), (inner.to_string(), inner.kind(), inner.span()));
        assert_eq!(outer.is_incomplete(), inner.is_incomplete());
        assert!(outer.expected().eq(inner.expected()));
    }
}

#[test]
fn more_input_may_change_what_the_inner_parser_has_read() {
    assert!(Host::query().parse("limit 1.").unwrap_err().is_incomplete());
    assert!(!Host::query().parse("limit 1.x").unwrap_err().is_incomplete());
    assert_eq!(Host::first().parse_partial("1 "), Ok(None));
    assert_eq!(Host::first().parse_partial("1 ;"), Ok(Some((1, " ;"))));
}

#[test]
fn within_keeps_the_inner_parser_from_the_hosts_signs() {
    assert_eq!(Host::ranged(11).parse("limit 1 + 2+;"), Ok(3));
    for end in [0, 7, 99] {
        assert!(Host::ranged(end).parse("limit é+;").is_err());
    }
}

#[test]
fn the_host_recovers_from_an_inner_error() {
    let recovered = Host::query().parse_recovering("limit 1 + ; limit 2;");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![None, Some(2)]), 1));
}

#[test]
fn in_a_tree_it_is_one_leaf() {
    let text = "limit 1 + 2 ;";
    let tree = Host::query().parse_tree(text);
    let leaves = Vec::from_iter(
        tree.root().descendants().filter(|node| node.children().next().is_none()).map(|leaf| leaf.text()),
    );
    assert_eq!(leaves, ["limit", " ", "1 + 2", " ", ";"]);
}

#[test]
fn the_limits_count_both_parsers() {
    grammar! { parser Round; pub s = "x" | "(" embed!(Square::s()) ")"; pub endless = embed!(Square::endless()); }
    grammar! { parser Square; pub s = "x" | "[" embed!(Round::s()) "]"; pub endless = embed!(Round::endless()); }
    let nested = |pairs: usize| "([".repeat(pairs) + "x" + &"])".repeat(pairs);
    assert_eq!(Round::s().max_depth(4).parse(&nested(2)), Ok(()));
    assert_eq!(Round::s().max_depth(3).parse(&nested(2)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Round::s().max_depth(usize::MAX).parse(&nested(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Round::endless().parse("").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn it_works_for_bytes_without_a_scanner_and_under_indentation() {
    grammar! { #[input(bytes)] parser Digits; pub all: &'input [u8] = r"[0-9]+"; }
    grammar! {
        #[input(bytes)] #[scannerless] parser Field;
        skip " ";
        pub field: (&'input [u8], &'input [u8]) = "n" "=" embed!(Digits::all()) ":" take!(2);
    }
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)] parser Lines;
        skip " ";
        pub block: (u32, u32) = ":" NEWLINE INDENT embed!(Sum::sum(0)) NEWLINE embed!(Sum::sum(0)) NEWLINE DEDENT;
    }
    assert_eq!(Field::field().parse(b"n = 12 : x"), Ok((&b"12"[..], &b" x"[..])));
    assert_eq!(Lines::block().parse(":\n  1 + 1\n  3\n"), Ok((2, 3)));
    assert_eq!(Lines::block().parse(":\n  1\n    3\n").unwrap_err().line(), 3);
}

#[test]
fn recovery_and_repairs_find_no_fault_with_the_start_of_the_inner_text() {
    grammar! {
        #[scannerless] parser Marked;
        pub s: u32 = key embed!(Sum::sum(0));
        #[recover] key = "n" "=";
    }
    grammar! {
        #[repair] parser Repaired;
        skip " ";
        pub s: u32 = "n" "=" embed!(Sum::sum(0)) ";";
    }
    let (marked, repaired) = (Marked::s().parse_recovering("n=(1)"), Repaired::s().parse_recovering("n = (1) ;"));
    assert_eq!((marked.value, marked.errors, repaired.value, repaired.errors), (Some(1), vec![], Some(1), vec![]));
}

#[test]
fn a_contextual_keyword_ends_its_word_before_the_inner_text() {
    grammar! { #[contextual] parser G; skip " "; pub s: u32 = keyword embed!(Sum::sum(7)); keyword = "if"; }
    assert_eq!(["if a", "if(a)", "ifa"].map(|text| G::s().parse(text).ok()), [Some(7), Some(7), None]);
}

#[test]
fn the_limit_on_the_stack_does_not_slip_with_each_parser() {
    grammar! { parser G; pub s = "x" | "(" embed!(G::s()) ")"; }
    let parse = || G::s().max_depth(usize::MAX).max_stack(192 * 1024).parse(&"(".repeat(100_000)).unwrap_err().kind();
    let thread = std::thread::Builder::new().stack_size(256 * 1024).spawn(parse).unwrap();
    assert_eq!(thread.join().unwrap(), ErrorKind::TooDeep);
}

#[test]
fn completion_goes_on_after_an_inner_parser_that_reads_nothing() {
    grammar! { parser Stars; pub all = "*"*; }
    grammar! { #[tree] parser G; skip " "; pub s = "-" embed!(Stars::all()) "end"; }
    assert!(G::s().complete("- ", 2).literals().eq(["end"]));
}

#[test]
fn it_takes_bindings_and_stands_in_operators_lists_and_generic_rules() {
    grammar! {
        parser G;
        token N: u32 = r"[0-9]+";
        pub bound: (u32, Span) = n:N ":" value:spanned!(embed!(Sum::sum(n))) { value };
        pub power: u32 = N | #[postfix(1)] a:power "^" b:embed!(Sum::sum(0)) { a.pow(b) };
        pub list: Vec<u32> = after<"=">;
        after<T>: Vec<u32> = T embed!(Sum::sum(0))+ % ",";
    }
    assert_eq!(G::bound().parse("3:x+1"), Ok((4, (2..5).into())));
    assert_eq!(G::power().parse("2^1+1^3"), Ok(64));
    assert_eq!(G::list().parse("=1+1,3"), Ok(vec![2, 3]));
}

#[test]
fn an_inner_error_keeps_its_fix() {
    let text = "limit (1";
    let error = Host::query().parse(text).unwrap_err();
    assert_eq!((error.fix(text), error.opened_at()), (Some(((8..8).into(), ")")), Some((6..7).into())));
}
