descant::grammar! {
    parser G;
    skip r"\s+";
    #[contextual] token "on";
    pub rule = "every" (date | year);
    #[no_skip] date = r"[0-9]{4}" "-" r"[0-9]{2}";
    year = r"[0-9]{4}" "on"?;
}

fn main() {}
