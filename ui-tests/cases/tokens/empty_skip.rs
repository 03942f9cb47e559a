descant::grammar! {
    parser G;
    skip r" *";
    pub word = "word";
}

fn main() {}
