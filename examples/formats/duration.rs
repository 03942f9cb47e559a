//! Durations in whole units, after ISO 8601.

#[derive(Debug, PartialEq)]
pub struct Duration {
    /// Years, months and days. A week is seven days.
    pub date: [u64; 3],
    /// Hours, minutes and seconds.
    pub time: [u64; 3],
}

descant::grammar! {
    // The letter after a number says what the number is, so each choice takes two tokens.
    #[contextual] #[lookahead(2)]
    pub parser Iso8601;

    #[label("a number")] token N: u32 = r"[0-9]+";

    /// As in `P3Y6M4DT12H30M5S`, `PT36H` or `P2W`.
    pub duration: Duration = "P" (
        | weeks:N "W"                           { Duration { date: [0, 0, 7 * u64::from(weeks)], time: [0; 3] } }
        | date:units<"Y", "M", "D"> time:time?  { Duration { date, time: time.unwrap_or_default() } }
        | time:time                             { Duration { date: [0; 3], time } }
    );

    time: [u64; 3] = "T" units<"H", "M", "S">;

    // Any of the three in this order, but at least one.
    units<A, B, C>: [u64; 3] =
        | a:N A b:(N B)? c:(N C)?   { [a, b.unwrap_or(0), c.unwrap_or(0)].map(u64::from) }
        | b:N B c:(N C)?            { [0, b, c.unwrap_or(0)].map(u64::from) }
        | c:N C                     { [0, 0, c].map(u64::from) };
}
