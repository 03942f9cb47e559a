descant::grammar! {
    parser G;
    pub expr = #[left(1)] expr "+" expr;
}

fn main() {}
