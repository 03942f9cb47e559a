descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub binding = let ID;
}

fn main() {}
