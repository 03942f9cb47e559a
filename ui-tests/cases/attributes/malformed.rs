descant::grammar! {
    #[input(text)]
    parser G;
    pub a = "a";
}

fn main() {}
