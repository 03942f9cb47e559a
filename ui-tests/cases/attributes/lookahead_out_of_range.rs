descant::grammar! {
    #[lookahead(0)]
    parser G;
    #[lookahead(9)]
    pub word = "word";
}

fn main() {}
