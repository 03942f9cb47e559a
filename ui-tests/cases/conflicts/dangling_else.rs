descant::grammar! {
    parser Script;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub statement =
        | "if" NAME "then" statement ("else" statement)?
        | "pass";
}

fn main() {}
