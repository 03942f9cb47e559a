descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = ID*;
    draft = ID "=" | ID ":";
}

fn main() {}
