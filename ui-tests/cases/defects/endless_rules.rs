descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub block = "{" statement "}";
    statement = "while" ID block;
}

fn main() {}
