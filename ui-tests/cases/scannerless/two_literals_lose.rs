descant::grammar! {
    #[scannerless]
    parser G;
    token ANY = r"[^;]+";
    token N = r"[0-9]+";
    pub attribute = "Age=" N | "Path=" ANY? | ANY;
}

fn main() {}
