descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub expr =
        | #[left(1)] expr "OR" expr
        | #[left(2)] expr "AND" expr
        | #[postfix(3)] expr "LIKE" expr ("ESCAPE" expr)?
        | ID;
}

fn main() {}
