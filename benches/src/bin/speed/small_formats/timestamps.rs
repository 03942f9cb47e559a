//! RFC 3339 timestamps to seconds since 1970, against chrono.

use chrono::{DateTime, NaiveDate};
use fastrand::Rng;

use super::Format;
use crate::generate::pick;

descant::grammar! {
    parser Timestamps;

    #[contextual]
    token D4: i32 = r"[0-9]{4}";
    #[contextual]
    token D2: u32 = r"[0-9]{2}";

    pub timestamp: i64 =
        year:D4 "-" month:D2 "-" day:D2 ("T"i | " ") hour:D2 ":" minute:D2 ":" second:D2 _:r"\.[0-9]+"? offset:offset {
            // As in chrono, a leap second counts as the one before it.
            let second = if second == 60 { 59 } else { second };
            let date = NaiveDate::from_ymd_opt(year, month, day).ok_or("no such day")?;
            date.and_hms_opt(hour, minute, second).ok_or("no such time")?.and_utc().timestamp() - offset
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

pub const FORMAT: Format<i64> = Format {
    name: "RFC 3339 timestamps",
    descant: |text| Timestamps::timestamp().parse(text).ok(),
    rival: ("chrono", |text| Some(DateTime::parse_from_rfc3339(text).ok()?.timestamp())),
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
