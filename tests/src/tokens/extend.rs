//! `#[extend]`: tokens and skips that a function finishes.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure, message};

fn nested_comment(_opener: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut offset) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(offset..offset + 2)? {
            b"/*" => (depth, offset) = (depth + 1, offset + 2),
            b"*/" => (depth, offset) = (depth - 1, offset + 2),
            _ => offset += 1,
        }
    }
    Some(offset)
}

fn raw_string(opener: &str, rest: &str) -> Option<usize> {
    let closer = format!("\"{}", "#".repeat(opener.len() - 2));
    Some(rest.find(&closer)? + closer.len())
}

grammar! {
    parser Rusty;
    skip r"\s+";
    #[extend(nested_comment)]
    skip r"/\*";
    #[extend(self::raw_string)]
    token RAW = r##"r#*""##;
    token ID = r"[a-z]+";
    pub items: Vec<&'input str> = item*;
    item: &'input str = RAW | ID | "/" | "/*!";
}

#[test]
fn the_function_says_where_a_skip_ends() {
    assert_eq!(Rusty::items().parse("a /* b /* c */ d */ / e/**//**/"), Ok(vec!["a", "/", "e"]));
}

#[test]
fn the_function_says_where_a_token_ends() {
    assert_eq!(
        Rusty::items().parse(r###"r r"é" r##"a"#b"## z"###),
        Ok(vec!["r", r#"r"é""#, r###"r##"a"#b"##"###, "z"])
    );
}

#[test]
fn an_opener_beats_a_longer_match() {
    assert_eq!(Rusty::items().parse("a /*! b */"), Ok(vec!["a"]));
}

#[test]
fn none_is_an_invalid_token() {
    assert_eq!(failure(Rusty::items().parse("a /* /* */")), (ErrorKind::InvalidToken, 2..10));
    assert!(message(Rusty::items().parse("a /* /* */")).ends_with("found an unclosed comment"));
    assert!(message(Rusty::items().parse("a r#\"b\"")).ends_with("found an unclosed RAW"));
}

#[test]
fn a_length_outside_the_input_or_inside_a_character_is_an_invalid_token() {
    fn counted(opener: &str, _rest: &str) -> Option<usize> {
        opener.trim_end_matches(':').parse().ok()
    }
    grammar! {
        parser G;
        #[extend(counted)]
        token STR: &'input str = r"[0-9]+:" { text!().split_once(':').unwrap().1 };
        pub start: Vec<&'input str> = STR*;
    }
    assert_eq!(G::start().parse("2:é0:3:1:a"), Ok(vec!["é", "", "1:a"]));
    for text in ["1:é", "3:ab", &format!("{}:a", usize::MAX)] {
        assert_eq!(G::start().parse(text).unwrap_err().kind(), ErrorKind::InvalidToken, "{text}");
    }
}

#[test]
fn a_contextual_opener_opens_only_where_it_is_legal() {
    fn heredoc(opener: &str, rest: &str) -> Option<usize> {
        let marker = &opener[2..];
        Some(rest.find(marker)? + marker.len())
    }
    grammar! {
        parser G;
        skip " ";
        token NAME = r"[A-Z]+";
        #[contextual]
        #[extend(heredoc)]
        token HEREDOC = r"<<[A-Z]+";
        pub start: Vec<&'input str> = (NAME | HEREDOC)+ % "<<";
    }
    assert_eq!(G::start().parse("A <<B << <<END ? END"), Ok(vec!["A", "B", "<<END ? END"]));
}

#[test]
fn an_unclosed_skip_after_another_expects_only_what_may_follow_a_skip() {
    fn to_semicolon(_: &str, rest: &str) -> Option<usize> {
        Some(rest.find(';')? + 1)
    }
    grammar! {
        parser G;
        #[extend(to_semicolon)]
        skip "#";
        #[no_skip]
        pub start = "a" "b"?;
    }
    assert_fails(G::start().parse("a#"), 1, "b $");
    assert_fails(G::start().parse("a#;#"), 3, "$");
}
