descant::grammar! {
    pub greeting = "hello";
}

fn main() {}
