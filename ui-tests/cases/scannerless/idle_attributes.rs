#![deny(deprecated)]

descant::grammar! {
    #[scannerless]
    #[contextual]
    parser Idle;
    #[contextual]
    token ID = r"[a-z]+";

    #[lookahead(2)]
    pub s = #[prefer] ID "=" | ID ";";
}

fn main() {}
