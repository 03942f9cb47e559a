//! A grammar over the tokens of another lexer, here `logos`, that keeps the lexer's own errors.
//!
//! ```text
//! cargo run --example logos -- 'retries = 3; delays = [250ms, 2s, 1min]; host = "north"'
//! ```

use std::process::ExitCode;
use std::time::Duration;
use std::{env, fmt};

use descant::{ErrorKind, Message};
use descant_examples::eprint_rendered;
use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+", error = LexError)]
enum Token<'input> {
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[regex("[a-z_]+")]
    Name(&'input str),
    #[regex(r#""[^"\r\n]*"?"#, |lexer| text(lexer.slice()))]
    Text(&'input str),
    #[regex("[0-9]+", |lexer| number(lexer.slice()))]
    Number(u64),
    #[regex("[0-9]+[a-z]+", |lexer| duration(lexer.slice()))]
    Duration(Duration),
}

descant::grammar! {
    #[input(tokens(Token<'input>))]
    parser Settings;

    token "=" = Token::Equals;
    token ";" = Token::Semicolon;
    token "," = Token::Comma;
    token "[" = Token::Open;
    token "]" = Token::Close;
    token NAME: &'input str = Token::Name(name) { name };
    token TEXT: &'input str = Token::Text(text) { text };
    token NUMBER: u64 = Token::Number(number) { number };
    token DURATION: Duration = Token::Duration(duration) { duration };

    pub settings: Vec<(&'input str, Value<'input>)> = (NAME "=" value)* %% ";";

    #[label("a value")]
    value: Value<'input> =
        | text:TEXT { Value::Text(text) }
        | number:NUMBER { Value::Number(number) }
        | duration:DURATION { Value::Duration(duration) }
        | "[" items:value* %% "," "]" { Value::List(items) };
}

#[derive(Debug, PartialEq)]
enum Value<'input> {
    Text(&'input str),
    Number(u64),
    Duration(Duration),
    List(Vec<Self>),
}

fn parse(text: &str) -> Result<Vec<(&str, Value<'_>)>, Message> {
    // To the parser every error of the lexer is just an invalid token, so note the first one as it goes by.
    let mut lex_error = None;
    let tokens = Token::lexer(text).spanned().inspect(|(token, span)| {
        if let Err(error) = token {
            lex_error.get_or_insert_with(|| Message::new(span.clone(), error));
        }
    });
    Settings::settings().parse(tokens).map_err(|error| match lex_error {
        Some(message) if error.kind() == ErrorKind::InvalidToken => message,
        _ => error.into(),
    })
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()).collect();
    if arguments.is_empty() {
        eprintln!("usage: logos 'NAME = VALUE; ...'");
        return ExitCode::from(2);
    }
    let text = arguments.join(" ");
    match parse(&text) {
        Ok(settings) => {
            for (name, value) in settings {
                println!("{name}: {value:?}");
            }
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprint_rendered(message.render("<arguments>", &text));
            ExitCode::FAILURE
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    Stray,
    Unclosed,
    TooLarge,
    Unit(String),
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stray => f.write_str("no token starts with this character"),
            Self::Unclosed => f.write_str("this text has no closing quote"),
            Self::TooLarge => f.write_str("this number is too large"),
            Self::Unit(unit) => write!(f, "unknown unit `{unit}`: use `ms`, `s` or `min`"),
        }
    }
}

fn text(quoted: &str) -> Result<&str, LexError> {
    quoted[1..].strip_suffix('"').ok_or(LexError::Unclosed)
}

fn number(digits: &str) -> Result<u64, LexError> {
    digits.parse().map_err(|_| LexError::TooLarge)
}

fn duration(text: &str) -> Result<Duration, LexError> {
    let (digits, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let milliseconds = match unit {
        "ms" => 1,
        "s" => 1_000,
        "min" => 60_000,
        _ => return Err(LexError::Unit(unit.to_owned())),
    };
    number(digits)?.checked_mul(milliseconds).map(Duration::from_millis).ok_or(LexError::TooLarge)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_come_from_the_tokens() {
        let delays = [250, 120_000].map(Duration::from_millis).map(Value::Duration);
        assert_eq!(
            parse(r#"retries = 3; delays = [250ms, 2min,]; host = "north";"#).unwrap(),
            [("retries", Value::Number(3)), ("delays", Value::List(delays.into())), ("host", Value::Text("north"))]
        );
    }

    #[test]
    fn the_lexer_keeps_its_own_errors() {
        assert_eq!(parse("a = 3h"), Err(Message::new(4..6, "unknown unit `h`: use `ms`, `s` or `min`")));
        assert_eq!(parse("a = \"no"), Err(Message::new(4..7, "this text has no closing quote")));
        assert_eq!(parse("a = 999999999999999min"), Err(Message::new(4..22, "this number is too large")));
        assert_eq!(parse("a = 1 €"), Err(Message::new(6..9, "no token starts with this character")));
    }

    #[test]
    fn an_earlier_syntax_error_comes_first() {
        assert_eq!(parse("a = ; b = 3h"), Err(Message::new(4..5, r#"expected a value, found ";""#)));
    }
}
