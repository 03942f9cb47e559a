descant::grammar! {
    parser G;
    pub a = "a";
    parser H;
}

fn main() {}
