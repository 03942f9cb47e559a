descant::grammar! {
    parser G;
    skip SPACE = r"\s+";
    pub words = "word" SPACE "word";
}

fn main() {}
