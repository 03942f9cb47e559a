//! A calculator: operators with precedence, a guard, user state, and a prompt.
//!
//! ```text
//! cargo run --example calc -- 'r = 2; pi * r^2'
//! ```

mod grammar;
mod prompt;

use std::io::{self, Write};
use std::process::ExitCode;

use descant_examples::eprint_rendered;
use grammar::{Calc, Variables};

const USAGE: &str = "\
usage: calc EXPRESSION    as in: calc 'r = 2; pi * r^2'
       calc -             reads standard input
       calc               is a prompt, until the end of input (Ctrl-D)

operators   + - * / % ^ !
functions   abs cos exp ln max min round sin sqrt tan
constants   e pi
Statements are separated by `;` or a line break, and `name = ...` sets a variable.
An expression that is not finished goes on in the next line.";

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let outcome = match words.join(" ").trim() {
        "" if words.is_empty() => prompt::run(),
        "" => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
        "-h" | "--help" => writeln!(io::stdout(), "{USAGE}").map(|()| ExitCode::SUCCESS),
        "-" => io::read_to_string(io::stdin()).and_then(|text| calculate("<stdin>", &text)),
        text => calculate("<expression>", text),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn calculate(source: &str, text: &str) -> io::Result<ExitCode> {
    match Calc::program(&mut Variables::new()).parse(text) {
        Ok(results) => {
            results.iter().try_for_each(|result| writeln!(io::stdout(), "{result}"))?;
            Ok(ExitCode::SUCCESS)
        }
        Err(error) => {
            eprint_rendered(error.render(source, text));
            Ok(ExitCode::FAILURE)
        }
    }
}
