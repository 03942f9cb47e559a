descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement =
        | #[peek(ID "=")] ID "=" ID
        | #[peek(ID "=" "[")] ID "=" "[" "]"
        | ID "!";
}

fn main() {}
