descant::grammar! {
    parser G(depth);
    pub greeting = "hello";
}

fn main() {}
