descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = #[peek(name "=")] name "=" | ID ":";
    name = first:ID (#[when(first != "x")] "." ID)?;
}

fn main() {}
