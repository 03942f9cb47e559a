//! Durations in whole units, rule for rule from appendix A of RFC 3339.
//!
//! ISO 8601 also lets the middle unit be left out, as in `P1Y2D`. So `year` and `hour` have one alternative more here.

#[derive(Debug, PartialEq)]
pub struct Duration {
    /// Years, months and days. A week is seven days.
    pub date: [u64; 3],
    /// Hours, minutes and seconds.
    pub time: [u64; 3],
}

descant::grammar! {
    #[scannerless]
    pub parser Iso8601;

    #[label("a number")] token N: u64 = r"[0-9]+" { text!().parse::<u32>()?.into() };

    /// As in `P3Y6M4DT12H30M5S`, `PT36H` or `P2W`.
    pub duration: Duration = "P" (
        | date
        | time:time   { Duration { date: [0; 3], time } }
        | weeks:week  { Duration { date: [0, 0, 7 * weeks], time: [0; 3] } }
    );

    date: Duration = date:(day | month | year) time:time? { Duration { date, time: time.unwrap_or_default() } };
    year: [u64; 3] = n:N "Y" rest:(month | day)? { with(0, n, rest) };
    month: [u64; 3] = n:N "M" rest:day? { with(1, n, rest) };
    day: [u64; 3] = n:N "D" { [0, 0, n] };
    week: u64 = N "W";

    time: [u64; 3] = "T" (hour | minute | second);
    hour: [u64; 3] = n:N "H" rest:(minute | second)? { with(0, n, rest) };
    minute: [u64; 3] = n:N "M" rest:second? { with(1, n, rest) };
    second: [u64; 3] = n:N "S" { [0, 0, n] };
}

fn with(place: usize, number: u64, smaller_units: Option<[u64; 3]>) -> [u64; 3] {
    let mut units = smaller_units.unwrap_or_default();
    units[place] = number;
    units
}
