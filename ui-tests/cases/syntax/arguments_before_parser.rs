descant::grammar! {
    pub (depth: u8) parser G;
    pub greeting = "hello";
}

fn main() {}
