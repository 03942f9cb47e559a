descant::grammar! {
    parser Script;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub script = expr*;
    expr =
        | #[left(1)] expr "-" expr
        | #[prefix(2)] "-" expr
        | NAME;
}

fn main() {}
