descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = #[peek("(" ID? ID ")")] "(" ID ")" | "(";
}

fn main() {}
