descant::grammar! {
    parser G;
    pub list(limit: usize): usize = "x" { limit };
    pub item() = "y";
}

fn main() {
    let _ = G::list(1).parse("x");
}
