descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub expr =
        | #[left(1)] expr "+" expr
        | #[left(2)] expr "*" expr
        | "if" expr "then" expr ("else" expr)?
        | ID;
}

fn main() {}
