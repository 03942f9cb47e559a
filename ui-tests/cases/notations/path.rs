descant::grammar! {
    parser G;
    pub s = Base::pair;
}

fn main() {}
