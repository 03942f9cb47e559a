descant::grammar! {
    #[input(tokens(u8))]
    parser G;
    skip r"\s+";
    token "+" = b'+';
    pub sign = "+";
}

fn main() {}
