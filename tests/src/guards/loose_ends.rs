//! Tokens that the parser has looked for and then left out still count for an error, and for input that may go on.

use descant::{Error, grammar};

pub fn expected(error: &Error) -> Vec<&'static str> {
    let mut names = Vec::from_iter(error.expected());
    names.sort_unstable();
    names
}

pub fn through_semicolon(_opener: &str, rest: &str) -> Option<usize> {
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

#[test]
fn a_guarded_branch_gives_way_if_its_own_cut_fails_at_a_later_token() {
    grammar! {
        #[lookahead(3)] #[allow(shadowed)] parser G;
        pub s: u8 = #[when(true)] "(" r"[a-z]+" ")" { 1 } | "(" "a-" { 2 };
    }
    assert_eq!(G::s().parse("(a)"), Ok(1));
    assert_eq!(G::s().parse("(a-"), Ok(2));
}

#[test]
fn a_prefix_ends_in_a_guarded_empty_branch_after_another_guard_was_false() {
    grammar! { parser G; pub s = "a" (#[when(false)] "b" | #[when(true)] ()); }
    assert_eq!(G::s().parse_prefix("a!"), Ok(((), "!")));
    assert_eq!(G::s().parse_prefix("ab"), Ok(((), "b")));
}

#[test]
fn next_is_the_text_of_a_token_that_no_branch_wants() {
    grammar! {
        #[allow(unused)] parser G(wanted: &str);
        skip " ";
        token NAME = r"[a-z]+";
        pub s = "1" ("+" | #[when(next!() == wanted)] ());
        pub name = NAME;
    }
    assert_eq!(G::s("abc").parse_prefix("1  abc"), Ok(((), "  abc")));
    assert_eq!(G::s("").parse_prefix("1  !"), Ok(((), "  !")));
    assert_eq!(G::s("abc").parse_partial("1  abc"), Ok(None));
}

#[test]
fn a_prefix_ends_in_the_branch_that_fits_this_caller() {
    grammar! {
        #[lookahead(2)] parser G;
        pub s = list | "(" list "," "!";
        list = "a" ("," "b"?)?;
    }
    assert_eq!(G::s().parse("(a,!"), Ok(()));
    assert_eq!(G::s().parse_prefix("a,!"), Ok(((), "!")));
}

#[test]
fn a_completion_has_what_follows_the_rival_of_a_guarded_branch() {
    grammar! {
        #[tree] #[lookahead(2)] parser G;
        pub s = item ";";
        item = #[when(true)] "(" ")" | "(";
    }
    assert_eq!(G::s().parse("(;"), Ok(()));
    assert_eq!(Vec::from_iter(G::s().complete("(", 1).literals()), [";", ")"]);
}

#[test]
fn a_guard_after_the_error_at_the_cursor_takes_nothing_from_the_completion() {
    grammar! {
        #[tree] parser G;
        pub s = "=" value (#[when(false)] "+")?;
        #[recover] value = "(" ("+" | "-");
    }
    assert_eq!(Vec::from_iter(G::s().complete("=(", 2).literals()), ["+", "-"]);
}

#[test]
fn skipped_waits_for_the_end_of_an_unclosed_skip() {
    grammar! {
        parser G;
        #[extend(through_semicolon)] skip NOTE = "#";
        pub s: &'input str = "a" skipped!();
    }
    assert_eq!(G::s().parse_prefix("a#b;"), Ok(("#b;", "#b;")));
    assert_eq!(G::s().parse_partial("a#b"), Ok(None));
}

#[test]
fn an_error_of_an_embed_is_incomplete_if_the_host_may_yet_skip_its_text() {
    grammar! { parser Inner; pub x = "x"; }
    grammar! { parser G; skip "--"; pub s = "a" embed!(Inner::x()); }
    assert_eq!(G::s().parse("a--x"), Ok(()));
    assert!(G::s().parse("a-").unwrap_err().is_incomplete());
    assert!(!G::s().parse("a-y").unwrap_err().is_incomplete());
}

#[test]
fn a_false_peek_withdraws_a_token_that_follows_its_empty_branch() {
    grammar! {
        #[contextual] #[allow(unused)] parser G;
        skip " ";
        pub s = (#[peek("a" "a")] "a"* | "b") " "?;
    }
    assert_eq!(G::s().parse(" b"), Ok(()));
}

#[test]
fn a_prefix_ends_where_a_callers_guard_refuses_what_lookahead_has_left_to_it() {
    grammar! {
        #[lookahead(2)] parser G;
        pub s = path (#[when(false)] "." "*")?;
        path = "a" ("." "a")*;
    }
    assert_eq!(G::s().parse_prefix("a.*"), Ok(((), ".*")));
    assert!(G::s().parse_prefix("a.!").is_err());
}

#[test]
fn a_peek_waits_for_a_name_that_may_grow_into_its_literal() {
    grammar! {
        #[allow(unused)] parser G;
        token NAME = r"[a-z]+";
        #[contextual] token "ab";
        pub s = "(" #[peek("/" ("ax-" | "ab"))] ("/" ("ax-" | "ab")?)?;
    }
    assert_eq!(G::s().parse_prefix("(/ax-"), Ok(((), "")));
    assert_eq!(G::s().parse_partial("(/ax"), Ok(None));
}

#[test]
fn a_choice_of_an_indent_leaves_a_carriage_return_to_a_later_pattern() {
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)] #[allow(unused)] parser G;
        pub s: &'input str = "a" (INDENT "b" DEDENT)? r"[^\n]+";
    }
    assert_eq!(G::s().parse("a\rc"), Ok("\rc"));
}

#[test]
fn recovery_goes_on_after_the_text_on_which_an_embedded_action_failed() {
    grammar! { parser Inner; token N: u8 = r"[0-9]+"; pub list = "(" ";" "," N; }
    grammar! {
        parser G;
        pub s = line*;
        #[recover] line = "a" embed!(Inner::list()) ";" | "," ",";
    }
    let (text, first) = ("a(;,911", G::s().parse("a(;,911").unwrap_err());
    assert_eq!(first.span(), (4..7).into());
    assert_eq!(G::s().parse_recovering(text).errors, [first]);
}

#[test]
fn a_prefix_fails_past_a_token_that_the_caller_cannot_take_after_a_gap() {
    grammar! {
        #[lookahead(2)] parser G;
        skip " ";
        #[no_skip] pub s = path "." "*";
        path = "a" ("." "a")*;
    }
    assert_eq!(G::s().parse_prefix("a .*").unwrap_err().span().start, 3);
}

#[test]
fn an_unless_sees_a_withdrawn_token_after_a_gap() {
    grammar! {
        #[contextual] parser G;
        skip " ";
        #[no_skip] pub s = #[unless("a" "b")] ("a" "-")* | "c";
    }
    assert!(G::s().parse_prefix("-").is_ok());
    assert!(G::s().parse_prefix(" ab").is_err());
}

#[test]
fn an_error_at_a_count_is_incomplete_if_a_rival_may_yet_take_its_token() {
    grammar! {
        #[allow(unused)] parser G(n: usize);
        token "a";
        pub s = #[peek("ab" "!")] "ab" "!" | #[prefer] "x"*[n] "ab"?;
    }
    assert_eq!(G::s(1).parse("ab!"), Ok(()));
    assert!(G::s(1).parse("a").unwrap_err().is_incomplete());
}

#[test]
fn next_is_the_name_that_stands_in_place_of_a_withdrawn_token() {
    grammar! {
        #[tree] #[allow(unused)] parser G;
        token NAME = r"\w+";
        #[contextual] token KEY = r"[a-z][a-z0-9]*";
        skip BLANK = " ";
        #[skip()] pub s = #[when(next!().len() < 2)] pair? | "!";
        #[skip(BLANK)] pair = KEY "-";
    }
    assert_eq!(G::s().parse_prefix("?"), Ok(((), "?")));
    assert!(G::s().parse_prefix("bb").is_err());
}

#[test]
fn a_prefix_does_not_end_before_an_operator_that_only_another_caller_could_take() {
    grammar! {
        #[lookahead(2)] parser G;
        pub path = "a" | #[postfix(1)] path "." "a";
        pub import = path "." "*";
    }
    assert_eq!(G::import().parse("a.a.*"), Ok(()));
    assert!(G::path().parse_prefix("a.*").is_err());
}

#[test]
fn skipped_waits_for_blank_lines() {
    grammar! { #[indentation(NEWLINE, INDENT, DEDENT)] #[allow(unused)] parser G; pub s: &'input str = "a" NEWLINE skipped!(); }
    assert_eq!(G::s().parse_prefix("a\n\n"), Ok(("\n", "\n")));
    assert_eq!(G::s().parse_partial("a\n"), Ok(None));
}

#[test]
fn a_remembered_peek_still_moves_the_error() {
    grammar! {
        #[allow(unused)] parser G;
        pub s = #[peek("(" s ")")] "(" s ")" | "-" | #[when(rest!().len() == 4)] "(" s;
    }
    assert_eq!(G::s().parse("((((").unwrap_err().span().start, 4);
}

#[test]
fn lookahead_in_a_peek_passes_the_skips_after_its_end() {
    grammar! {
        #[lookahead(2)]
        #[allow(shadowed, unused)]
        parser G;
        skip r"--[^\n]*";
        #[no_skip]
        pub s = #[peek(item* "0")] item* "0" | "x";
        #[no_skip]
        item = "(" item | "0" "-";
    }
    assert_eq!(G::s().parse("0--"), Ok(()));
    assert_eq!(G::s().parse("0-0"), Ok(()));
}

#[test]
fn lookahead_passes_the_skips_of_a_caller_that_inherits_them() {
    grammar! {
        #[lookahead(2)]
        #[skip(BLANK)]
        parser G;
        skip BLANK = " ";
        skip DASH = "-";
        pub s = row | "[" dashed;
        #[skip(DASH)]
        dashed = row "]";
        row = word "." "!";
        #[skip()]
        word = "a" (#[when(true)] "." "b")?;
    }
    assert_eq!(G::s().parse("a. !"), Ok(()));
    assert_eq!(G::s().parse("[a.-!]"), Ok(()));
}

#[test]
fn a_withdrawal_keeps_the_tokens_after_an_earlier_guarded_branch_that_can_be_empty() {
    grammar! {
        #[contextual]
        #[allow(shadowed, unused)]
        parser G;
        token NAME = r"[a-z]+";
        pub s: &'input str = _:start NAME "-";
        start = #[when(true)] () | #[peek("a-" "!")] "a-" "!";
    }
    assert_eq!(G::s().parse("a-"), Ok("a"));
}
