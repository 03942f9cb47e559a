descant::grammar! {
    parser Sum;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    pub sum = sum "+" NUMBER | sum "-" NUMBER | NUMBER;
}

fn main() {}
