//! Lines and columns. Parsing never tracks them: they are counted afterwards, for errors only.

use crate::engine::{Input, Unit, steps};

/// A line and a column, both from 1, or both 0 where there is no text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Location {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// Walks forward through a text, so that any number of sorted offsets cost one pass.
pub(crate) struct Locator<'input> {
    bytes: &'input [u8],
    unit: Unit,
    offset: usize,
    location: Location,
}

impl<'input> Locator<'input> {
    pub(crate) fn new<I: Input + ?Sized>(input: &'input I) -> Self {
        Self { bytes: input.bytes(), unit: I::UNIT, offset: 0, location: Location { line: 1, column: 1 } }
    }

    /// The location of `offset`, which is not before the last one asked for.
    pub(crate) fn advance_to(&mut self, offset: usize) -> Location {
        let (mut at, Location { mut line, mut column }) = (self.offset, self.location);
        while let Some(&byte) = self.bytes.get(at).filter(|_| at < offset) {
            steps::count(1);
            at += 1;
            if byte == b'\n' || (byte == b'\r' && self.bytes.get(at) != Some(&b'\n')) {
                (line, column) = (line + 1, 1);
            } else {
                column += usize::from((self.unit == Unit::Byte) | !is_continuation(byte));
            }
        }
        (self.offset, self.location) = (at, Location { line, column });
        self.location
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
