descant::grammar! {
    parser G;
    skip r"\s+";
    pub call = "go" args "end";
    args = args "arg" | ();
}

fn main() {}
