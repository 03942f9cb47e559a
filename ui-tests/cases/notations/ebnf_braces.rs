descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = ID {"," ID};
}

fn main() {}
