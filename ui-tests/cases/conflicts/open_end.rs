descant::grammar! {
    parser Lambda;

    skip r"\s+";
    token NAME = r"[a-z0-9]+";

    pub expr =
        | #[left(1)] expr "+" expr
        | #[left(2)] expr "*" expr
        | "fn" NAME ":" expr
        | NAME;
}

fn main() {}
