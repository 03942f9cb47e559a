descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub row = "[" cell* "]";
    cell = INT? ","?;
}

fn main() {}
