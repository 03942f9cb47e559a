descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = twice<(ID { println!() })>;
    twice<T> = T T;
}

fn main() {}
