#![deny(deprecated)]

descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token INT = r"[0-9]+";

    pub file = ID*;
}

fn main() {}
