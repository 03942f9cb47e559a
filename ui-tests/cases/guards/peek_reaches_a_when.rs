descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = #[peek(name "=")] name "=" | ID ":";
    name = #[when(next!() != "x")] ID;
}

fn main() {}
