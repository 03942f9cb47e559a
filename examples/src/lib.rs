//! What the examples share: reading a file, and showing an error.

mod file;

use std::env;
use std::io::{self, IsTerminal, Write};

use descant::Rendered;

pub use file::read_text;

/// Prints errors to standard error, in colour if that is a terminal and `NO_COLOR` does not forbid it.
pub fn eprint_rendered(rendered: Rendered) {
    let mut stderr = io::stderr();
    let colored = stderr.is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let report = rendered.colored(colored).to_string();
    if !report.is_empty() {
        // If the reader has gone, as `head` does, there is no one left to tell.
        let _ = writeln!(stderr, "{report}");
    }
}
