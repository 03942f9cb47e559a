//! Prints the productions, the FIRST, FOLLOW and PREDICT sets, the LL(1) table and the verdict of textbook grammars.
//!
//! Put your own grammar here to check sets that you worked out on paper. With `#[sets_only]`, it need not be LL(1).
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

descant::grammar! {
    /// Sums as one would first write them. `E` starts with `E`, so no token can tell its two productions apart.
    #[sets_only]
    parser LeftRecursive;

    pub E = E "+" T | T;
    T = T "*" F | F;
    F = "(" E ")" | "id";
}

descant::grammar! {
    /// The cure: `A = A x | y` becomes `A = y A_tail` and `A_tail = x A_tail | ()`. Textbooks call the tail `A'`.
    parser Cured;

    pub E = T E_tail;
    E_tail = "+" T E_tail | ();
    T = F T_tail;
    T_tail = "*" F T_tail | ();
    F = "(" E ")" | "id";
}

const USAGE: &str = "usage: sets [letters | micro | sums]";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let sums = format!("{}\n{}", LeftRecursive::GRAMMAR, Cured::GRAMMAR);
    let text = match arguments.as_slice() {
        [] => format!("{}\n{}\n{sums}", Letters::GRAMMAR, Micro::GRAMMAR),
        [name] if name == "letters" => Letters::GRAMMAR.to_string(),
        [name] if name == "micro" => Micro::GRAMMAR.to_string(),
        [name] if name == "sums" => sums,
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
