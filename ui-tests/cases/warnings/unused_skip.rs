#![deny(deprecated)]

descant::grammar! {
    #[skip(BLANK)]
    parser G;
    skip BLANK = " ";
    skip BREAK = "\n";
    skip r"#.*";
    #[allow(unused)]
    skip TAB = "\t";
    pub pair = "(" ")";
}

fn main() {}
