descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub call = ID "(" arguments? ")";
    arguments = ID* % ",";
}

fn main() {}
