descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement =
        | "if" ID "then" statement
        | "if" ID "then" statement "else" statement
        | "pass";
}

fn main() {}
