//! Reads JSON files into trees, and prints them indented.
//!
//! ```text
//! cargo run --example json -- examples/json/sample.json
//! ```

mod grammar;
mod value;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use descant_examples::{eprint_rendered, read_text};
use grammar::Json;

const USAGE: &str = "usage: json FILE...";

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() || paths.iter().any(|path| path.to_string_lossy().starts_with('-')) {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        match print_file(path) {
            Ok(ExitCode::SUCCESS) => {}
            Ok(failure) => status = failure,
            Err(message) => {
                eprintln!("error: {message}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

fn print_file(path: &Path) -> Result<ExitCode, String> {
    let text = read_text(path)?;
    match Json::value().parse(&text) {
        Ok(value) => {
            let mut output = BufWriter::new(io::stdout().lock());
            writeln!(output, "{value}").and_then(|()| output.flush()).map_err(|error| error.to_string())?;
            Ok(ExitCode::SUCCESS)
        }
        Err(error) => {
            eprint_rendered(error.render(path.display(), &text));
            Ok(ExitCode::FAILURE)
        }
    }
}
