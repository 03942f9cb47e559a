descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub number: u32 = digits:INT { digits.len() as u32; };
}

fn main() {}
