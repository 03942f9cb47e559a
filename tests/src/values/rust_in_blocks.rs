//! Rust that works outside a grammar works in its blocks.

use std::ops::Range;

use descant::grammar;

#[test]
fn context_macros_and_early_exits_work_after_two_dots() {
    macro_rules! number {
        ($text:expr) => {
            $text.parse::<usize>()?
        };
    }
    grammar! {
        parser G;
        token WORD = r"[a-z0-9]+";
        pub stem: &'input str = w:WORD { &w[..text!().len() - 1] };
        pub extent: Range<usize> = WORD { 0..span!().end };
        pub count: Range<usize> = w:WORD { 1..number!(w) };
    }
    assert_eq!(G::stem().parse("cats"), Ok("cat"));
    assert_eq!(G::extent().parse("cats"), Ok(0..4));
    assert_eq!(G::count().parse("7"), Ok(1..7));
    assert!(G::count().parse("x").is_err());
}

#[test]
#[forbid(unreachable_code)]
fn a_block_that_can_fail_compiles_where_unreachable_code_is_forbidden() {
    grammar! {
        parser G;
        pub byte: u8 = digits:r"[0-9]+" { digits.parse()? } | "no" { return Err("refused".into()) } | "later" { todo!() };
    }
    assert_eq!(G::byte().parse("7"), Ok(7));
    assert!(G::byte().parse("700").is_err() && G::byte().parse("no").is_err());
}

#[test]
fn a_block_may_call_its_own_macro_named_skipped() {
    macro_rules! skipped {
        () => {
            7
        };
    }
    descant::grammar! { parser G; pub s: u8 = "a" { skipped!() }; }
    assert_eq!(G::s().parse("a"), Ok(7));
}

#[test]
#[deny(deprecated)]
fn a_block_may_give_a_variant_that_has_the_name_of_its_token() {
    #[derive(Debug, PartialEq)]
    enum Op {
        Plus,
        Minus,
    }
    use Op::*;
    grammar! {
        parser G;
        token Plus = "+";
        token Minus = "-";
        pub op: Op = Plus { Plus } | op:(Minus { Minus }) "!" { op };
    }
    assert_eq!(["+", "-!"].map(|text| G::op().parse(text).unwrap()), [Plus, Minus]);
}
