descant::grammar! {
    parser G;
    include!("rules.in")
    pub s = pair;
}

fn main() {}
