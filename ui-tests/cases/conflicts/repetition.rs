descant::grammar! {
    parser Imports;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub import = "use" path "." "*";
    path = NAME ("." NAME)*;
}

fn main() {}
