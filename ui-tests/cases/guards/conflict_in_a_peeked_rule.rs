descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = #[peek(pair "=")] pair "=" | "(";
    pair = "(" ID? ID ")";
}

fn main() {}
