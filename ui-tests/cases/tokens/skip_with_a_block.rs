descant::grammar! {
    parser G;
    skip r"#.*" { comments.push(text!()) };
    pub s = "a";
}

fn main() {}
