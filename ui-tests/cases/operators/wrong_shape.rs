descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub expr = #[left(1)] "-" expr | INT;
}

fn main() {}
