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

#[test]
fn lookahead_wants_the_end_of_a_word_where_the_parser_does() {
    grammar! {
        #[contextual] #[lookahead(2)] #[allow(unused)] parser G;
        skip " ";
        #[no_skip] pub s = "a" "a" | "a" "-";
    }
    assert_eq!(expected(&G::s().parse("aab").unwrap_err()), [r#""-""#, r#""a""#]);
}

#[test]
fn a_count_takes_no_token_of_an_earlier_choice_from_a_completion() {
    grammar! {
        #[tree] parser G(n: usize);
        pub s = #[peek("a" "!")] ("a" "!")? "a"*[n] ";";
    }
    assert_eq!(G::s(0).complete("", 0).literals().count(), 2);
}

#[test]
fn lookahead_drops_a_branch_that_does_not_allow_a_gap() {
    grammar! {
        #[lookahead(3)] parser G;
        skip " ";
        pub s = tight | "a" "b" "?";
        #[no_skip] tight = "a" "b" "!";
    }
    let error = G::s().parse("a b!").unwrap_err();
    assert_eq!((error.span().start, expected(&error)), (3, vec![r#""?""#]));
}

#[test]
fn an_empty_branch_does_not_revive_a_withdrawn_token() {
    grammar! {
        #[contextual] #[allow(unused)] parser G;
        pub s = start ")";
        start = #[when(next!().is_empty())] () | #[when(false)] ")" "!";
    }
    assert_eq!(G::s().parse(")").is_ok(), G::s().parse_recovering(")").errors.is_empty());
    assert!(G::s().parse(")").is_err());
}

#[test]
fn lookahead_expects_the_tokens_of_two_branches_that_have_left_their_rule() {
    grammar! {
        #[lookahead(3)] parser G;
        pub s = start ("a" "-" "!" | "-" "?");
        start = () | "a";
    }
    assert_eq!(expected(&G::s().parse("a-.").unwrap_err()), [r#""!""#, r#""?""#]);
}

#[test]
fn an_error_is_incomplete_if_a_skip_may_yet_beat_a_token_that_is_not_legal() {
    grammar! {
        #[allow(unused)] parser G;
        skip r"--[^\n]*";
        token SIGNS = r"-+";
        #[contextual] token "--";
        #[no_skip] pub s = "a" ("--" "b")?;
    }
    assert_eq!(G::s().parse("a---x"), Ok(()));
    assert!(G::s().parse("a---").unwrap_err().is_incomplete());
}

#[test]
fn a_completion_has_the_tokens_with_which_a_recursive_rule_goes_on_in_a_peek() {
    grammar! {
        #[contextual] #[tree] #[allow(unused)] parser G;
        pub s = "+" "-"? | #[peek("(" s ")")] "(" s ")";
    }
    assert_eq!(G::s().complete("(+", 2).literals().count(), 2);
}

#[test]
fn an_unclosed_skip_expects_only_what_may_come_after_the_gap_before_it() {
    grammar! {
        #[allow(unused)] parser G;
        skip BLANK = " ";
        #[extend(through_semicolon)] skip NOTE = "#";
        #[skip(NOTE)] pub s = pair "!";
        #[skip(BLANK, NOTE)] pair = "a" "b"?;
    }
    assert_eq!(expected(&G::s().parse("a #").unwrap_err()), [r#""b""#]);
}

#[test]
fn an_error_names_the_token_that_has_won_against_that_of_a_peek() {
    grammar! {
        #[allow(unused)] parser G;
        #[contextual] token LETTER = r"[a-z]";
        pub s = #[peek("(" LETTER)] "(" (LETTER | "a1") | "(" "!";
    }
    assert_eq!(G::s().parse("(a1").unwrap_err().span(), (1..3).into());
}

#[test]
fn lookahead_expects_what_follows_a_computed_count() {
    grammar! {
        #[lookahead(2)] parser G(n: usize);
        pub s = "a" | "a"*[n] % "," "!";
    }
    assert_eq!(expected(&G::s(0).parse("a?").unwrap_err()), [r#""!""#, r#"",""#, "$"]);
}

#[test]
fn a_false_guard_withdraws_a_token_behind_the_gap_of_a_caller() {
    grammar! {
        #[contextual] #[allow(unused)] parser G;
        skip BLANK = r"[ \n]";
        skip DOT = ".";
        #[skip(BLANK, DOT)] pub s = pair " "?;
        #[skip(BLANK)] pair = "(" (#[when(false)] () | "b");
    }
    assert_eq!(G::s().parse("(\n b"), Ok(()));
}

#[test]
fn a_gap_that_moves_after_the_error_at_the_cursor_leaves_the_completion() {
    grammar! {
        #[tree] #[allow(unused)] parser G;
        skip BLANK = " ";
        #[contextual] token SPACE = r"[ ]";
        pub s = pair (#[when(false)] SPACE)?;
        #[recover] pair = "(" ")";
    }
    assert_eq!(Vec::from_iter(G::s().complete("( ", 2).literals()), [")"]);
}

#[test]
fn lookahead_before_a_guard_expects_no_second_nonassoc_operator() {
    grammar! {
        #[lookahead(3)] #[allow(unused)] parser G;
        pub s = e ("," "a" "!")?;
        e = "a" | #[nonassoc(1)] e "<" e | #[right(2)] #[when(true)] e "," e;
    }
    assert!(!expected(&G::s().parse("a<a,a?").unwrap_err()).contains(&r#""<""#));
}

#[test]
fn the_end_in_a_peek_does_not_come_after_the_skips_of_an_inner_rule() {
    grammar! {
        #[allow(unused)] parser G;
        skip BLANK = " ";
        #[skip()] pub s = #[unless("a" $)] pair | "!";
        #[skip(BLANK)] pair = "a" ("b" | "c")?;
    }
    assert!(G::s().parse_prefix("a").is_err());
    assert_eq!(G::s().parse_prefix("a "), Ok(((), " ")));
}

#[test]
fn a_peek_expects_no_second_nonassoc_operator_after_a_recursive_rule() {
    grammar! {
        #[contextual] #[allow(unused)] parser G;
        pub s = #[peek(e "!")] e "!" | "a" "?";
        e = "a" | "(" e ")" | #[nonassoc(1)] e "<" e;
    }
    assert_eq!(expected(&G::s().parse("(a)<a.").unwrap_err()), [r#""!""#]);
}

#[test]
fn a_prefix_that_fails_on_a_chain_expects_the_tokens_of_both_branches() {
    grammar! {
        #[lookahead(3)] parser G;
        pub s = item* | #[nonassoc(1)] s "<" s;
        item = "a" | "a" "=" | "=" ";";
    }
    assert_eq!(expected(&G::s().parse_prefix("<a=<").unwrap_err()), expected(&G::s().parse("<a=<").unwrap_err()));
}

#[test]
fn parse_partial_waits_for_the_first_token_of_an_unless() {
    grammar! {
        #[allow(unused)] parser G;
        token "..";
        pub s = #[unless("..")] "a"* | "b";
    }
    assert!(G::s().parse_prefix("..").is_err());
    assert_eq!(G::s().parse_partial("."), Ok(None));
}

#[test]
fn the_skips_of_a_false_peek_move_no_error_to_which_it_adds_nothing() {
    grammar! {
        #[contextual] #[skip()] #[allow(unused)] parser G;
        skip BLANK = " ";
        pub s = #[peek("a" "b")] spaced " " | "a" ("b" | "c");
        #[skip(BLANK)] spaced = "a" "b"?;
    }
    assert_eq!(G::s().parse("a ?").unwrap_err().span().start, 1);
}

#[test]
fn a_prefix_ends_where_a_guard_refuses_a_branch_that_lookahead_has_seen_end() {
    grammar! {
        #[lookahead(2)] #[allow(unused)] parser G;
        pub s = ("a" "=")* (#[when(false)] "a")?;
    }
    assert_eq!(G::s().parse_prefix("a"), Ok(((), "a")));
}

#[test]
fn a_gap_that_a_count_has_moved_is_still_that_of_the_caller() {
    grammar! {
        #[contextual] #[allow(unused)] parser G(n: usize);
        skip " ";
        #[no_skip] pub s = first second;
        first = "(" (#[when(false)] "b")?;
        second = r"[ ]"*[n] "b";
    }
    assert_eq!(G::s(0).parse("(b"), Ok(()));
    assert!(G::s(0).parse("( b").is_err());
}
