descant::grammar! {
    parser G;
    token DIGITS = r"[0-9]*";
    pub file = itme*;
    item = "a" / "b";
    #[no_skp]
    other = DIGITS;
}

fn main() {}
