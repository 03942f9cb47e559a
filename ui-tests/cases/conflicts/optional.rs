descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub field = "pub"? ID? ID ":" ID;
}

fn main() {}
