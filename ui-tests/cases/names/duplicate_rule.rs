descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub value = ID;
    value = "null";
}

fn main() {}
