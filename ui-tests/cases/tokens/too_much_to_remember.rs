descant::grammar! {
    parser Letters;
    token BLOCKS = r"(a{1500})*b";
    pub text = ("a" | BLOCKS)*;
}

fn main() {}
