descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement = #[peek(ID r"[0-9]+")] ID r"[0-9]+" | ID ":";
}

fn main() {}
