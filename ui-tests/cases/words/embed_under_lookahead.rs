descant::grammar! {
    parser Digit;
    pub digit = r"[0-9]";
}

descant::grammar! {
    #[lookahead(3)]
    parser G;
    pub s = "a" embed!(Digit::digit()) "b" | "a" embed!(Digit::digit()) "c";
}

fn main() {}
