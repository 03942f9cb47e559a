descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = #[peek(value ";")] ID value | ID;
    value = "=" ID;
}

fn main() {}
