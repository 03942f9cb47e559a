descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub expr = #[left] expr "+" expr | INT;
}

fn main() {}
