descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub length: usize = digits:INT { let length: usize = digits; length };
}

fn main() {}
