//! Skips by rule, and indentation.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure, message};

#[test]
fn a_list_holds_in_the_rules_that_its_rule_calls() {
    grammar! {
        #[skip(BLANK)]
        parser G;
        skip BLANK = " ";
        skip BREAK = "\n";
        token ID = r"[a-z]+";
        pub lines: Vec<usize> = words+ % "\n";
        words: usize = all:(ID | group)+ { all.len() };
        #[skip(BLANK, BREAK)]
        group: &'input str = "(" _:words ")" { "" };
    }
    assert_eq!(G::lines().parse(" a b\n(c\n d\n) e\nf "), Ok(vec![2, 2, 1]));
    assert_fails(G::lines().parse("a\n\nb"), 2, "ID (");
}

#[test]
fn a_gap_belongs_to_the_innermost_rule_with_tokens_on_both_sides() {
    grammar! {
        parser G;
        skip BLANK = " ";
        skip DASH = "-";
        #[skip(BLANK)]
        pub start = inner "c";
        #[skip(DASH)]
        inner = "a" "b"?;
    }
    for text in ["a-b c", "a c", " abc "] {
        assert_eq!(G::start().parse(text), Ok(()), "{text}");
    }
    for text in ["a b c", "a-c", "a-b-c", "-a c", "a- c"] {
        assert!(G::start().parse(text).is_err(), "{text}");
    }
}

#[test]
fn an_empty_list_keeps_the_text_of_a_template() {
    grammar! {
        #[skip()]
        parser G;
        skip BLANK = r" +";
        pub page: Vec<&'input str> = (r"[^{]+" | tag)*;
        #[skip(BLANK)]
        tag: &'input str = "{{" r"[a-z]+" "}}";
    }
    assert_eq!(G::page().parse(" a {{ b }} {{c}} "), Ok(vec![" a ", "b", " ", "c", " "]));
}

grammar! {
    #[indentation(NEWLINE, INDENT, DEDENT)]
    #[skip(BLANK, NOTE)]
    parser Outline;
    skip BLANK = r"[ \t]+";
    skip NOTE = r"#[^\r\n]*";
    skip BREAK = r"\r?\n";
    token NAME = r"[a-z]+";
    pub file: String = items:item* { items.concat() };
    #[recover("?".to_owned())]
    item: String = name:NAME _:list? NEWLINE inside:(INDENT item+ DEDENT)? {
        inside.map_or(name.to_owned(), |inside| format!("{name}({})", inside.concat()))
    };
    #[skip(BLANK, BREAK)]
    pub list: usize = "(" names:NAME* ")" { names.len() };
}

#[test]
fn levels_open_and_close() {
    for text in [
        "a\n  b\n    c\n  d\ne\n",
        "a\r\n\tb\r\n\t  c\r\n\td\r\ne",
        "\n  # note\na # note\r b\r\r      \r  c\r# note\r d (x\ny\n     )\re  ",
    ] {
        assert_eq!(Outline::file().parse(text).unwrap(), "a(b(c)d)e", "{text:?}");
    }
    assert_eq!(Outline::file().parse("a\n b\n  c").unwrap(), "a(b(c))");
    assert_eq!(Outline::file().parse(" \n").unwrap(), "");
    assert_eq!(Outline::list().parse("(a\n b)"), Ok(2));
}

#[test]
fn a_line_that_fits_no_level_is_an_error() {
    assert_eq!(message(Outline::file().parse("a\n    b\n  c\n")), "3:1: this line's indentation fits no open level");
    assert_eq!(failure(Outline::file().parse("a\n\tb\n        c\n")), (ErrorKind::InvalidToken, 5..13));
    assert_eq!(failure(Outline::file().parse("  a\n")), (ErrorKind::UnexpectedToken, 0..2));
    assert_eq!(failure(Outline::file().parse("a (b")), (ErrorKind::UnexpectedEnd, 4..4));
    assert_eq!(
        message(Outline::file().parse(&format!("a\n{}b", " ".repeat(2000)))),
        "2:1: this line is indented too far"
    );
}

#[test]
fn recovery_goes_on_at_the_next_line() {
    let recovered = Outline::file().parse_recovering("a\n  b )\n  c\nd e\nf\n");
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), ("a(?c)?f".to_owned(), 2));
}

#[test]
fn messages_describe_the_tokens_of_the_layout() {
    let error = Outline::file().parse("a b\n").unwrap_err();
    assert_eq!(error.to_string(), r#"1:3: expected the end of the line or "(", found NAME"#);
    assert!(error.expected().any(|name| name == "NEWLINE"));
}

#[test]
fn one_line_out_of_place_is_one_error() {
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)]
        #[skip(BLANK)]
        parser G;
        skip BLANK = r"[ \t]+";
        skip BREAK = "\n";
        pub file = item*;
        #[recover]
        item = "if" NEWLINE INDENT item+ DEDENT | ("x" | list) NEWLINE;
        #[skip(BLANK, BREAK)]
        list = "(" "x"* ")";
    }
    let lines = |text| Vec::from_iter(G::file().parse_recovering(text).errors.iter().map(|error| error.line()));
    assert_eq!(lines("if\n  if\n\tx\n    x\n  x\nx x\n"), [3, 6], "a tab in a block's first line");
    assert_eq!(lines("if\n  if\n    x\n\tx\n    x\n    x x\n"), [4, 6], "a tab in a later line");
    assert_eq!(lines("if\n   x\n  x\n  x\nx x\n"), [3, 5], "a first line that is too deep");
    assert_eq!(lines("if\n  if\nx\n    x\n  x\nx x\n"), [3, 6], "a first line that is not indented");
    assert_eq!(lines("if\nx\nx\n  x\n"), [2, 4], "a missing block does not excuse a later one");
    assert_eq!(lines("if\n  x\n    (\n    x\n  )\n  x x\n"), [3, 6], "brackets in a stray block");
}

