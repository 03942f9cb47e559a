//! RFC 3339 timestamps to seconds and nanoseconds since 1970, against chrono.

use chrono::{DateTime, NaiveDate};
use contest::Role;
use fastrand::Rng;

use super::Format;
use crate::generate::pick;

macro_rules! timestamps {
    ($name:ident [$($header:tt)*] [$($token:tt)*]) => {
        descant::grammar! {
            $($header)* parser $name;

            $($token)* token D4: i32 = r"[0-9]{4}";
            $($token)* token D2: u32 = r"[0-9]{2}";
            $($token)* token FRACTION: u32 = r"\.[0-9]+" { nanoseconds(&text!()[1..]) };

            pub timestamp: (i64, u32) =
                year:D4 "-" month:D2 "-" day:D2 ("T"i | " ") hour:D2 ":" minute:D2 ":" second:D2
                fraction:FRACTION? offset:offset {
                    // As in chrono, a leap second makes the one before it twice as long.
                    let (second, leap) = if second == 60 { (59, 1_000_000_000) } else { (second, 0) };
                    let date = NaiveDate::from_ymd_opt(year, month, day).ok_or("no such day")?;
                    let time = date.and_hms_opt(hour, minute, second).ok_or("no such time")?;
                    (time.and_utc().timestamp() - offset, leap + fraction.unwrap_or(0))
                };
            offset: i64 =
                | "Z"i { 0 }
                | sign:("+" { 1 } | "-" { -1 }) hours:D2 ":" minutes:D2 {
                    if hours > 23 || minutes > 59 {
                        return Err("no such offset".into());
                    }
                    sign * i64::from(hours * 3600 + minutes * 60)
                };
        }
    };
}

timestamps!(Scannerless [#[scannerless]] []);
timestamps!(WithLexer [] [#[contextual]]);

/// Digits after the ninth are dropped.
fn nanoseconds(digits: &str) -> u32 {
    let digits = &digits[..digits.len().min(9)];
    digits.bytes().fold(0, |value, digit| 10 * value + u32::from(digit - b'0')) * 10_u32.pow(9 - digits.len() as u32)
}

pub const FORMAT: Format<(i64, u32)> = Format {
    name: "RFC 3339 timestamps",
    descant: |text| Scannerless::timestamp().parse(text).ok(),
    others: &[("with a lexer", Role::Baseline, |text| WithLexer::timestamp().parse(text).ok())],
    rival: ("chrono", |text| {
        DateTime::parse_from_rfc3339(text).ok().map(|time| (time.timestamp(), time.timestamp_subsec_nanos()))
    }),
    generate,
    count: 20_000,
    invalid: &[
        "2023-02-29T00:00:00Z",
        "2024-01-01T24:00:00Z",
        "2024-01-01T00:00:61Z",
        "2024-01-01T00:00:00",
        "2024-01-01T00:00:00.Z",
        "2024-01-01T00:00:00+24:00",
        "2024-01-01T00:00:00+01:60",
        "2024-1-01T00:00:00Z",
    ],
};

fn generate(rng: &mut Rng) -> String {
    let date = format!("{}-{:02}-{:02}", rng.u32(1970..2100), rng.u8(1..=12), rng.u8(1..=28));
    let time = format!("{:02}:{:02}:{:02}", rng.u8(..24), rng.u8(..60), rng.u8(..60));
    let fraction = match rng.u8(..4) {
        0 => format!(".{:03}", rng.u32(..1000)),
        1 => format!(".{:06}", rng.u32(..1_000_000)),
        _ => String::new(),
    };
    format!("{date}T{time}{fraction}{}", pick(&["Z", "Z", "Z", "+01:00", "-08:00", "+05:30"], rng))
}

#[test]
fn both_read_the_fraction() {
    for parse in [FORMAT.descant, FORMAT.rival.1] {
        assert_eq!(parse("1970-01-01T00:00:01.25Z"), Some((1, 250_000_000)));
        assert_eq!(parse("1970-01-01T00:00:60.0000000019Z"), Some((59, 1_000_000_001)));
    }
}
