descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement = "let" #[prefer] ID;
}

fn main() {}
