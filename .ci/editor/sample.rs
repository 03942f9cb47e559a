descant::grammar! {
    pub parser Calc(scale: f64);

    /// White space.
    skip BLANK = r"\s+";
    /// Zero to nine.
    pattern DIGIT = r"[0-9]";
    /// Digits.
    token NUMBER: f64 = r"(?&DIGIT)+(\.(?&DIGIT)+)?" { text!().parse()? };
    token WORD = r"[a-z]+";

    /// Adds up.
    pub sum: f64 =
        | #[left(1)] a:sum "+" b:sum { a + b }
        | value:atom { value * scale };

    /// One operand.
    atom: f64 = NUMBER | "(" sum ")";

    #[skip(BLANK)]
    pub words: Vec<&'input str> = list<word>;
    list<Item>: Vec<Item> = "[" Item* % "," "]";

    pub word: &'input str = #[peek(WORD "!")] #[when(scale > 1.0)] WORD "!" | WORD;
}

pub fn callers() -> bool {
    Calc::sum(1.0).parse("1 + 2").is_ok() && Calc::word(2.0).parse("two").is_ok()
}
