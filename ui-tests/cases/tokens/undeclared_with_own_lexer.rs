descant::grammar! {
    #[input(tokens(u8))]
    parser G;
    token "+" = b'+';
    pub sign = "+" | "-";
}

fn main() {}
