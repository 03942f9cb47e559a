//! A recursive grammar, for the checks that build it in unusual ways. It uses every part of the lexer.

#![no_std]
#![deny(warnings)]

descant::grammar! {
    pub parser Nesting;

    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME = r"[a-z]+";
    token NUMBER: u32 = r"[0-9]+";
    #[contextual]
    token "px";

    pub sum: u32 =
        | #[left(1)] a:sum "+" b:sum { a.wrapping_add(b) }
        | "(" sum ")"
        | #[peek(NAME "=")] _:NAME "=" length
        | _:NAME { 0 }
        | length;
    #[no_skip]
    length: u32 = NUMBER "px"?;
}

/// The value of `text`, with no limit but the stack's.
pub fn sum(text: &str) -> Result<u32, descant::Error> {
    Nesting::sum().max_depth(usize::MAX).parse(text)
}
