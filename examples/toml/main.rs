//! Reads a TOML 1.0.0 file, and prints it as JSON. Shows contextual tokens, patterns, skips by rule, and actions that fail.
//!
//! ```text
//! cargo run --example toml -- examples/toml/sample.toml
//! ```

mod convert;
mod datetime;
mod document;
mod grammar;
#[expect(dead_code, reason = "TOML has no null")]
#[path = "../json/value.rs"]
mod json;
mod scalars;
mod value;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use convert::Style;
use descant_examples::{eprint_rendered, read_text};
use grammar::Toml;

const USAGE: &str = r#"usage: toml [--tagged] FILE

  --tagged  print each value with its type, as in {"type": "integer", "value": "1"}"#;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (style, path) = match arguments.as_slice() {
        [flag, path] if flag == "--tagged" => (Style::Tagged, path),
        [path] if !path.to_string_lossy().starts_with('-') => (Style::Plain, path),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    print_file(Path::new(path), style).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::FAILURE
    })
}

fn print_file(path: &Path, style: Style) -> Result<ExitCode, String> {
    let text = read_text(path)?;
    match Toml::document().parse(&text) {
        Ok(table) => {
            let mut output = BufWriter::new(io::stdout().lock());
            let written = writeln!(output, "{}", style.table(table)).and_then(|()| output.flush());
            written.map(|()| ExitCode::SUCCESS).map_err(|error| error.to_string())
        }
        Err(error) => {
            eprint_rendered(error.render(path.display(), &text));
            Ok(ExitCode::FAILURE)
        }
    }
}
