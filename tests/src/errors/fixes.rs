//! `fix`, where no repair was made, and how the renderers show it.

use descant::grammar;

grammar! {
    #[tree]
    parser Script;
    skip r"\s+";
    skip r"#[^\n]*";
    token NAME = r"[a-z]+";
    token N = r"[0-9]+";

    pub script = statement*;
    statement = "let" NAME "=" value ";" | "{" statement* "}" | "repeat" statement* "end" | "show" value | ";";
    pub value = N | NAME | "[" value* % "," "]";
}

/// `text` with its first error fixed.
#[track_caller]
fn fixed(text: &str) -> Option<String> {
    let (span, new) = Script::script().parse(text).unwrap_err().fix(text)?;
    let fixed = format!("{}{new}{}", &text[..span.start], &text[span.end..]);
    assert_eq!(Script::script().parse(&fixed), Ok(()), "{fixed}");
    Some(fixed)
}

#[test]
fn a_close_keyword_takes_the_place_of_the_word() {
    assert_eq!(fixed("repaet end").unwrap(), "repeat end");
}

#[test]
fn a_terminator_belongs_after_the_last_token_of_its_line() {
    assert_eq!(fixed("let a = 1 # one\n\n# two\nlet b = 2;").unwrap(), "let a = 1; # one\n\n# two\nlet b = 2;");
    assert_eq!(fixed("let a = 1\n").unwrap(), "let a = 1;\n");
    assert_eq!(fixed("let a = 1 let b = 2;"), None);
}

#[test]
fn a_closer_is_added_with_a_blank_where_it_needs_one() {
    assert_eq!(fixed("show [1, 2\nshow 3").unwrap(), "show [1, 2]\nshow 3");
    assert_eq!(fixed("repeat show a").unwrap(), "repeat show a end");
    assert_eq!(fixed("repeat show []").unwrap(), "repeat show []end");
}

#[test]
fn a_keyword_that_starts_a_line_is_not_taken_for_a_misspelling() {
    grammar! {
        parser G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub block = "do" "(" NAME+ % "and" ")" "end";
    }
    let fix = |text| G::block().parse(text).unwrap_err().fix(text);
    assert_eq!(fix("do (a\nend"), Some(((5..5).into(), ")")));
    assert_eq!(fix("do (a end b) end"), Some(((6..9).into(), "and")));
}

#[test]
fn the_renderers_show_a_line_that_cannot_have_ended() {
    let text = "let a\nlet b = 2;";
    let drawn = Script::script().parse(text).unwrap_err().render("a.txt", text).to_string();
    assert!(drawn.contains("1 | let a\n  |      - something may be missing here\n"), "{drawn}");
}

#[test]
fn nothing_is_offered_for_a_line_that_is_wrong_by_itself() {
    for text in ["show [1\n2]", "show [1\n  2", "{\n  let a = 1;\n  5\n}", "let a = 1;\n5", "{\n5\n}"] {
        assert_eq!(fixed(text), None, "{text}");
    }
}

#[test]
fn there_is_no_fix_for_outside_tokens_or_other_bytes_than_utf8() {
    grammar! {
        #[input(tokens(u8))]
        parser Outside;
        token "take" = 0;
        token NAME = 1;
        pub start = "take" NAME;
    }
    grammar! {
        #[input(bytes)]
        parser Bytes;
        pub start = "(" "x" b")\xFF" | "[" "x" "]";
    }
    let error = Outside::start().parse([(Ok::<_, ()>(1), 0..4)]).unwrap_err();
    assert_eq!((error.suggestion("tkae"), error.fix("tkae")), (Some("take"), None));
    assert_eq!(Bytes::start().parse(b"(x").unwrap_err().fix(b"(x"), None);
    assert_eq!(Bytes::start().parse(b"[x").unwrap_err().fix(b"[x"), Some(((2..2).into(), "]")));
}

#[test]
fn the_renderers_show_where_a_terminator_belongs() {
    let text = "let a = 1\n\n# two\nlet b = 2;";
    let error = Script::script().parse(text).unwrap_err();
    let picture = r#"error: expected ";", found "let"
 --> a.txt:4:1
  |
1 | let a = 1
  |          - help: add `;` here
  |
4 | let b = 2;
  | ^^^"#;
    assert_eq!(error.render("a.txt", text).to_string(), picture);
    let report = error.report("a.txt", text);
    assert_eq!(report.labels().unwrap().map(|label| label.offset()).collect::<Vec<_>>(), [17, 9]);
    let mut drawn = String::new();
    miette::NarratableReportHandler::new().render_report(&mut drawn, report.as_ref()).unwrap();
    assert!(drawn.contains("line 1: let a = 1") && drawn.contains("line 4: let b = 2;"), "{drawn}");
}

#[test]
fn a_repair_is_shown_at_its_own_place() {
    grammar! {
        #[repair]
        parser G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub fields = ("repeated"? NAME NAME ";")*;
    }
    let text = "repeted int items; int a; int b; int ) size;";
    let recovered = G::fields().parse_recovering(text);
    let message = recovered.errors[0].message_in(text).to_string();
    assert_eq!(message, r#"expected ";", found `items`; did you mean `repeated` for `repeted`?"#);
    let drawn = recovered.render("f", text).to_string();
    assert!(drawn.contains("| -------     ^^^^^\n  | |\n  | help: did you mean `repeated`?"), "{drawn}");
    assert!(drawn.ends_with("^ help: remove this"), "{drawn}");
}

#[test]
fn two_labels_on_another_line_share_it() {
    let text = "show [1, 2\nshow 3";
    let drawn = Script::script().parse(text).unwrap_err().render("a.txt", text).to_string();
    assert_eq!(drawn.matches("1 | show [1, 2").count(), 1, "{drawn}");
    assert!(drawn.contains("add `]` here") && drawn.contains("this is still open"), "{drawn}");
}

#[test]
fn the_renderers_show_where_a_peek_got_further() {
    grammar! {
        parser Mail;
        skip " ";
        token WORD = r"[A-Za-z]+";
        pub address = #[peek(mailbox)] mailbox | group;
        mailbox = WORD "<" WORD "@" WORD+ % "." ">";
        group = WORD ":" mailbox* % "," ";";
    }
    let text = "John <a@b";
    let picture = r#"error: expected ":", found "<"
 --> to:1:6
  |
1 | John <a@b
  |      ^   - or the mistake is here, where ">" could come"#;
    let error = Mail::address().parse(text).unwrap_err();
    assert_eq!(error.render("to", text).to_string(), picture);
    assert_eq!(error.report("to", text).labels().unwrap().map(|label| label.offset()).collect::<Vec<_>>(), [5, 9]);
}

#[test]
fn starting_rules_leave_out_those_that_are_only_open() {
    let starting = |text: &str| Script::script().complete(text, text.len()).starting_rules().collect::<Vec<_>>();
    assert_eq!(starting(""), ["script", "statement"]);
    assert_eq!(starting("let "), [""; 0]);
    assert_eq!(starting("let a = ["), ["value"]);
    assert_eq!(starting("{ "), ["statement"]);
}
