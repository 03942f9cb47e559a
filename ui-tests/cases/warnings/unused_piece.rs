#![deny(deprecated)]

descant::grammar! {
    parser G;
    pattern DIGIT = r"[0-9]";
    pattern LETTER = r"[a-z]";
    pub word = "word" | r"[(?&LETTER)]";
}

fn main() {}
