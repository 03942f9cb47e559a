descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub record = ID+ %% "," ID "=" ID;
}

fn main() {}
