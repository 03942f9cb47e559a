#![deny(deprecated)]

descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub value = #[prefer] ID | "null";
}

fn main() {}
