#![deny(deprecated)]

descant::grammar! {
    #[scannerless]
    parser Padded;
    token INT = r"[0-9]+";

    pub number = "0"? INT?;
}

fn main() {}
