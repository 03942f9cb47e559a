descant::grammar! {
    parser G;
    skip SPACE = r"\s+";
    pub word = "word";
}

fn main() {}
