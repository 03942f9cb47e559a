descant::grammar! {
    parser G;
    pub rule sum() -> u32 = a:number() "+" b:number() { a + b }
    rule number() -> u32 = n:$(['0'..='9']+) { n.parse().unwrap() }
}

fn main() {}
