descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub copy = "cp" #[prefer] ID+ ID;
}

fn main() {}
