//! `#[input(tokens(..))]`: parsing what the user's own lexer gives.

use std::cell::Cell;
use std::ops::Range;

use descant::{ErrorKind, Span, grammar};

use crate::support::{assert_fails, failure, message};

/// Neither `Clone` nor `PartialEq`: the parser needs no trait of it.
enum Tok<'a> {
    Number(i64),
    Word(&'a str),
    Owned(String),
    Symbol(char),
}

/// Splits at single spaces. `?` is the lexer's error.
fn lex(text: &str) -> impl Iterator<Item = (Result<Tok<'_>, ()>, Range<usize>)> {
    text.split_terminator(' ').scan(0, |offset, word| {
        let range = *offset..*offset + word.len();
        *offset = range.end + 1;
        let token = match word.chars().next()? {
            '?' => Err(()),
            '0'..='9' => word.parse().map(Tok::Number).map_err(drop),
            'a'..='z' => Ok(Tok::Word(word)),
            '\'' => Ok(Tok::Owned(word[1..].to_owned())),
            symbol => Ok(Tok::Symbol(symbol)),
        };
        Some((token, range))
    })
}

grammar! {
    #[input(tokens(Tok<'input>))]
    parser G;

    token "+" = Tok::Symbol('+');
    token "=" = Tok::Symbol('=');
    token OPEN = Tok::Symbol('(' | '[');
    token CLOSE = Tok::Symbol(')') | Tok::Symbol(']');
    token "let" = Tok::Word("let");
    token ID: &'input str = Tok::Word(word) { word };
    token N: u8 = Tok::Number(n) { n.try_into()? };
    token STR: String = Tok::Owned(mut text) { text.make_ascii_uppercase(); text };

    pub sum: u8 = #[left(1)] a:sum "+" b:sum { a + b } | OPEN sum CLOSE | N;
    pub binding: (&'input str, Vec<String>) = "let" ID "=" STR*;
    pub spans: Vec<Span> = (OPEN N? { span!() })*;
    pub argument: (Option<&'input str>, &'input str) = #[peek(ID "=" ID $)] (ID "=")? ID;
}

#[test]
fn typed_tokens_give_their_blocks_values_and_others_none() {
    assert_eq!(G::sum().parse(lex("1 + [ 2 + 3 )")), Ok(6));
    assert_eq!(G::binding().parse(lex("let a = 'b 'c")), Ok(("a", vec!["B".to_owned(), "C".to_owned()])));
    assert_eq!(failure(G::sum().parse(lex("1 + 256"))), (ErrorKind::Action, 4..7));
}

#[test]
fn the_first_declared_pattern_wins() {
    assert_fails(G::binding().parse(lex("let let")), 4, "ID");
}

#[test]
fn spans_are_the_lexers() {
    assert_eq!(G::spans().parse(lex("( 10 ( ( 2")), Ok([0..4, 5..6, 7..10].map(Span::from).to_vec()));
}

#[test]
fn errors_have_spans_and_no_lines() {
    assert_eq!(failure(G::sum().parse(lex("1 22"))), (ErrorKind::UnexpectedToken, 2..4));
    assert_eq!(failure(G::sum().parse(lex("1 ;"))), (ErrorKind::UnexpectedToken, 2..3));
    assert_eq!(failure(G::sum().parse(lex("1 ?"))), (ErrorKind::InvalidToken, 2..3));
    assert_eq!(failure(G::sum().parse(lex("1 +"))), (ErrorKind::UnexpectedEnd, 3..3));
    assert_fails(G::sum().parse(lex("( 1")), 3, "+ CLOSE");
    assert_eq!(message(G::sum().parse(lex("1 22"))), r#"2..4: expected "+" or end of input, found N"#);
    let error = G::sum().parse(lex("")).unwrap_err();
    assert_eq!((error.line(), error.column()), (0, 0));
}

#[test]
fn peek_holds_tokens_back_without_losing_them() {
    assert_eq!(G::argument().parse(lex("a = b")), Ok((Some("a"), "b")));
    assert_eq!(G::argument().parse(lex("a")), Ok((None, "a")));
    assert_eq!(failure(G::argument().parse(lex("a = b c"))), (ErrorKind::UnexpectedToken, 2..3));
}

#[test]
fn nesting_is_limited() {
    let endless = (0..).map(|offset| (Ok::<_, ()>(Tok::Symbol('(')), offset..offset + 1));
    assert_eq!(G::sum().parse(endless).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_token_is_asked_for_only_when_it_is_needed() {
    grammar! {
        #[input(tokens(char))]
        parser Lazy(pulled: &Cell<usize>);
        token "a" = 'a';
        token B: usize = 'b' { pulled.get() };
        pub start: [usize; 4] =
            before:{ pulled.get() } "a" after:{ pulled.get() } b:B last:inner { [before, after, b, last] };
        inner: usize = "a" { let _ = span!(); pulled.get() };
    }
    let pulled = Cell::new(0);
    let tokens =
        "aba".char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1)).inspect(|_| pulled.set(pulled.get() + 1));
    assert_eq!(Lazy::start(&pulled).parse(tokens), Ok([0, 1, 2, 3]));
}

#[test]
fn patterns_may_have_braces_and_the_last_are_the_block() {
    enum Shape {
        Point { x: i8, y: i8 },
        Gap { _width: u8 },
    }
    grammar! {
        #[input(tokens(Shape))]
        parser G(scale: i8);
        token GAP = Shape::Gap { .. };
        token POINT: i8 = Shape::Point { x, y } { (x + y) * scale };
        pub start: i8 = #[when(scale > 0)] GAP? POINT;
    }
    let tokens = || [(Ok::<_, ()>(Shape::Gap { _width: 1 }), 0..1), (Ok(Shape::Point { x: 1, y: 2 }), 1..2)];
    assert_eq!(G::start(2).parse(tokens()), Ok(6));
    assert_fails(G::start(0).parse(tokens()), 0, "GAP POINT");
}

#[test]
fn tokens_can_be_borrowed_from_a_slice() {
    grammar! {
        #[input(tokens(&'input Tok<'input>))]
        parser G;
        token DIGIT: i64 = Tok::Number(n @ 0..=9) { *n };
        token STR: &'input str = Tok::Owned(text) { text };
        pub start: (i64, &'input str) = DIGIT STR;
    }
    let tokens = [Tok::Number(7), Tok::Owned("a".to_owned())];
    let spanned = tokens.iter().zip(0..).map(|(token, at)| (Ok::<_, ()>(token), at..at + 1));
    assert_eq!(G::start().parse(spanned), Ok((7, "a")));
}
