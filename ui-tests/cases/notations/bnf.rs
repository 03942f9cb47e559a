descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file ::= item*;
    item ::= ID ";";
}

fn main() {}
