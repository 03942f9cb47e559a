descant::grammar! {
    parser G;

    pub value: Box<impl Clone> = "one" { Box::new(1) };
}

fn main() {
    let _ = G::value().parse("one");
}
