descant::grammar! {
    parser G;
    pattern DIGIT = r"[0-9]";
    token NUMBER = r"(?&DIGITS)+";
    pub number = NUMBER;
}

fn main() {}
