descant::grammar! {
    parser G;
    pub truth: bool = "yes" => true | "no" => false;
}

fn main() {}
