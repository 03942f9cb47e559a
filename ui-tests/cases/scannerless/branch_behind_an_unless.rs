#![deny(deprecated)]

descant::grammar! {
    #[scannerless]
    parser Glob;
    token CHAR = r"[a-z* ]";

    pub segment = #[prefer] "**" | #[unless(" ")] CHAR CHAR*;
    pub mended = #[prefer] "**" | (#[unless(" ")] CHAR CHAR*);
}

fn main() {}
