descant::grammar! {
    #[scannerless]
    #[indentation(NEWLINE, INDENT, DEDENT)]
    parser Outline;

    pub item = "-" NEWLINE (INDENT item+ DEDENT)?;
}

descant::grammar! {
    #[scannerless]
    #[input(tokens(char))]
    parser Outside;
    token A = 'a';

    pub s = A;
}

fn main() {}
