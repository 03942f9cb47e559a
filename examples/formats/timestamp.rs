//! Timestamps, rule for rule from section 5.6 of RFC 3339.

#[derive(Debug, PartialEq)]
pub struct Timestamp {
    pub date: (u16, u8, u8),
    pub time: (u8, u8, u8),
    pub nanoseconds: u32,
    pub minutes_east: i16,
}

descant::grammar! {
    #[scannerless] #[ignore_case]
    pub parser Rfc3339;

    #[label("four digits")] token FULLYEAR: u16 = r"[0-9]{4}";
    #[label("two digits")] token D2: u8 = r"[0-9]{2}";
    #[label("a fraction")] token DIGITS: u32 = r"[0-9]+" { format!("{:0<9.9}", text!()).parse()? };

    /// As in `1985-04-12T23:20:50.52Z`.
    pub timestamp: Timestamp = date:full_date "T" ((time, nanoseconds), minutes_east):full_time {
        Timestamp { date, time, nanoseconds, minutes_east }
    };

    full_date: (u16, u8, u8) = year:FULLYEAR "-" month:month "-" day:mday[days_in(year, month)] { (year, month, day) };
    full_time: (((u8, u8, u8), u32), i16) = partial_time offset;
    partial_time: ((u8, u8, u8), u32) = time:(hour ":" minute ":" second) fraction:secfrac? {
        (time, fraction.unwrap_or(0))
    };
    secfrac: u32 = "." DIGITS;
    offset: i16 = "Z" { 0 } | numoffset;
    numoffset: i16 = sign:("+" { 1 } | "-" { -1 }) hours:hour ":" minutes:minute {
        sign * (i16::from(hours) * 60 + i16::from(minutes))
    };

    // The RFC's grammar has two digits for each of these, and gives their ranges in comments.
    month: u8 = within[1, 12];
    mday[last: u8]: u8 = within[1, last];
    hour: u8 = within[0, 23];
    minute: u8 = within[0, 59];
    second: u8 = within[0, 60];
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
