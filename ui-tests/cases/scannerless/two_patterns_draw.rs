descant::grammar! {
    #[scannerless]
    parser Formula;
    token NAME = r"[A-Z][A-Z0-9]*";
    token CELL = r"[A-Z]+[0-9]+";

    pub term = NAME "(" ")" | CELL | NAME;
}

fn main() {}
