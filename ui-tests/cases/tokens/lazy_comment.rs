descant::grammar! {
    parser G;
    skip r"(?s)/\*.*?\*/";
    pub word = "word";
}

fn main() {}
