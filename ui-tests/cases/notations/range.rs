descant::grammar! {
    parser G;
    pub digit = '0'..='9';
}

fn main() {}
