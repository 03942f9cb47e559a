//! Reads SQL queries, and prints them with parentheses that show how they group.
//!
//! ```text
//! cargo run --example sql -- examples/sql/sample.sql
//! ```

mod grammar;
mod print;
mod tree;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use descant_examples::{eprint_rendered, read_text};
use grammar::Sql;

const USAGE: &str = "usage: sql FILE    the file holds SELECT statements, with `;` between them";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    match arguments.as_slice() {
        [path] if !path.to_string_lossy().starts_with('-') => print_file(Path::new(path)).unwrap_or_else(|message| {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }),
        _ => {
            eprintln!("{USAGE}");
            ExitCode::from(2)
        }
    }
}

fn print_file(path: &Path) -> Result<ExitCode, String> {
    let text = read_text(path)?;
    match Sql::script().parse(&text) {
        Ok(queries) => {
            let mut output = BufWriter::new(io::stdout().lock());
            let written = queries.iter().try_for_each(|query| writeln!(output, "{query:#};"));
            written.and_then(|()| output.flush()).map_err(|error| error.to_string())?;
            Ok(ExitCode::SUCCESS)
        }
        Err(error) => {
            eprint_rendered(error.render(path.display(), &text));
            Ok(ExitCode::FAILURE)
        }
    }
}
