descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement = #[peek(name "=")] name "=" ID | ID ":";
    name = ID;
}

fn main() {}
