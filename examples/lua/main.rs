//! Checks the syntax of Lua 5.4 files, and shows every mistake in them.
//!
//! ```text
//! cargo run --example lua -- [--tree] FILE...
//! ```

mod grammar;
mod literals;
#[cfg(test)]
mod tests;
mod tree;

use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use descant_examples::{eprint_rendered, read_text};
use grammar::Lua;

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|argument| argument == "--tree");
    if paths.is_empty() {
        eprintln!("usage: lua [--tree] FILE...");
        return ExitCode::from(2);
    }
    let failures = paths.iter().filter(|path| !check(path.as_ref(), !flags.is_empty())).count();
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Whether the file is sound.
fn check(path: &Path, shows_tree: bool) -> bool {
    let Ok(text) = read_text(path).inspect_err(|message| eprintln!("error: {message}")) else { return false };
    let source = grammar::without_shebang(&text);
    let recovered = Lua::chunk().parse_recovering(source);
    eprint_rendered(recovered.render(path.to_string_lossy(), source));
    if let Some(block) = recovered.value.filter(|_| shows_tree) {
        // A closed pipe only means that the reader has seen enough.
        let _ = writeln!(io::BufWriter::new(io::stdout()), "{block:#?}");
    }
    recovered.errors.is_empty()
}
