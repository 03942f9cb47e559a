#![deny(deprecated)]

descant::grammar! {
    parser G;
    pattern ANY = r".";
    token TAG = r"(?s)<(?&ANY)>";
    pub tag = TAG;
}

fn main() {}
