descant::grammar! {
    parser G;
    token NAME = r"[a-z]+"
    pub name = NAME;
}

fn main() {}
