#![deny(deprecated)]

descant::grammar! {
    parser G;
    pattern DIGIT = r"[0-9]";
    pub word = "word";
}

fn main() {}
