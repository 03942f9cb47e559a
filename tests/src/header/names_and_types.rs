//! Rust that works outside a grammar works inside one.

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
#[forbid(unreachable_code)]
fn the_pattern_of_a_token_is_what_a_match_takes() {
    enum Tok<'a> {
        Byte(&'a u8),
        Named(&'a u8, String),
        Slot(&'a mut u8),
        Stop,
    }
    grammar! {
        #[input(tokens(Tok<'input>))]
        parser G;
        token BYTE: u8 = Tok::Byte(&b) { b };
        token NAMED: String = Tok::Named(&b, mut name) { name.push(char::from(b)); name };
        token SLOT: u8 = Tok::Slot(&mut b) { b };
        token STOP = &Tok::Stop;
        pub all: (u8, String, u8) = BYTE NAMED SLOT _:STOP;
    }
    let mut slot = 3;
    let tokens = [Tok::Byte(&1), Tok::Named(&b'!', "hi".into()), Tok::Slot(&mut slot), Tok::Stop];
    assert_eq!(G::all().parse(tokens.into_iter().map(|token| (Ok::<_, ()>(token), 0..0))), Ok((1, "hi!".into(), 3)));
}

#[test]
fn a_token_type_may_be_an_alias_of_a_reference() {
    type Word = &'static str;
    grammar! {
        #[input(tokens(Word))]
        parser G;
        token A = "a";
        token OTHER: Word = word { word };
        pub pair: Word = _:A OTHER;
    }
    assert_eq!(G::pair().parse([(Ok::<_, ()>("a"), 0..1), (Ok("b"), 1..2)]), Ok("b"));
}
