descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub assignment = ID = ID;
}

fn main() {}
