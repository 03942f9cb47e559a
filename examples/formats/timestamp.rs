//! Timestamps, after section 5.6 of RFC 3339.

#[derive(Debug, PartialEq)]
pub struct Timestamp {
    pub date: (u16, u8, u8),
    pub time: (u8, u8, u8),
    pub nanoseconds: u32,
    pub minutes_east: i16,
}

descant::grammar! {
    #[contextual] #[ignore_case]
    pub parser Rfc3339;

    #[label("four digits")] token D4: u16 = r"[0-9]{4}";
    #[label("two digits")] token D2: u8 = r"[0-9]{2}";
    #[label("a fraction")] token FRACTION: u32 = r"[0-9]+" { format!("{:0<9.9}", text!()).parse()? };

    /// As in `1985-04-12T23:20:50.52Z`.
    pub timestamp: Timestamp = date:date "T" time:time fraction:("." FRACTION)? minutes_east:offset {
        Timestamp { date, time, nanoseconds: fraction.unwrap_or(0), minutes_east }
    };

    date: (u16, u8, u8) =
        year:D4 "-" month:within[1, 12] "-" day:within[1, days_in(year, month)] { (year, month, day) };
    // A leap second is the 61st of its minute.
    time: (u8, u8, u8) = within[0, 23] ":" within[0, 59] ":" within[0, 60];

    offset: i16 =
        | "Z" { 0 }
        | sign:("+" { 1 } | "-" { -1 }) hours:within[0, 23] ":" minutes:within[0, 59] {
            sign * (i16::from(hours) * 60 + i16::from(minutes))
        };

    within[least: u8, most: u8]: u8 = value:D2 {
        if !(least..=most).contains(&value) {
            return Err(format!("this must be from {least:02} to {most:02}").into());
        }
        value
    };
}

fn days_in(year: u16, month: u8) -> u8 {
    match month {
        2 if year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400)) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
