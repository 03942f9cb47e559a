//! Gathers the bytes of a serial line into sentences, in a buffer of fixed size.

use core::fmt;

use crate::sentence::{Fault, Nmea, Sentence};

/// The standard allows 80 bytes before the line break, and precise receivers send more.
const CAPACITY: usize = 128;

pub struct Receiver {
    buffer: [u8; CAPACITY],
    /// How long the sentence is so far, or 0 between sentences. It counts on past the end of the buffer.
    length: usize,
}

#[derive(Debug, PartialEq)]
pub enum Rejection {
    TooLong,
    Malformed(descant::Error<Fault>),
}

impl Receiver {
    pub const fn new() -> Self {
        Self { buffer: [0; CAPACITY], length: 0 }
    }

    /// Takes the next byte, and gives the sentence that it ends, if any. Noise between sentences is dropped.
    pub fn feed(&mut self, byte: u8) -> Option<Result<Sentence<'_>, Rejection>> {
        match byte {
            b'$' => self.length = 0,
            _ if self.length == 0 => return None,
            b'\r' | b'\n' => return Some(self.finish()),
            _ => {}
        }
        if let Some(slot) = self.buffer.get_mut(self.length) {
            *slot = byte;
        }
        self.length = self.length.saturating_add(1);
        None
    }

    fn finish(&mut self) -> Result<Sentence<'_>, Rejection> {
        let line = self.buffer.get(..core::mem::take(&mut self.length)).ok_or(Rejection::TooLong)?;
        // Blanks after the checksum are noise too, as a terminal program may leave in a log.
        Nmea::sentence().parse(line.trim_ascii_end()).map_err(Rejection::Malformed)
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(f, "it is longer than {CAPACITY} bytes"),
            Self::Malformed(error) => write!(f, "at byte {}, {}", error.column(), error.message()),
        }
    }
}
