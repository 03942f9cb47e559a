//! Where guards, lookahead, counts, skips, indentation and operators cross.

use descant::grammar;

use super::loose_ends::{expected, through_semicolon};

#[test]
fn a_count_does_not_revive_a_withdrawn_token() {
    grammar! {
        #[allow(unused)] parser G(n: usize);
        token N = r"[0-9]+";
        #[contextual] token RUN = r"[0-9]+-";
        pub s = #[peek(N "-")] RUN*[n] N "-" | "!";
    }
    assert_eq!(G::s(0).parse("1-"), Ok(()));
    assert_eq!(G::s(1).parse("1-2-").unwrap_err().span().start, 0);
}

#[test]
fn the_end_of_input_ends_no_line_after_a_gap_that_the_rule_forbids() {
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)] #[allow(unused)] parser G;
        skip " ";
        pub s: bool = word NEWLINE?;
        #[no_skip] word: bool = "a" end:#[prefer] NEWLINE? { end.is_some() };
    }
    assert_eq!(["a", "a\n", "a ", "a \n"].map(|text| G::s().parse(text).unwrap()), [true, true, false, false]);
}

#[test]
fn lookahead_expects_no_token_after_a_chain_of_nonassoc_operators() {
    grammar! {
        #[lookahead(3)] parser G;
        pub s = "x"* | "<" "!" | #[nonassoc(1)] s "<" s;
    }
    assert_eq!(expected(&G::s().parse("x<<").unwrap_err()), [r#""!""#]);
    assert_eq!(expected(&G::s().parse("<?").unwrap_err()), [r#""!""#, r#""<""#, r#""x""#, "$"]);
    assert_eq!(G::s().parse("<<!"), Ok(()));
}

#[test]
fn a_prefix_ends_before_an_operator_that_lookahead_has_left_to_a_false_guard() {
    grammar! {
        #[lookahead(2)] parser G;
        pub s = path (#[when(false)] "." "*")?;
        path = "a" | #[postfix(1)] path "." "a";
    }
    assert_eq!(G::s().parse_prefix("a.*"), Ok(((), ".*")));
}

#[test]
fn lookahead_leaves_no_token_to_a_caller_that_cannot_take_it() {
    grammar! {
        #[lookahead(2)] parser G;
        token N: u8 = r"[0-9]+";
        pub s = item | "(" item N ")";
        item = "a" (N "!")?;
    }
    assert_eq!(G::s().parse("(a1)"), Ok(()));
    assert_eq!(G::s().parse("a300?").unwrap_err().span(), (1..4).into());
}

#[test]
fn lookahead_keeps_a_branch_that_can_end_its_rule_at_two_places() {
    grammar! {
        #[lookahead(3)] parser G;
        pub s = item ("a" "-" "!" | "-" "?")?;
        item = "a" "-"? | ();
    }
    assert_eq!(["a-?", "a-!", "a-"].map(|text| G::s().parse(text)), [Ok(()), Ok(()), Ok(())]);
}

#[test]
fn a_label_keeps_no_skips_in_force_in_a_peek() {
    grammar! {
        #[indentation(NEWLINE, INDENT, DEDENT)] #[skip()] #[allow(unused)] parser G;
        skip BREAK = "\n";
        #[skip(BREAK)] pub s: bool = #[peek(start)] line { true } | "!" { false };
        start = "(" NEWLINE;
        #[no_skip] line = "(" NEWLINE;
    }
    assert_eq!(G::s().parse("(\n"), Ok(true));
}

#[test]
fn an_opener_that_is_not_in_force_hides_no_unclosed_comment() {
    grammar! {
        #[allow(unused)] parser G;
        skip COMMENT = r"(?s)/\*.*?\*/";
        #[extend(through_semicolon)] skip NOTE = "/";
        #[skip(COMMENT)] pub s = "a" "b"?;
    }
    assert_eq!(G::s().parse("a/**/b"), Ok(()));
    assert!(G::s().parse("a/*").unwrap_err().is_incomplete());
    assert_eq!(G::s().parse_partial("a/*"), Ok(None));
}

#[test]
fn a_completion_sees_no_string_in_taken_bytes() {
    grammar! {
        #[tree] parser G;
        token STRING = r"'[^']*'";
        pub s = "t" take!(2) ";" | STRING;
    }
    assert_eq!(Vec::from_iter(G::s().complete("t'.", 3).literals()), [";"]);
}

#[test]
fn parse_partial_waits_for_a_token_that_has_led_to_a_count() {
    grammar! {
        #[allow(unused)] parser G(n: usize);
        token "-/";
        pub s = ("("*[n] "-")?;
    }
    assert_eq!(G::s(1).parse_prefix("-/"), Ok(((), "-/")));
    assert_eq!(G::s(1).parse_partial("-"), Ok(None));
}

#[test]
fn lookahead_expects_no_round_past_the_last() {
    grammar! {
        #[lookahead(2)] parser G;
        pub s = dots | "(" dots "." ")";
        dots = "."*[1..=2];
    }
    assert_eq!(expected(&G::s().parse("..?").unwrap_err()), ["$"]);
}

#[test]
fn lookahead_expects_the_token_of_a_nonassoc_operator_where_a_branch_has_it() {
    grammar! {
        #[lookahead(3)] parser G;
        pub s = "a" | "a" "<" "!" | #[nonassoc(1)] s "<" s;
    }
    assert_eq!(expected(&G::s().parse("a<a?").unwrap_err()), [r#""<""#, "$"]);
}

#[test]
fn an_error_before_an_unclosed_skip_keeps_its_tokens_beside_those_of_a_peek() {
    grammar! {
        #[lookahead(2)] #[allow(unused)] parser G;
        skip BLANK = " ";
        #[extend(through_semicolon)] skip NOTE = "#";
        pub s = #[when(true)] noted | plain;
        #[skip(BLANK, NOTE)] noted = "a" "b";
        #[skip(BLANK)] plain = "a" "c";
    }
    assert!(expected(&G::s().parse("a #").unwrap_err()).contains(&r#""b""#));
}

#[test]
fn next_waits_for_the_end_of_a_token_that_no_branch_wants() {
    grammar! {
        #[allow(unused)] parser G;
        #[extend(through_semicolon)] token NOTE = "#";
        pub s = "+" | #[when(next!().len() < 2)] ();
    }
    assert!(G::s().parse_prefix("#a;").is_err());
    assert_eq!(G::s().parse_partial("#a"), Ok(None));
}
