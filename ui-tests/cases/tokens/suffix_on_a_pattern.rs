descant::grammar! {
    parser G;
    pub name = r"[a-z]+"i;
}

fn main() {}
