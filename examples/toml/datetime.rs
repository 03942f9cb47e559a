//! Dates and times. The tokens' patterns fix where each field stands; here the fields' ranges are checked.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datetime {
    Offset(Date, Time, Offset),
    Local(Date, Time),
    LocalDate(Date),
    LocalTime(Time),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u32,
    pub month: u32,
    pub day: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u32,
    pub minute: u32,
    pub second: u32,
    pub nanosecond: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offset {
    pub minutes_ahead: i32,
}

impl Date {
    /// `1979-05-27`
    pub fn from_token(text: &str) -> Result<Self, String> {
        let year = field("year", &text[..4], 0..=9999)?;
        let month = field("month", &text[5..7], 1..=12)?;
        let last_day = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Ok(Self { year, month, day: field("day", &text[8..], 1..=last_day)? })
    }
}

impl Time {
    /// `07:32:00` or `07:32:00.25`. Digits past the nanosecond are cut off, as TOML asks.
    pub fn from_token(text: &str) -> Result<Self, String> {
        let fraction = text.bytes().skip(9).chain([b'0'; 9]).take(9);
        Ok(Self {
            hour: field("hour", &text[..2], 0..=23)?,
            minute: field("minute", &text[3..5], 0..=59)?,
            // 60 is a leap second.
            second: field("second", &text[6..8], 0..=60)?,
            nanosecond: fraction.fold(0, |total, digit| total * 10 + u32::from(digit - b'0')),
        })
    }
}

impl Offset {
    /// `Z` or `-07:00`
    pub fn from_token(text: &str) -> Result<Self, String> {
        let sign = match &text[..1] {
            "+" => 1,
            "-" => -1,
            _ => return Ok(Self { minutes_ahead: 0 }),
        };
        let minutes = 60 * field("hour", &text[1..3], 0..=23)? + field("minute", &text[4..], 0..=59)?;
        Ok(Self { minutes_ahead: sign * minutes.cast_signed() })
    }
}

fn field(name: &str, digits: &str, range: RangeInclusive<u32>) -> Result<u32, String> {
    let value = digits.parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("the {name} must be from {} to {}, not {digits}", range.start(), range.end()))
}

/// RFC 3339.
impl Display for Datetime {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Offset(date, time, offset) => write!(f, "{date}T{time}{offset}"),
            Self::Local(date, time) => write!(f, "{date}T{time}"),
            Self::LocalDate(date) => date.fmt(f),
            Self::LocalTime(time) => time.fmt(f),
        }
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let fraction = format!(".{:09}", self.nanosecond);
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        write!(f, "{:02}:{:02}:{:02}{fraction}", self.hour, self.minute, self.second)
    }
}

impl Display for Offset {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let sign = if self.minutes_ahead < 0 { '-' } else { '+' };
        match self.minutes_ahead.abs() {
            0 => f.write_str("Z"),
            minutes => write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60),
        }
    }
}
