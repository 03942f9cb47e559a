//! Formats GraphQL queries and schemas, and keeps their comments. `--write` changes the files in place of printing them.
//!
//! ```text
//! cargo run --example graphql -- [--write] examples/graphql/sample.graphql...
//! ```

mod format;
mod grammar;
mod strings;
#[cfg(test)]
mod tests;
mod writer;

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use descant_examples::{eprint_rendered, read_text};
use grammar::GraphQl;

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|argument| argument == "--write");
    if paths.is_empty() {
        eprintln!("usage: graphql [--write] FILE...");
        return ExitCode::from(2);
    }
    let mut code = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        if !formatted(path).is_some_and(|text| deliver(&text, path, !flags.is_empty())) {
            code = ExitCode::FAILURE;
        }
    }
    code
}

/// The file's text in its new layout. If it has errors, they are shown.
fn formatted(path: &Path) -> Option<String> {
    let text = read_text(path).inspect_err(|message| eprintln!("error: {message}")).ok()?;
    let tree = GraphQl::document().parse_tree(&text);
    for error in tree.errors() {
        eprint_rendered(error.render(path.to_string_lossy(), &text));
    }
    tree.errors().is_empty().then(|| format::format(tree.root()))
}

/// Whether `text` could be written. A closed pipe only means that the reader has seen enough.
fn deliver(text: &str, path: &Path, is_in_place: bool) -> bool {
    let written = if is_in_place { fs::write(path, text) } else { io::stdout().write_all(text.as_bytes()) };
    let failure = written.err().filter(|error| error.kind() != ErrorKind::BrokenPipe);
    failure.inspect(|error| eprintln!("error: cannot write the result for {}: {error}", path.display())).is_none()
}
