descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub import = "use" target "." "*";
    target = "::"? path;
    path = ID more;
    more = ("." ID more)?;
}

fn main() {}
