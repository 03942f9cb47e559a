descant::grammar! {
    #[skip(BLANKS, NOTE)]
    parser G;
    skip BLANK = " ";
    token WORD = r"[a-z]+";
    #[skip(WORD)]
    pub word = WORD;
    #[skip]
    pub words = WORD+;
}

fn main() {}
