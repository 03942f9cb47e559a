descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub array = "[" names ","? "]";
    names = ID ("," ID)*;
}

fn main() {}
