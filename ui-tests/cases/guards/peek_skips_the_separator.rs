descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub import = "use" #[peek(ID)] ID+ % "." "." "*";
}

fn main() {}
