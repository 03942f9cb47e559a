descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub import = path "." "*";
    path = ID more;
    more = "." ID more | ();
}

fn main() {}
