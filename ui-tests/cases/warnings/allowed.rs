#![deny(deprecated)]

// Only the warning at the very end is not allowed.
descant::grammar! {
    #[allow(unused)]
    parser OnTheHeader;
    skip r"\s+";
    token SPARE = r"[0-9]+";
    pub line = #[prefer] "a" "\n" | "b";
    spare = "c";
}

descant::grammar! {
    parser OnTheSkip;
    #[allow(unused)]
    skip r"\s+";
    pub line = "a" "\n";
}

descant::grammar! {
    parser OnTokensAndRules;
    skip r"\s+";
    #[allow(unused)]
    token "\t";
    #[allow(unused)]
    token SPARE = r"[0-9]+";
    #[allow(unused)]
    pub line = #[prefer] "a" "\n" | "b";
    pub cell = "a" "\t";
    #[allow(unused)]
    spare = "c";
    forgotten = "d";
}

fn main() {}
