//! With your own lexer, a token is a Rust pattern.

use descant::grammar;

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
