//! A small language of statements, plain and with one feature at a time. The answer depends on every token.

use std::fmt::Write;

use contest::Parser;
use fastrand::Rng;

use crate::generate::{SEED, pick};

pub const PLAIN: Parser<u64> = |text| Plain::block().parse(text).ok();
pub const CONTEXTUAL: Parser<u64> = |text| Contextual::block().parse(text).ok();
pub const NO_SKIP: Parser<u64> = |text| NoSkip::block().parse(text).ok();
pub const PEEKING: Parser<u64> = |text| Peeking::block().parse(text).ok();
pub const LOOKING_AHEAD: Parser<u64> = |text| LookingAhead::block().parse(text).ok();

macro_rules! statements {
    ($name:ident, keywords: [$($on_keyword:tt)*], operands: [$($on_operand:tt)*]) => {
        statements!($name, keywords: [$($on_keyword)*], operands: [$($on_operand)*], simple: [
            simple: u64 = name:NAME rest:("=" expression | "(" arguments ")") { name.len() as u64 + rest };
        ]);
    };
    ($name:ident, keywords: [$($on_keyword:tt)*], operands: [$($on_operand:tt)*], simple: [$($simple:tt)*]) => {
        descant::grammar! {
            #[allow(shadowed)] // A contextual `let` hides a function of that name.
            parser $name;

            skip r"[ \n]+";
            token NAME = r"[a-z_][a-z0-9_]*";
            token NUMBER: u64 = r"[0-9]+";
            $($on_keyword)* token "let";
            $($on_keyword)* token "print";
            $($on_keyword)* token "if";
            $($on_keyword)* token "then";
            $($on_keyword)* token "else";
            $($on_keyword)* token "while";
            $($on_keyword)* token "do";
            $($on_keyword)* token "end";

            pub block: u64 = mut sum:{ 0 } (one:statement { sum += one; })* { sum };
            statement: u64 =
                | "let" name:NAME "=" value:expression ";"                  { 1 + name.len() as u64 + value }
                | "print" value:expression ";"                              { 2 + value }
                | "if" a:expression "then" b:block c:("else" block)? "end" { 3 + a + b + c.unwrap_or(0) }
                | "while" a:expression "do" b:block "end"                   { 4 + a + b }
                | simple ";";
            $($simple)*
            arguments: u64 = mut sum:{ 0 } (one:expression { sum += one; })* % "," { sum };
            expression: u64 =
                | #[left(1)] a:expression "<" b:expression { a + b + 1 }
                | #[left(2)] a:expression "+" b:expression { a + b + 2 }
                | #[left(3)] a:expression "*" b:expression { a + b + 3 }
                | "(" expression ")"
                | operand;
            $($on_operand)*
            operand: u64 = NUMBER | name:NAME field:("." NAME)? { (name.len() + field.map_or(0, str::len)) as u64 };
        }
    };
}

statements!(Plain, keywords: [], operands: []);
statements!(Contextual, keywords: [#[contextual]], operands: []);
statements!(NoSkip, keywords: [], operands: [#[no_skip]]);
statements!(Peeking, keywords: [], operands: [], simple: [
    simple: u64 =
        | #[peek(NAME "=")] name:NAME "=" value:expression { name.len() as u64 + value }
        | name:NAME "(" values:arguments ")"               { name.len() as u64 + values };
]);
statements!(LookingAhead, keywords: [], operands: [], simple: [
    #[lookahead(2)]
    simple: u64 =
        | name:NAME "=" value:expression     { name.len() as u64 + value }
        | name:NAME "(" values:arguments ")" { name.len() as u64 + values };
]);

/// Some start like a keyword.
const NAMES: &[&str] = &["x", "i", "total", "count", "letter", "index", "end_time", "width", "done", "price", "row2"];

/// About a megabyte.
pub fn program() -> String {
    let mut text = String::new();
    write_block(&mut text, 12_000, 0, &mut Rng::with_seed(SEED)).expect("a `String` takes any text");
    text
}

fn write_block(text: &mut String, statements: usize, depth: usize, rng: &mut Rng) -> std::fmt::Result {
    let indent = "    ".repeat(depth);
    for _ in 0..statements {
        let (name, value) = (pick(NAMES, rng), expression(rng));
        match rng.u8(..if depth < 3 { 10 } else { 8 }) {
            0 | 1 => writeln!(text, "{indent}let {name} = {value};")?,
            2 => writeln!(text, "{indent}print {value};")?,
            3..=5 => writeln!(text, "{indent}{name} = {value};")?,
            6 | 7 => writeln!(text, "{indent}{name}({value}, {});", operand(rng))?,
            kind => {
                let (opener, middle) = if kind == 8 { ("if", "then") } else { ("while", "do") };
                writeln!(text, "{indent}{opener} {name} < {value} {middle}")?;
                write_block(text, rng.usize(1..4), depth + 1, rng)?;
                if kind == 8 && rng.bool() {
                    writeln!(text, "{indent}else")?;
                    write_block(text, rng.usize(1..4), depth + 1, rng)?;
                }
                writeln!(text, "{indent}end")?;
            }
        }
    }
    Ok(())
}

fn expression(rng: &mut Rng) -> String {
    match rng.u8(..8) {
        0..=3 => operand(rng),
        4..=6 => format!("{} {} {}", operand(rng), pick(&["+", "*"], rng), expression(rng)),
        _ => format!("({} + {}) * {}", operand(rng), expression(rng), operand(rng)),
    }
}

fn operand(rng: &mut Rng) -> String {
    match rng.u8(..5) {
        0 | 1 => rng.u32(..1000).to_string(),
        2 => format!("{}.{}", pick(NAMES, rng), pick(NAMES, rng)),
        _ => pick(NAMES, rng).to_owned(),
    }
}
