descant::grammar! {
    parser G;
    pub sign = "-" | ε;
}

fn main() {}
