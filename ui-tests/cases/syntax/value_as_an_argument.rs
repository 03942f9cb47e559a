descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub minute = number<0, 59>;
    number<Low, High> = INT;
}

fn main() {}
