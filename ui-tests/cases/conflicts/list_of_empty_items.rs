descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub row: Vec<Option<&'input str>> = (ID?)* % ",";
}

fn main() {}
