descant::grammar! {
    parser G;
    pub select = "select"x;
}

fn main() {}
