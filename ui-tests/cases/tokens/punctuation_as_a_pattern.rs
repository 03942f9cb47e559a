descant::grammar! {
    parser G;
    pub empty = r"(" ")";
}

fn main() {}
