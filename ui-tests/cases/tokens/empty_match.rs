descant::grammar! {
    parser G;
    token DIGITS = r"[0-9]*";
    pub number = DIGITS;
}

fn main() {}
