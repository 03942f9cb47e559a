#![deny(deprecated)]

descant::grammar! {
    #[scannerless]
    parser Package;
    token N = r"[0-9]+";

    pub package = r"[a-z-]+" "-" N;
}

descant::grammar! {
    #[scannerless]
    parser Quoted;
    skip r"#[^\n]*";

    pub string = "<" r"[^>]+" ">";
}

fn main() {}
