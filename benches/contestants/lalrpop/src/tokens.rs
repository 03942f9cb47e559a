//! The three lexers.

use logos::Logos;

/// Tokens in the form that LALRPOP reads. No grammar here uses their locations, so those are empty.
pub fn lex<'i, Token>(text: &'i str) -> impl Iterator<Item = Result<((), Token, ()), ()>>
where
    Token: Logos<'i, Source = str, Error = (), Extras = ()>,
{
    Token::lexer(text).map(|token| Ok(((), token?, ())))
}

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum JsonToken<'i> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'i str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'i str),
}

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum ArithmeticToken {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
}

#[derive(Clone, Debug, Logos)]
pub enum VersionToken<'i> {
    #[token(".")]
    Dot,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[regex("-[0-9A-Za-z.-]+", |lexer| &lexer.slice()[1..])]
    PreRelease(&'i str),
}
