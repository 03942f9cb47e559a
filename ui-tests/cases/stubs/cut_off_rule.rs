descant::grammar! {
    parser G;
    pub a: u8 = "x" { 1 };
    pub b: Str
}

fn main() {
    let _: u8 = G::a().parse("x").unwrap();
}
