descant::grammar! {
    parser G;
    pattern DIGIT = r"[0-9]";
    pub number = DIGIT+;
}

fn main() {}
