//! The calculator as a prompt, which asks for another line while the input is incomplete.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use descant_examples::eprint_rendered;

use crate::grammar::{Calc, Variables};

pub fn run() -> io::Result<ExitCode> {
    let (mut variables, mut text, mut status) = (Variables::new(), String::new(), ExitCode::SUCCESS);
    loop {
        let has_line = read_line(&mut text)?;
        // Each attempt runs the blocks again, so only one that succeeds may change the variables.
        let mut changed = variables.clone();
        match Calc::program(&mut changed).parse(&text) {
            Ok(results) => {
                variables = changed;
                results.iter().try_for_each(|result| writeln!(io::stdout(), "{result}"))?;
            }
            Err(error) if error.is_incomplete() && has_line => continue,
            Err(error) => {
                eprint_rendered(error.render("<prompt>", &text));
                status = ExitCode::FAILURE;
            }
        }
        if !has_line {
            return Ok(status);
        }
        text.clear();
    }
}

/// Adds a line to `text`, and says whether there was one. Only a terminal is shown a prompt.
fn read_line(text: &mut String) -> io::Result<bool> {
    let is_terminal = io::stdin().is_terminal();
    if is_terminal {
        write!(io::stderr(), "{}", if text.is_empty() { ">> " } else { ".. " })?;
    }
    let has_line = io::stdin().read_line(text)? > 0;
    if is_terminal && !has_line {
        writeln!(io::stderr())?;
    }
    Ok(has_line)
}
