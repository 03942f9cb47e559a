//! A grammar that no one would want, in which the features meet: indentation, lists of skips, contextual tokens,
//! lookahead, peeks over rules, arguments, counts, the words with a `!`, `unless`, recovery, repairs and trees.

descant::grammar! {
    #[tree]
    #[repair]
    #[indentation(NEWLINE, INDENT, DEDENT)]
    #[skip(BLANK, NOTE)]
    #[allow(shadowed)]
    pub parser Features;

    skip BLANK = r"[ \t]+";
    skip NOTE = r"(?s)/\*.*?\*/";
    skip BREAK = r"\r?\n";
    token NAME = r"[a-zé]+";
    token N: usize = r"[0-9]+";
    #[contextual] token "for", "in";

    pub file = statement*;
    #[recover]
    #[lookahead(2)]
    statement =
        | skipped!() NAME "=" expr[true] NEWLINE
        | NAME ":" NEWLINE INDENT statement+ DEDENT
        | "for" expr[false] "in" expr[true] NEWLINE;
    expr[allow_in: bool] =
        | #[left(1)] #[when(allow_in)] expr "in" expr
        | #[left(2)] #[unless("*" "*" | "/" "/")] spanned!(expr) ("/" | "*") expr
        | #[prefix(3)] "*" expr
        | #[peek(names "=>")] #[prefix(0)] names "=>" expr
        | group
        | "#" length:N ":" take!(length)
        | "[" count:N ";" N*[count] % "," "]"
        | "@" embed!(Chess::turn())
        | spanned!(path)
        | template;
    #[skip(BLANK, NOTE, BREAK)]
    names = "(" NAME* % "," ")";
    #[skip(BLANK, NOTE, BREAK)]
    group = "(" expr[true] ")";
    #[no_skip]
    path = NAME*[1..=3] % ".";
    #[skip()]
    template = "`" (r"[^`{]+" | "{" group "}")* "`";
}

descant::grammar! {
    #[scannerless]
    pub parser Chess;

    token PIECE = r"[KQRBN]";
    token FILE = r"[a-h]";
    token RANK = r"[1-8]";

    pub turn = PIECE FILE? RANK? "x"? FILE RANK | (FILE "x")? FILE RANK | "{" (#[unless("}")] r"(?s).")* "}";
}
