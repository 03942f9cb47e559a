//! Tokens that the parser has looked for and then left out still count for an error, and for input that may go on.

use descant::{Error, grammar};

fn expected(error: &Error) -> Vec<&'static str> {
    let mut names = Vec::from_iter(error.expected());
    names.sort_unstable();
    names
}

fn through_semicolon(_opener: &str, rest: &str) -> Option<usize> {
    Some(rest.find(';')? + 1)
}

#[test]
fn a_peek_remembers_how_a_recursive_rule_could_have_gone_on() {
    grammar! {
        parser G;
        skip " ";
        #[contextual] token "x";
        #[extend(through_semicolon)] token NOTE = "#";
        #[allow(unused)]
        pub s = ("x" | NOTE)* | #[peek("(" s ")" "!")] "(" s ")" "!";
    }
    assert_eq!(expected(&G::s().parse("(x").unwrap_err()), [r#"")""#, r#""x""#, "NOTE"]);
    assert_eq!(G::s().parse("(x#;)!"), Ok(()));
    assert!(G::s().parse("(x#").unwrap_err().is_incomplete());
    assert_eq!(G::s().parse_partial("(x#"), Ok(None));
}

#[test]
fn lookahead_expects_what_follows_a_branch_that_could_have_ended_earlier() {
    grammar! {
        #[lookahead(3)] parser G;
        pub s = item ("-" "!")?;
        item = "a" "-" "c" | "a" ("-" "b")?;
    }
    assert_eq!(expected(&G::s().parse("a-a").unwrap_err()), [r#""!""#, r#""b""#, r#""c""#]);
}

#[test]
fn an_unclosed_skip_of_one_list_is_incomplete_beside_another_list() {
    grammar! {
        parser G;
        #[extend(through_semicolon)] skip NOTE = "#";
        #[skip()] pub s = pair "!"?;
        #[skip(NOTE)] pair = "a" "b"?;
    }
    assert_eq!(G::s().parse("a#;b"), Ok(()));
    assert!(G::s().parse("a#").unwrap_err().is_incomplete());
    assert_eq!(G::s().parse_partial("a#"), Ok(None));
}

#[test]
fn parse_partial_waits_for_an_operator_that_would_chain() {
    grammar! { parser G; pub e = "x" | #[nonassoc(1)] e "==" e; }
    assert!(G::e().parse_prefix("x==x==x").is_err());
    assert_eq!(G::e().parse_partial("x==x="), Ok(None));
    assert_eq!(G::e().parse_partial("x==x=;"), Ok(Some(((), "=;"))));
}

#[test]
fn no_comment_opens_in_bytes_that_are_taken_or_embedded() {
    grammar! { parser Path; pub path = "/" "*"; }
    grammar! {
        parser G;
        skip r"(?s)/\*.*?\*/";
        pub s = ("t" take!(2) | "e" embed!(Path::path())) ";";
    }
    for text in ["t/*t", "e/*t"] {
        assert_eq!(G::s().parse(text).unwrap_err().span(), (3..4).into());
    }
}

#[test]
fn lookahead_forgets_no_branch_for_a_token_of_another_caller() {
    grammar! {
        #[lookahead(3)] parser G;
        pub s = prefix "a" "-" "!" | "(" prefix ")";
        prefix = "a" "-" | ();
    }
    assert_eq!(expected(&G::s().parse("a-)").unwrap_err()), [r#""!""#, r#""a""#]);
    assert_eq!(["a-!", "a-a-!", "(a-)"].map(|text| G::s().parse(text)), [Ok(()), Ok(()), Ok(())]);
}
