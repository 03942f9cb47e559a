//! Reads proto3 files, and prints an outline of each, or every mistake in it. `--tree` prints all that was read.
//!
//! ```text
//! cargo run --example proto -- [--tree] examples/proto/sample.proto...
//! ```

mod checks;
mod comments;
mod grammar;
mod outline;
#[cfg(test)]
mod tests;
mod tree;

use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use descant_examples::{eprint_rendered, read_text};
use grammar::Proto;
use outline::outline;

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|argument| argument == "--tree");
    if paths.is_empty() {
        eprintln!("usage: proto [--tree] FILE...");
        return ExitCode::from(2);
    }
    let failures = paths.iter().filter(|path| !show(path.as_ref(), !flags.is_empty())).count();
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Whether the file is sound.
fn show(path: &Path, shows_tree: bool) -> bool {
    let Ok(text) = read_text(path).inspect_err(|message| eprintln!("error: {message}")) else { return false };
    let recovered = Proto::file().parse_recovering(&text);
    eprint_rendered(recovered.render(path.to_string_lossy(), &text));
    let is_sound = recovered.errors.is_empty();
    let output = match &recovered.value {
        Some(file) if shows_tree => format!("{file:#?}\n"),
        Some(file) if is_sound => outline(file).iter().map(|entry| format!("{entry}\n")).collect(),
        _ => String::new(),
    };
    // A closed pipe only means that the reader has seen enough.
    let _ = io::stdout().write_all(output.as_bytes());
    is_sound
}
