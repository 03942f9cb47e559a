descant::grammar! {}

fn main() {}