#[test]
fn the_end_of_input_closes_no_level_that_the_rules_leave_open() {
    grammar! {
        #[allow(unused)]
        #[indentation(NEWLINE, INDENT, DEDENT)]
        parser G;
        pub start = "a" NEWLINE INDENT "b" NEWLINE;
    }
    assert_eq!(G::start().parse("a\n b"), Ok(()));
    assert_eq!(G::start().parse("a\n b\n"), Ok(()));
}

#[test]
fn the_skips_before_the_end_of_input_are_not_read_again_as_a_line() {
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)]
        parser G;
        skip NOTE = "#";
        pub start = "a" end;
        #[skip()]
        end = NEWLINE "b"?;
    }
    assert_eq!(G::start().parse("a#"), Ok(()));
}

#[test]
fn an_error_after_an_indent_is_incomplete_if_the_line_may_become_blank() {
    grammar! {
        #[allow(unused)]
        #[indentation(NEWLINE, INDENT, DEDENT)]
        parser G;
        skip "//";
        #[no_skip]
        pub start = INDENT "a" | "b";
    }
    assert!(G::start().parse(" /").unwrap_err().is_incomplete());
    assert_eq!(G::start().parse(" //\nb"), Ok(()));
}

#[test]
fn an_indent_before_an_unclosed_skip_is_incomplete() {
    fn to_semicolon(_: &str, rest: &str) -> Option<usize> {
        Some(rest.find(';')? + 1)
    }
    grammar! {
        #[allow(unused)]
        #[indentation(NEWLINE, INDENT, DEDENT)]
        parser G;
        #[extend(to_semicolon)]
        skip "#";
        pub start = "a"?;
    }
    assert!(G::start().parse(" #x").unwrap_err().is_incomplete());
    assert_eq!(G::start().parse(" #x;"), Ok(()));
}

#[test]
fn the_end_of_input_takes_only_the_skips_of_the_entry_rule() {
    grammar! {
        #[skip(BLANK)]
        parser G;
        skip BLANK = " ";
        skip BREAK = "\n";
        #[skip()] pub tight = row;
        pub loose = row;
        #[skip(BLANK, BREAK)] #[recover] row = "x" "y"*;
    }
    for (text, is_tight, is_loose) in
        [("x y", true, true), ("x ", false, true), ("x\ny ", false, true), ("xy\n", false, false)]
    {
        assert_eq!((G::tight().parse(text).is_ok(), G::loose().parse(text).is_ok()), (is_tight, is_loose), "{text:?}");
        assert_eq!(G::loose().parse_recovering(text).errors.first(), G::loose().parse(text).err().as_ref());
    }
    assert!(G::tight().parse("x ").unwrap_err().is_incomplete());
}

#[test]
fn a_gap_before_the_last_dedent_is_not_also_the_gap_before_the_end() {
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)]
        #[skip()]
        parser G;
        skip BLANK = " ";
        pub start = block;
        #[skip(BLANK)] block = "a" NEWLINE INDENT ("b" NEWLINE?)+ DEDENT;
    }
    assert_eq!(["a\n b", "a\n b ", "a\n b\n "].map(|text| G::start().parse(text)), [Ok(()), Ok(()), Ok(())]);
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)]
        #[skip()]
        #[allow(shadowed)]
        parser Short;
        skip BLANK = " ";
        pub start = block;
        #[skip(BLANK)] block = "a" NEWLINE INDENT "b" DEDENT;
    }
    assert_eq!(Short::start().parse("a\n b "), Ok(()));
}

#[test]
fn a_gap_between_lists_of_skips_is_judged_by_the_token_after_it_and_not_the_one_before() {
    grammar! {
        #[skip(BLANK)]
        parser G;
        skip BLANK = " ";
        skip NOTE = r"#[a-z]*";
        token NAME = r"[a-z]+";
        token TAG = r"#[a-z]+!";
        pub start: Option<&'input str> = names TAG?;
        #[skip(BLANK, NOTE)] names = NAME+;
    }
    assert_eq!(
        ["a #b c", "a #b!", "a #b c #d!"].map(|text| G::start().parse(text)),
        [Ok(None), Ok(Some("#b!")), Ok(Some("#d!"))]
    );
}

#[test]
fn form_feeds_and_continued_lines_are_indented_as_in_python() {
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)]
        parser G;
        skip r"[ \x0c]+";
        skip "\\\n";
        token ID = r"[a-z]+";
        pub lines: usize = lines:line+ { lines.len() };
        line: &'input str = ID NEWLINE _:(INDENT lines DEDENT)?;
    }
    for inside in ["\x0c  c", " \x0c  c", "  \\\nc", "  \\\n    c", "\\\n  c"] {
        assert_eq!(G::lines().parse(&format!("a\n  b\n{inside}")), Ok(1), "{inside:?}");
    }
    assert_eq!(G::lines().parse("a\n  b\n  \x0cc"), Ok(2));
}
