descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = "names" list;
    list = ID "," list;
}

fn main() {}
