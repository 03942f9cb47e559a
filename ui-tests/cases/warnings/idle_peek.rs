#![deny(deprecated)]

descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub call = ID (#[peek("(" ")")] "(" ")")?;
}

fn main() {}
