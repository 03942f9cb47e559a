descant::grammar! {
    parser G;
    pub name = [a-z]+;
}

fn main() {}
