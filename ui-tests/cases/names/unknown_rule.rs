descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = statment* "end" statment?;
    statement = ID ";";
}

fn main() {}
