descant::grammar! {
    parser G;
    pub self = "self";
}

fn main() {}
