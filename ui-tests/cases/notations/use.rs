descant::grammar! {
    parser G;
    use Base::*;
    pub s = pair;
}

fn main() {}
