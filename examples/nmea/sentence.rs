//! The sentences of a satellite receiver (NMEA 0183), parsed from bytes with `core` alone.

use core::fmt;
use core::num::{ParseFloatError, ParseIntError};
use core::str::Utf8Error;

descant::grammar! {
    /// One sentence, from its `$` to its checksum.
    #[input(bytes)]
    #[error(Fault)]
    pub parser Nmea;

    // Only its place says what a field is, so every token is contextual: `4807.038` is 48 degrees and 7.038 minutes.
    pattern TALKER = r"[A-OQ-Z][A-Z]";
    // `$GPGGA*56` and `$GPRMC*4B` lack their fields, and are refused on purpose: they are no other kind of sentence.
    #[contextual] #[priority(1)] #[allow(shadowed)] token GGA = r"(?&TALKER)GGA";
    #[contextual] #[priority(1)] #[allow(shadowed)] token RMC = r"(?&TALKER)RMC";
    #[contextual] token ADDRESS = r"[A-Z0-9]+";
    #[contextual] token TWO_DIGITS: u8 = r"[0-9]{2}";
    #[contextual] token THREE_DIGITS: u16 = r"[0-9]{3}";
    #[contextual] token COUNT: u8 = r"[0-9]+";
    #[contextual] token UNSIGNED: f32 = r"[0-9]+(\.[0-9]+)?";
    #[contextual] token SIGNED: f32 = r"-?[0-9]+(\.[0-9]+)?";
    #[contextual] token SIXTIETHS: f64 = r"[0-9]{2}(\.[0-9]+)?";
    #[contextual] token CHECKSUM: u8 = r"[0-9A-Fa-f]{2}" { u8::from_str_radix(core::str::from_utf8(text!())?, 16)? };

    /// A sentence whose checksum is right.
    pub sentence: Sentence<'input> = "$" (sentence, computed):summed "*" stated:CHECKSUM {
        if stated != computed {
            return Err(Fault::Checksum { stated, computed });
        }
        sentence
    };

    summed: (Sentence<'input>, u8) = body:body { (body, text!().iter().fold(0, |sum, byte| sum ^ byte)) };

    body: Sentence<'input> =
        | GGA "," time:time? "," position:position "," COUNT? "," satellites:COUNT? "," UNSIGNED? ","
          altitude:SIGNED? more_fields? { Sentence::Fix { time, position, satellites, altitude } }
        | RMC "," time:time? "," is_valid:("A" { true } | "V" { false }) "," position:position "," knots:UNSIGNED?
          more_fields? { Sentence::Motion { time, position: position.filter(|_| is_valid), knots } }
        | address:ADDRESS more_fields? { Sentence::Other { address } };

    // Nothing uses the fields, so this is a plain loop and needs no `Vec`.
    more_fields = ("," r"[ -~&&[^,*$]]+"?)+;

    time: Time = hour:TWO_DIGITS minute:TWO_DIGITS second:SIXTIETHS {
        // A leap second is the 61st of its minute.
        if hour >= 24 || minute >= 60 || second >= 61.0 {
            return Err(Fault::OutOfRange);
        }
        Time { hour, minute, second }
    };

    position: Option<Position> =
        | latitude:latitude "," longitude:longitude { Some(Position { latitude, longitude }) }
        | "," "," "," { None };

    latitude: f64 = degrees:TWO_DIGITS minutes:SIXTIETHS "," sign:("N" { 1.0 } | "S" { -1.0 }) {
        angle(degrees.into(), minutes, 90.0)?.copysign(sign)
    };

    longitude: f64 = degrees:THREE_DIGITS minutes:SIXTIETHS "," sign:("E" { 1.0 } | "W" { -1.0 }) {
        angle(degrees.into(), minutes, 180.0)?.copysign(sign)
    };
}

fn angle(degrees: f64, minutes: f64, limit: f64) -> Result<f64, Fault> {
    let angle = degrees + minutes / 60.0;
    if minutes < 60.0 && angle <= limit { Ok(angle) } else { Err(Fault::OutOfRange) }
}

/// What a receiver reports. It leaves empty the fields that it does not know yet.
#[derive(Debug, PartialEq)]
pub enum Sentence<'input> {
    /// `GGA`, with the altitude in metres.
    Fix {
        time: Option<Time>,
        position: Option<Position>,
        satellites: Option<u8>,
        altitude: Option<f32>,
    },
    /// `RMC`, without its position if the receiver marks that as void.
    Motion {
        time: Option<Time>,
        position: Option<Position>,
        knots: Option<f32>,
    },
    Other {
        address: &'input [u8],
    },
}

/// The time of day in UTC.
#[derive(Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: f64,
}

/// Degrees north and east.
#[derive(Debug, PartialEq)]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

/// Why an action refused a sentence. Without an allocator the default `Cause` would drop this.
#[derive(Debug, PartialEq)]
pub enum Fault {
    Checksum { stated: u8, computed: u8 },
    OutOfRange,
}

// Typed tokens convert with `?`. Their patterns admit only digits, so a failure means that the number is too large.
impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::OutOfRange
    }
}

impl From<ParseFloatError> for Fault {
    fn from(_: ParseFloatError) -> Self {
        Self::OutOfRange
    }
}

impl From<Utf8Error> for Fault {
    fn from(_: Utf8Error) -> Self {
        Self::OutOfRange
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Checksum { stated, computed } => {
                write!(f, "the checksum is {stated:02X}, but the sentence sums to {computed:02X}")
            }
            Self::OutOfRange => f.write_str("a number is out of range"),
        }
    }
}
