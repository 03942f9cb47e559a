//! A console for the board: arrays, `take!`, input in pieces, and hints for the person who types.

use core::fmt::{self, Write};

#[derive(Debug)]
#[expect(dead_code, reason = "the values are only printed")]
enum Command<'input> {
    Address([u8; 4]),
    Send(&'input [u8]),
}

descant::grammar! {
    #[input(bytes)]
    parser Console;

    skip " ";
    token N: u8 = r"[0-9]+";

    pub command: Command<'input> =
        | "address" "(" parts:N*[4] % "." ")" { Command::Address(parts) }
        | "send" length:N ":" bytes:take!(length.into()) { Command::Send(bytes) };
}

/// Answers a `line` that starts with `>`.
pub fn answer(line: &[u8], output: &mut impl Write) -> fmt::Result {
    let command = || Console::command().within(1..line.len());
    match command().parse_partial(line) {
        Ok(Some((command, rest))) => writeln!(output, "{command:?}, and {} bytes more", rest.len()),
        Ok(None) => writeln!(output, "incomplete: {}", command().parse(line).is_err_and(|error| error.is_incomplete())),
        Err(error) => {
            let opened_at = error.opened_at().map(|span| span.start);
            writeln!(output, "{error}; suggestion: {:?}; opened at: {opened_at:?}", error.suggestion(line))
        }
    }
}
