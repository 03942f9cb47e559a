//! Runs a program in Micro, the small language of compiler courses. One run reports every syntax error.
//!
//! ```text
//! echo 7 5 | cargo run --example micro -- examples/micro/sum.micro
//! cargo run --example micro -- examples/micro/mistakes.micro
//! ```

mod grammar;
mod machine;
mod tree;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use descant::Message;
use descant_examples::{eprint_rendered, read_text};
use grammar::Micro;
use machine::{Failure, Machine};

const USAGE: &str = "usage: micro FILE    `read` takes integers from standard input";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    match arguments.as_slice() {
        [path] if !path.to_string_lossy().starts_with('-') => run(Path::new(path)).unwrap_or_else(|message| {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }),
        _ => {
            eprintln!("{USAGE}");
            ExitCode::from(2)
        }
    }
}

fn run(path: &Path) -> Result<ExitCode, String> {
    let (name, text) = (path.display(), read_text(path)?);
    let parsed = Micro::program().parse_recovering(&text);
    let (Some(program), []) = (&parsed.value, parsed.errors.as_slice()) else {
        eprint_rendered(parsed.render(&name, &text));
        return Ok(ExitCode::FAILURE);
    };
    let mut machine = Machine::new(io::stdin().lock(), io::stdout().lock());
    match program.iter().try_for_each(|statement| machine.execute(statement)) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(Failure::At(span, reason)) => {
            eprint_rendered(Message::new(span, &reason).render(&name, &text));
            Ok(ExitCode::FAILURE)
        }
        Err(Failure::Output(error)) => Err(error.to_string()),
    }
}
