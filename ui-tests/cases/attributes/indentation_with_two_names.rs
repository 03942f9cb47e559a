descant::grammar! {
    #[indentation(INDENT, DEDENT)]
    parser G;
    pub block = INDENT "word" DEDENT;
}

fn main() {}
