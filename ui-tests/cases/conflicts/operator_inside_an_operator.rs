descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub expr =
        | #[left(1)] expr "AND" expr
        | #[nonassoc(2)] expr "BETWEEN" expr "AND" expr
        | ID;
}

fn main() {}
