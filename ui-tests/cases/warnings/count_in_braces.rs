#![deny(warnings)]

descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = ID{5};
    pub number: u8 = "#" { 5 };
}

fn main() {}
