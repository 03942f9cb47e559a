descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub expr =
        | #[prefix(1)] "(" "int" ")" expr
        | "(" expr ")"
        | INT;
}

fn main() {}
