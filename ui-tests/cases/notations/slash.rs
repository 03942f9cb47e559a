descant::grammar! {
    parser G;
    pub sign = "+" / "-" / "~";
}

fn main() {}
