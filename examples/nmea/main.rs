//! Firmware for a satellite receiver's serial line: bytes in, positions out, with neither `std` nor an allocator.
//!
//! ```text
//! cargo run --example nmea < examples/nmea/walk.nmea
//! ```
//!
//! `sentence` and `receiver` use only `core`, and go into firmware as they are. This file stands in for the device.

mod receiver;
mod sentence;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use receiver::Receiver;
use sentence::{Position, Sentence, Time};

fn main() -> ExitCode {
    match listen() {
        Ok(Tally { received: 0, .. }) => eprintln!("error: no sentence on standard input"),
        Ok(Tally { rejected: 0, .. }) => return ExitCode::SUCCESS,
        Ok(_) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(error) => eprintln!("error: {error}"),
    }
    ExitCode::FAILURE
}

#[derive(Default)]
struct Tally {
    received: u64,
    rejected: u64,
}

fn listen() -> io::Result<Tally> {
    let (mut receiver, mut tally) = (Receiver::new(), Tally::default());
    // A saved log may lack its last line break.
    for byte in io::stdin().lock().bytes().chain([Ok(b'\n')]) {
        let Some(outcome) = receiver.feed(byte?) else { continue };
        tally.received += 1;
        match outcome {
            Ok(sentence) => writeln!(io::stdout(), "{}", describe(sentence))?,
            Err(rejection) => {
                tally.rejected += 1;
                eprintln!("error in sentence {}: {rejection}", tally.received);
            }
        }
    }
    Ok(tally)
}

fn describe(sentence: Sentence<'_>) -> String {
    let (time, position, details) = match sentence {
        Sentence::Fix { time, position, satellites, altitude } => (
            time,
            position,
            [altitude.map(|metres| format!("{metres} m")), satellites.map(|n| format!("{n} satellites"))],
        ),
        Sentence::Motion { time, position, knots } => (time, position, [knots.map(|n| format!("{n} knots")), None]),
        Sentence::Other { address } => return format!("({})", address.escape_ascii()),
    };
    let time = time.map(|Time { hour, minute, second }| format!("{hour:02}:{minute:02}:{second:05.2}"));
    let position = match position {
        Some(Position { latitude, longitude }) => format!("{latitude:.5} {longitude:.5}"),
        None => "no position".to_owned(),
    };
    [time, Some(position)].into_iter().chain(details).flatten().collect::<Vec<_>>().join(", ")
}
