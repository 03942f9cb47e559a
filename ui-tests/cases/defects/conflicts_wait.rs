descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = "a" names | "a" ID "!";
    names = names ID | ID;
}

fn main() {}
