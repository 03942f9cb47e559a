descant::grammar! {
    parser G;
    item: u32 =
    pub word = "a";
}

fn main() {
    let _ = G::word().parse("a");
}
