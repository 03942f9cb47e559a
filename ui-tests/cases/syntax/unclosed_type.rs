descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub names: Vec<&'input str = ID*;
}

fn main() {}
