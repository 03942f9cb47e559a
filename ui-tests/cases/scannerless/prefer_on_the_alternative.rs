descant::grammar! {
    #[scannerless]
    parser G;
    token CHAR = r"[a-z{}]";
    pub text = (#[prefer] CHAR+ | tag)*;
    tag = "<" ">";
}

fn main() {}
