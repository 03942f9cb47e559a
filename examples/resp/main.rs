//! A small server for the Redis protocol: counts, `take!`, and input that comes in pieces.
//!
//! ```text
//! cargo run --example resp -- 7379
//! redis-cli -p 7379 set greeting hello
//! ```

mod decoder;
mod store;
#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::process::ExitCode;
use std::thread;

use decoder::Decoder;
use store::Store;

const USAGE: &str = "\
usage: resp PORT    listens on 127.0.0.1; port 0 picks a free one

It answers PING, ECHO, SET and GET, and keeps its values in memory.
A command may have 16 MiB and 1024 words, or 4 KiB if it is typed as a plain line.";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().parse()).collect();
    let [Ok(port)] = arguments[..] else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    if let Err(error) = listen(port) {
        eprintln!("error: port {port}: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn listen(port: u16) -> io::Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    writeln!(io::stdout(), "listening on {}", listener.local_addr()?)?;
    let store = &Store::default();
    thread::scope(|scope| {
        // A connection that breaks concerns only its own client.
        for stream in listener.incoming().flatten() {
            scope.spawn(move || serve(&stream, BufWriter::new(&stream), store));
        }
    });
    Ok(())
}

/// Answers one client until it leaves or breaks the protocol.
fn serve(mut input: impl Read, mut output: impl Write, store: &Store) -> io::Result<()> {
    let (mut decoder, mut piece) = (Decoder::default(), [0; 16 * 1024]);
    loop {
        match decoder.next_command() {
            Ok(Some(words)) if words.first().is_some_and(|name| is_http(name)) => return output.flush(),
            Ok(Some(words)) => store.execute(&words, &mut output)?,
            Ok(None) => {
                output.flush()?;
                match input.read(&mut piece) {
                    Ok(0) => return Ok(()),
                    Ok(length) => decoder.feed(&piece[..length]),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
            Err(fault) => {
                write!(output, "-ERR Protocol error: {fault}\r\n")?;
                return output.flush();
            }
        }
    }
}

/// Any web page can make a browser send a request to this port. The lines of its body must never run as commands.
fn is_http(name: &[u8]) -> bool {
    name.eq_ignore_ascii_case(b"POST") || name.eq_ignore_ascii_case(b"Host:")
}
