descant::grammar! {
    parser G;
    token PLUS = "+";
    token ADD = "+";
    pub signs = PLUS ADD;
}

fn main() {}
