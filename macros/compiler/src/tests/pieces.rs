//! A piece means the same wherever it is included, and references are found where regex-syntax would see a group.

use super::automata::{build, longest_match};

/// Checks which texts the token `T` of a grammar matches as a whole.
#[track_caller]
fn check(header: &str, declarations: &str, accepted: &[&[u8]], refused: &[&[u8]]) {
    let lexer = build(&format!("{header} parser G; {declarations} pub s = T;")).unwrap();
    for (texts, wanted) in [(accepted, true), (refused, false)] {
        for text in texts {
            let is_whole = longest_match(&lexer, text).is_some_and(|(length, _)| length == text.len());
            assert_eq!(is_whole, wanted, "{}", text.escape_ascii());
        }
    }
}

#[test]
fn only_the_flag_for_case_reaches_into_a_piece() {
    check("", r#"pattern P = r"not in"; token T = r"(?x) (?&P) !";"#, &[b"not in!"], &[b"notin!"]);
    check("", r#"pattern P = r"."; token T = r"(?s)(?&P).";"#, &[b"a\n"], &[b"\na"]);
    check("", r#"pattern P = r"a+"; token T = r"(?U)(?&P)";"#, &[b"aa"], &[]);
    check("", r#"pattern P = r"\w"; token T = r"(?-u)(?&P)\w";"#, &["éa".as_bytes()], &["aé".as_bytes()]);
    check("", r#"pattern P = r"if"; token T = r"(?i)(?&P)";"#, &[b"if", b"IF"], &[]);
}

#[test]
fn a_piece_of_bytes_stays_bytes() {
    for piece in [r#"b"\xFF""#, r#"r"\xFF""#] {
        let declarations = format!(r#"pattern P = {piece}; token T = r"(?u)(?&P)";"#);
        check("#[input(bytes)]", &declarations, &[b"\xFF"], &["\u{FF}".as_bytes()]);
    }
}

#[test]
fn the_flags_and_comments_of_a_piece_end_with_it() {
    check("", r#"pattern P = r"(?xi) a b # two"; token T = r"(?&P) c";"#, &[b"aB c"], &[b"abc", b"ab C"]);
}

#[test]
fn a_piece_with_a_named_group_can_be_used_twice() {
    let declarations = r#"pattern P = r"(?<a>x(?P<b>y))"; token T = r"(?&P)(?<a>-)(?&P)";"#;
    check("", declarations, &[b"xy-xy"], &[b"xy-x"]);
}

#[test]
fn classes_and_comments_end_where_regex_syntax_ends_them() {
    let with_piece = |pattern: &str| format!("pattern E = r\"\\\\.\"; token T = r\"{pattern}\";");
    check("", &with_piece(r"([ -!#-[\]-~]|(?&E))+"), &[br"a[\n"], &[br"\"]);
    check("", &with_piece("(?x) a # [ or (?&OLD)\n (?&E)"), &[br"a\n"], &[b"a"]);
    check("", &with_piece(r"[[:digit:](?&E)]\(?&(?&E)"), &[br"&(&\n", br"E&\n"], &[br":&\n"]);
}

#[test]
fn a_flag_is_noted_exactly_where_it_would_have_changed_a_piece() {
    let stopped = |piece: &str, token: &str| {
        let pieces = format!(r#"pattern P = {piece}; pattern OUTER = r"(?&P)";"#);
        let flags = build(&format!(r#"parser G; {pieces} token T = r"{token}"; pub s = T;"#)).unwrap().stopped_flags;
        Vec::from_iter(flags.iter().map(|stopped| (stopped.flag, stopped.is_set)))
    };
    assert_eq!(stopped(r#"r".""#, "(?s)<(?&P)>"), [('s', true)]);
    assert_eq!(stopped(r#"r"a .""#, "(?xs:(?&OUTER))"), [('x', true), ('s', true)]);
    assert_eq!(stopped(r#"r"\w""#, "(?-u)(?&P)"), [('u', false)]);
    for (piece, token) in [
        (r#"r"[^a]""#, "(?sx) (?&P) ."),
        (r#"r".""#, "(?s:.)(?&P)"),
        (r#""a b""#, "(?x)(?&P)"),
        // The two cures.
        (r#"r"(?s).""#, "(?s)<(?&P)>"),
        (r#"r".""#, "(?s)<(?-s:(?&P))>"),
    ] {
        assert_eq!(stopped(piece, token), [], "{piece} in {token}");
    }
}
