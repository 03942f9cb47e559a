descant::grammar! {
    parser G;
    #[label("a")]
    #[label("b")]
    pub a = "a";
}

fn main() {}
