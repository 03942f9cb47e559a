descant::grammar! {
    #[indentation(NEWLINE, INDENT, DEDENT)]
    #[skip(BLANK)]
    pub parser Outline;

    skip BLANK = r" +";
    token SIZE: usize = r"[0-9]+";

    pub entry[limit: usize]: usize =
        | #[peek(sizes[limit] "=")] sizes[limit] "=" length:SIZE ":" bytes:take!(length) NEWLINE { bytes.len() }
        | sizes[1] NEWLINE INDENT inner:entry[limit - 1] DEDENT { inner };

    sizes[count: usize]: Vec<usize> = "[" SIZE*[count] "]";
}

descant::grammar! {
    #[sets_only]
    pub parser Sums;

    pub total = total "+" "x" | "x";
}

pub fn callers() -> bool {
    Outline::entry(3).parse("").is_ok() && Sums::GRAMMAR.is_ll1()
}
