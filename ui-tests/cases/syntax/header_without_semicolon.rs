descant::grammar! {
    parser G
    pub greeting = "hello";
}

fn main() {}
