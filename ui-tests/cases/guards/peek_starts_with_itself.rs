descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub value = #[peek(value "=")] ID "=" | ID;
}

fn main() {}
