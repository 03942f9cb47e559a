descant::grammar! {
    parser G;
    token r"[a-z]+";
    pub word = "word";
}

fn main() {}
