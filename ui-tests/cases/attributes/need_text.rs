descant::grammar! {
    #[input(tokens(char))]
    #[contextual]
    #[tree]
    #[indentation(NEWLINE, INDENT, DEDENT)]
    parser G;
    token "a" = 'a';
    #[skip()]
    pub line = "a" NEWLINE;
}

fn main() {}
