#![deny(deprecated)]

descant::grammar! {
    pub parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";
    #[contextual]
    token "match";

    pub statement = #[peek(ID "=")] ID "=" ID | "match" ID;
}

fn main() {}
