//! A pattern with a lazy repetition matches what the `regex` crate would match at that place.

use descant::grammar;

#[test]
fn a_lazy_token_ends_at_the_first_closer() {
    grammar! {
        parser G;
        token COMMENT = r"(?s)<!--.*?-->";
        pub all: Vec<&'input str> = (COMMENT | r"[^<]+")*;
    }
    assert_eq!(G::all().parse("<!-- é\n--->a--><!---->").unwrap(), ["<!-- é\n--->", "a-->", "<!---->"]);
    assert!(G::all().parse("<!-- a --").unwrap_err().is_incomplete());
}

#[test]
fn skips_and_pieces_can_be_lazy() {
    grammar! {
        #[input(bytes)]
        parser G;
        pattern INSIDE = r"(?s).*?";
        skip r"/\*(?&INSIDE)\*/";
        pub all: Vec<&'input [u8]> = (r"[a-z]+" | "*" | "/")*;
    }
    assert_eq!(G::all().parse(b"/*\xFF*/a/***/b*/").unwrap(), [b"a", b"b", b"*", b"/"]);
}

#[test]
fn only_a_lazy_pattern_prefers_its_first_alternative() {
    grammar! {
        parser G;
        pub lazy: (&'input str, &'input str) = r"x??(a|ab)" r"b*!";
        pub greedy: (&'input str, &'input str) = r"x?(a|ab)" r"b*!";
    }
    assert_eq!(G::lazy().parse("ab!"), Ok(("a", "b!")));
    assert_eq!(G::greedy().parse("ab!"), Ok(("ab", "!")));
}
