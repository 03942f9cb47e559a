descant::grammar! {
    parser G;
    token NAME = r"[a-z]+";
    token NAME = r"[A-Z]+";
    pub name = NAME;
}

fn main() {}
