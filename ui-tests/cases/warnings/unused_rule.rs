#![deny(deprecated)]

descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = ID*;
    spare = ID "=" ID;
}

fn main() {}
