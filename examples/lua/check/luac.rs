//! Asks Lua's own compiler.

use std::io::Write;
use std::process::{Command, Stdio};

#[derive(PartialEq)]
pub enum Verdict {
    Accepted,
    BadSyntax(String),
    /// For a reason that is not syntax. luac stops there, so it says nothing about the syntax of the rest.
    Refused(&'static str),
}

/// Parts of luac's messages, and the reasons that they stand for.
const NOT_SYNTAX: [(&str, &str); 10] = [
    ("no visible label", "a `goto` without its label"),
    ("jumps into the scope", "a `goto` into the scope of a local"),
    ("already defined", "a label that is defined twice"),
    ("break outside", "`break` outside a loop"),
    ("outside a vararg function", "`...` outside a vararg function"),
    ("unknown attribute", "an unknown attribute"),
    ("assign to const variable", "an assignment to a constant"),
    ("multiple to-be-closed", "two `close` attributes in one statement"),
    ("too many", "a limit"),
    ("overflow", "a limit"),
];

pub fn verdict(text: &str) -> Result<Verdict, String> {
    let run = || {
        let mut luac =
            Command::new("luac5.4").args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        // The line break keeps a leading `#` from passing for a shebang. luac stops reading at the first error.
        let _ = luac.stdin.take().map(|mut stdin| stdin.write_all(format!("\n{text}").as_bytes()));
        luac.wait_with_output()
    };
    let output = run().map_err(|error| format!("luac5.4: {error}"))?;
    if output.status.success() {
        return Ok(Verdict::Accepted);
    }
    let message = String::from_utf8_lossy(&output.stderr);
    // What follows "near" is quoted from the file.
    let complaint = message.split(" near ").next().unwrap_or_default();
    Ok(match NOT_SYNTAX.iter().find(|(words, _)| complaint.contains(words)) {
        Some((_, reason)) => Verdict::Refused(reason),
        None => Verdict::BadSyntax(message.trim().to_owned()),
    })
}
