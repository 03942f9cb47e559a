descant::grammar! {
    #[input(tokens(u8))]
    parser G;
    token A = 1;
    pub s = A take!(2);
}

fn main() {}
