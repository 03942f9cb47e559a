descant::grammar! {
    parser G;
    skip r"\s+";
    pub statement = declaration | expression;
    declaration = word word;
    expression = word "!";
    word = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i";
}

fn main() {}
