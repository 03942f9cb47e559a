descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement: &'input str = ID { next!() };
}

fn main() {}
