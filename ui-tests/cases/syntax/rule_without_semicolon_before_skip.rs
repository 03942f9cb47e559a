descant::grammar! {
    parser G;
    pub greeting = "hello"
    skip r"\s+";
}

fn main() {}
