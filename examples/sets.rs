//! Prints the productions, the FIRST, FOLLOW and PREDICT sets and the LL(1) table of two textbook grammars.
//!
//! Put your own grammar here to check sets that you worked out on paper.
//!
//! ```text
//! cargo run --example sets -- micro
//! ```

use std::io::{self, Write};
use std::process::ExitCode;

descant::grammar! {
    /// An exercise in which the empty alternatives make FOLLOW sets flow into one another.
    parser Letters;

    pub A = B C "c" | "g" D B;
    B = "b" C D E | ();
    C = D "a" B | "c" "a";
    D = "d" D | ();
    E = "g" A "f" | "c";
}

descant::grammar! {
    /// Micro in standard form: every repetition is a rule that ends in itself.
    parser Micro;

    skip r"\s+";
    token ID = r"[A-Za-z][A-Za-z0-9_]*";
    token INTLIT = r"[0-9]+";

    pub program = "begin" statement_list "end";
    statement_list = statement statement_tail;
    statement_tail = statement statement_tail | ();
    statement =
        | ID ":=" expression ";"
        | "read" "(" id_list ")" ";"
        | "write" "(" expr_list ")" ";";
    id_list = ID id_tail;
    id_tail = "," ID id_tail | ();
    expr_list = expression expr_tail;
    expr_tail = "," expression expr_tail | ();
    expression = primary primary_tail;
    primary_tail = add_op primary primary_tail | ();
    primary = "(" expression ")" | ID | INTLIT;
    add_op = "+" | "-";
}

const USAGE: &str = "usage: sets [letters | micro]";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let text = match arguments.as_slice() {
        [] => format!("{}\n{}", Letters::GRAMMAR, Micro::GRAMMAR),
        [name] if name == "letters" => Letters::GRAMMAR.to_string(),
        [name] if name == "micro" => Micro::GRAMMAR.to_string(),
        [flag] if flag == "-h" || flag == "--help" => USAGE.into(),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match writeln!(io::stdout(), "{text}") {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) => ExitCode::FAILURE,
    }
}
