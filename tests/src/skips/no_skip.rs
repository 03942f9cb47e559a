//! `#[no_skip]`: rules whose items must touch.

use descant::grammar;

use crate::support::assert_fails;

#[test]
fn items_touch_within_the_rule_and_not_around_it() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        pub paths: Vec<Vec<&'input str>> = path* ";";
        #[no_skip]
        path: Vec<&'input str> = ID+ % ".";
    }
    assert_eq!(G::paths().parse(" a.b  c d.e ; "), Ok(vec![vec!["a", "b"], vec!["c"], vec!["d", "e"]]));
    assert_fails(G::paths().parse("a. b;"), 2, "ID");
    assert_fails(G::paths().parse("a .b;"), 2, "ID ;");
    assert_fails(G::paths().parse("a?"), 1, ". ID ;");
}

#[test]
fn an_entry_rule_still_skips_at_both_ends() {
    grammar! {
        parser G;
        skip r"\s+";
        #[no_skip]
        pub start = "a" "b"?;
    }
    assert_eq!(G::start().parse(" ab "), Ok(()));
    assert_eq!(G::start().parse(" a "), Ok(()));
    assert_fails(G::start().parse("a b"), 2, "$");
}

#[test]
fn called_rules_keep_their_own_habit() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        #[no_skip]
        pub call = ID arguments "!";
        arguments = "(" ID* ")" "?"?;
    }
    assert_eq!(G::call().parse("f( a b )!"), Ok(()));
    assert_eq!(G::call().parse("f() ?!"), Ok(()));
    assert_fails(G::call().parse("f ()!"), 1, "(");
    assert_fails(G::call().parse("f() !"), 4, "?");
    assert_fails(G::call().parse("f()? !"), 4, "!");
}

#[test]
fn an_empty_rule_does_not_open_a_gap() {
    grammar! {
        parser G;
        skip " ";
        pub start = "<" glued ">";
        #[no_skip]
        glued = sign "1" sign;
        sign = "-"?;
    }
    for text in ["< 1 >", "< -1- >", "<1>"] {
        assert_eq!(G::start().parse(text), Ok(()), "{text}");
    }
    assert_fails(G::start().parse("<- 1>"), 2, "1");
    assert_fails(G::start().parse("<1 ->"), 3, ">");
}

#[test]
fn the_text_of_an_interpolated_string_keeps_its_blanks_and_comments() {
    grammar! {
        parser G;
        skip r"\s+";
        skip r"#[^\n]*";
        token N = r"[0-9]+";
        pub expr: String = parts:(string | n:N { n.to_owned() })+ % "+" { parts.concat() };
        #[no_skip]
        string: String = "'" parts:(text:r"[^'{]+" { text.to_owned() } | hole)* "'" { parts.concat() };
        hole: String = "{" expr "}";
    }
    assert_eq!(G::expr().parse(" ' #a { 1 + ' 2' } b ' + 3 # end").unwrap(), " #a 1 2 b 3");
    assert_eq!(G::expr().parse("'{1} {2}'").unwrap(), "1 2");
    assert_eq!(G::expr().parse("''").unwrap(), "");
}

#[test]
fn a_value_runs_to_the_end_of_its_line() {
    grammar! {
        parser G;
        skip r"\s+";
        skip r"#[^\n]*";
        token KEY = r"[a-z]+";
        pub file: Vec<(&'input str, &'input str)> = (KEY value)*;
        #[no_skip]
        value: &'input str = "=" r"[^\n]+";
    }
    assert_eq!(G::file().parse("a = b c\n# note\nd =#fff\n"), Ok(vec![("a", " b c"), ("d", "#fff")]));
}

#[test]
fn a_generic_rule_glues_its_arguments() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub start: Vec<&'input str> = (sigil<"$", ID> | sigil<"%", r"[0-9]">)*;
        #[no_skip]
        sigil<S, T>: T = S T;
    }
    assert_eq!(G::start().parse("$a %1 $b"), Ok(vec!["a", "1", "b"]));
    assert_fails(G::start().parse("$a $ b"), 4, "ID");
}

#[test]
fn peek_in_a_glued_rule_does_not_look_past_a_gap() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub sentences: Vec<Vec<&'input str>> = (path ".")*;
        #[no_skip]
        path: Vec<&'input str> = #[peek("." ID)] ID+ % ".";
    }
    assert_eq!(G::sentences().parse("a.b. c ."), Ok(vec![vec!["a", "b"], vec!["c"]]));
}

#[test]
fn operators_and_tail_calls_can_be_glued() {
    grammar! {
        parser G;
        skip " ";
        pub start: Vec<i32> = (range | dots { 0 })*;
        #[no_skip]
        range: i32 = #[left(1)] a:range "-" b:range { a - b } | #[prefix(2)] "~" a:range { -a } | "1" { 1 };
        #[no_skip]
        dots = "." ("," dots)?;
    }
    assert_eq!(G::start().parse("1-1-1 ~1-1 1 .,. ."), Ok(vec![-1, -2, 1, 0, 0]));
    assert_fails(G::start().parse("1 -1"), 2, "~ 1 . $");
    assert_fails(G::start().parse("1- 1"), 2, "~ 1");
    assert_fails(G::start().parse("~ 1"), 1, "~ 1");
    assert_fails(G::start().parse("., ."), 2, ".");
}
