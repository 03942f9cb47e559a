//! Checks the syntax of Python 3.11 files, and shows every mistake in them. `--brief` gives each one line.
//!
//! ```text
//! cargo run --example python -- [--brief] FILE...
//! ```

mod checks;
mod grammar;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, thread};

use descant::Recovered;
use descant_examples::{eprint_rendered, read_text};
use grammar::Python;

/// Room for CPython's 200 brackets inside its 100 levels of indentation, also in a debug build.
const MAX_DEPTH: usize = 1000;
const MAX_STACK: usize = 16 << 20;

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|argument| argument == "--brief");
    if paths.is_empty() {
        eprintln!("usage: python [--brief] FILE...");
        return ExitCode::from(2);
    }
    let failures = paths.iter().filter(|path| !check(path.as_ref(), !flags.is_empty())).count();
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Whether the file is sound.
fn check(path: &Path, is_brief: bool) -> bool {
    let Ok(text) = read_text(path).inspect_err(|message| eprintln!("error: {message}")) else { return false };
    let recovered = parse(&text);
    if is_brief {
        let lines: String = recovered.errors.iter().map(|error| format!("{}:{error}\n", path.display())).collect();
        // A closed pipe only means that the reader has seen enough.
        let _ = io::stderr().write_all(lines.as_bytes());
    } else {
        eprint_rendered(recovered.render(path.to_string_lossy(), &text));
    }
    recovered.errors.is_empty()
}

/// Parses on a thread of its own, since the stack of the main one may be as small as 1 MiB.
fn parse(text: &str) -> Recovered<()> {
    let parse = || Python::file().max_depth(MAX_DEPTH).max_stack(MAX_STACK).parse_recovering(text);
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(2 * MAX_STACK).spawn_scoped(scope, parse);
        thread.expect("there is room for one thread").join().expect("a parser does not panic")
    })
}
