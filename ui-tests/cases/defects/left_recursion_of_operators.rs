descant::grammar! {
    parser Calc;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    pub expr = expr "+" expr | expr "*" expr | "-" expr | NUMBER;
}

fn main() {}
