//! What competes for the text after counts, peeks and lookahead, and what an error then expects.

use descant::grammar;

use super::loose_ends::expected;

#[test]
fn a_count_of_zero_leaves_the_rivals_of_earlier_choices() {
    grammar! {
        #[contextual] #[allow(unused)] parser G(n: usize);
        token LONG = r"bc+";
        #[priority(1)] token ANY = r"[a-z]+";
        pub counted = LONG? ANY*[n] "b" r"c";
        pub plain = LONG? "b" r"c";
    }
    assert!(G::plain(0).parse("bc").is_err());
    assert!(G::counted(0).parse("bc").is_err());
}

#[test]
fn a_nested_peek_does_not_expect_the_end_where_the_outer_one_may_end() {
    grammar! {
        #[allow(unused)] parser G;
        pub s = #[peek("(" inner)] "(" inner ")" | "(" "!";
        inner = #[peek(pair)] pair* "c"?;
        pair = #[unless("a" "b" "!")] "a" "b" | "x";
    }
    assert!(!expected(&G::s().parse("(ab!").unwrap_err()).contains(&"$"));
}

#[test]
fn a_prefix_fails_where_lookahead_did_though_it_left_the_token_to_the_caller() {
    grammar! {
        #[lookahead(2)] #[allow(unused)] parser G;
        skip " ";
        #[no_skip] pub s = item ";" ",";
        item = "a" end;
        end = ";" | ();
    }
    assert_eq!(G::s().parse("a ;,").unwrap_err().span().start, 3);
    assert_eq!(G::s().parse_prefix("a ;,").unwrap_err().span().start, 3);
}

#[test]
fn the_end_of_input_comes_after_skips_in_an_unless_that_has_left_its_branch() {
    grammar! {
        #[allow(unused)] parser G;
        skip " ";
        #[contextual] token WORD = r"[+a-z]";
        #[no_skip] pub s = #[unless("+" $)] WORD;
    }
    assert_eq!(["+", "+ ", "a "].map(|text| G::s().parse(text).is_ok()), [false, false, true]);
}

#[test]
fn lookahead_does_not_expect_the_end_that_it_has_found() {
    grammar! {
        #[lookahead(3)] #[allow(unused)] parser G(n: usize);
        skip " ";
        #[no_skip] pub s = item* | #[right(1)] s "a" s;
        item = triple*[n] "b";
        triple = "a" "a" ",";
    }
    assert_eq!(expected(&G::s(1).parse("a a").unwrap_err()), [r#"",""#]);
}
