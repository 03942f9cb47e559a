#![deny(warnings)]

descant::grammar! {
    parser G;
    pub e = #[left(1 2)] e "+" e | "x";
}

fn main() {}
