//! Generated code raises no lint. This is a crate of its own, since a test binary turns `missing_docs` off.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic, clippy::nursery)]
#![deny(rust_2018_idioms, unreachable_pub, unused_qualifications, unused_results, unused_lifetimes)]
#![deny(missing_debug_implementations, trivial_casts, trivial_numeric_casts)]

use std::collections::HashMap;

use descant::{Span, grammar};

grammar! {
    /// Many arguments, none of them used.
    pub parser Arguments(a: u8, b: u8, c: u8, d: u8, e: u8, f: u8);

    /// A documented rule.
    pub documented = "a";
    pub undocumented = ();
}

fn rest_of_line(_opener: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

grammar! {
    /// One of everything.
    #[skip_bom]
    pub parser Everything<'names, T: Copy>(env: &mut HashMap<&'input str, i64>, names: &'names [T], strict: bool);

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    #[extend(rest_of_line)]
    skip "//";
    pattern DIGIT = r"[0-9]";
    token N: i64 = r"(?&DIGIT)+";
    #[label("a name")]
    token ID = r"\p{XID_Start}\p{XID_Continue}*";
    token STRING: String = r"'[^']*'" { text!().replace('\'', "") };
    #[contextual]
    token "as";
    #[allow(shadowed)]
    token "name"i;

    pub file: Vec<Span> = statement* %% ";";
    pub name: Option<T> = "name"i { names.first().copied() };
    pub Upper: (Option<&'input str>, Vec<(String, Vec<i64>)>) = ID? (STRING list<N>)+;

    #[recover(Span::default())]
    statement: Span =
        | #[peek(ID "=")] name:ID "=" value:expr { let _old = env.insert(name, value); span!() }
        | #[when(!strict)] "use" path ("as" ID)? tail { span!() }
        | "if" expr "then" statement #[prefer] ("else" statement)? { span!() }
        | expr { span!() };
    #[no_skip]
    path = r"[a-z]+"+ % "::";
    tail = "!" tail | ();
    list<X>: Vec<X> = "[" X* % "," "]";

    #[label("an expression")]
    expr: i64 =
        | #[nonassoc(1)] a:expr op:("<" | ">") b:expr { i64::from((a < b) == (op == "<")) }
        | #[left(2)] a:expr "/" b:expr { a.checked_div(b).ok_or("division by zero")? }
        | #[right(3)] a:expr "^" b:expr { a.pow(b.try_into()?) }
        | #[prefix(4)] "-" a:expr { -a }
        | #[postfix(5)] expr "?"
        | "(" mut total:expr ("," n:expr { total += n })* ")" { total }
        | name:ID { if name == "zero" { return Ok(0); } env[name] }
        | N;
}

grammar! {
    /// Bytes, with an error type of its own.
    #[input(bytes)]
    #[error(u8)]
    pub parser Bytes;

    pub packet: &'input [u8] = b"\x00" body:r"[\x01-\xff]+" { body.get(1..).ok_or(7)? };
}

grammar! {
    /// Each of the small words, with its value used and unused.
    pub parser Words;
    skip " ";
    token ID = r"[a-z]+";

    pub names: Vec<(&'input str, (&'input str, Span))> = (#[unless("end" | ID ":")] skipped!() spanned!(ID))* _:ID;
    pub width: usize = "1" { 1 } | #[left(1)] a:spanned!(width) "+" b:spanned!(width) { b.1.end - a.1.start };
    pub numbers: Vec<u32> = "=" embed!(Numbers::list());
    pub(crate) unused = skipped!() spanned!(ID+) "=" embed!(Numbers::list());
}

grammar! {
    /// Choices that read past several tokens.
    #[scannerless]
    pub parser Chess;

    pub turn: Option<&'input str> = r"[KQRBN]" r"[a-h]"? _:r"[a-h]" _:r"[1-8]" { None } | "O-O" "-O"? { Some(text!()) };
}

/// A token of the user's lexer.
#[derive(Debug)]
pub enum Tok<'a> {
    /// A word.
    Word(&'a str),
    /// A comma.
    Comma,
}

grammar! {
    /// Tokens, with a pattern for every variant.
    #[input(tokens(Tok<'input>))]
    pub parser Tokens;

    token "," = Tok::Comma;
    token WORD: &'input str = Tok::Word(word) { word };

    pub words: Vec<&'input str> = WORD* %% ",";
}

/// A private grammar inside a function, which uses one of its entry rules and not its `GRAMMAR`.
#[must_use]
pub fn is_greeting(text: &str) -> bool {
    grammar! {
        parser Greeting;
        pub greeting = "hello" name?;
        pub name = " " r"[A-Z][a-z]+";
    }
    Greeting::greeting().parse(text).is_ok()
}

macro_rules! list_of {
    ($(#[$meta:meta])* $name:ident, $element:ty, $pattern:literal, $separator:literal) => {
        grammar! {
            $(#[$meta])*
            pub parser $name;
            token ELEMENT: $element = $pattern;
            pub list: Vec<$element> = ELEMENT* % $separator;
        }
    };
}

list_of!(
    /// Written by another macro.
    Numbers,
    u32,
    r"[0-9]+",
    ","
);

grammar! {
    /// A lint attribute on the header covers the actions.
    #[allow(unused_variables, clippy::cast_possible_truncation)]
    pub parser Lenient;

    pub length: u8 = ignored:"a"* { text!().len() as u8 };
}

grammar! {
    /// Blocks that never reach their end, and a glued rule that ends in itself.
    pub parser Diverging;
    skip " ";

    pub value: u8 = "a" { 1 } | "b" { return Err("no".into()) } | "c" { unreachable!() } | "d" { Err("no")? };
    pub nothing = "a" | "b" { return Err("no".into()); } | "c" { unimplemented!() };
    #[no_skip]
    pub dots = "." ("," dots)?;
}
