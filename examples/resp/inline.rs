//! Cuts a command that is typed as a line into words, as Redis does.

descant::grammar! {
    #[input(bytes)]
    #[contextual]
    parser Inline;

    token BLANK = r"\s+";
    token BARE = r#"[^\s"'\x00][^ \t\r\n"'\x00]*"#;
    // In `'\'` the second quote closes nothing.
    #[allow(shadowed)] token "\\'";

    pub words: Vec<Vec<u8>> = _:BLANK? word* %% BLANK;

    // A quote may open inside a word, but ends the word when it closes.
    word: Vec<u8> = quoted | start:BARE end:quoted? { [start, &end.unwrap_or_default()].concat() };
    quoted: Vec<u8> = '"' in_double_quotes* '"' | "'" in_single_quotes* "'";

    in_double_quotes: u8 =
        | plain:r#"[^"\\\x00]"#            { plain[0] }
        | escape:r"\\x[[:xdigit:]]{2}"     { u8::from_str_radix(str::from_utf8(&escape[2..])?, 16)? }
        | escape:r"\\[^\x00]"              { unescape(escape[1]) };
    in_single_quotes: u8 = plain:r"[^'\x00]" { plain[0] } | "\\'" { b'\'' };
}

pub fn words(line: &[u8]) -> Result<Vec<Vec<u8>>, &'static str> {
    Inline::words().parse(line).or(Err("the line has unbalanced quotes, or a NUL"))
}

fn unescape(letter: u8) -> u8 {
    match letter {
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'b' => 0x08,
        b'a' => 0x07,
        other => other,
    }
}
