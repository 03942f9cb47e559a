descant::grammar! {
    parser G;
}

fn main() {}
