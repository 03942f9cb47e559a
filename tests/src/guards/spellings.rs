//! A `peek` means the same however it is spelled: it cuts the text as the real parse would.

use descant::grammar;

/// For each spelling of the peek, declares `s = #[peek(..)] rest`, and asserts the branch that each text takes.
macro_rules! assert_branches {
    (@one {$($header:tt)*} {$($rest:tt)*} $cases:tt {$($items:tt)*}) => {{
        grammar! { #[allow(unused)] $($header)* pub s: u8 = #[peek($($items)*)] $($rest)* }
        for (text, branch) in $cases {
            assert_eq!(G::s().parse(text).ok(), branch, "{text:?} with {}", stringify!($($items)*));
        }
    }};
    ($header:tt $rest:tt $cases:tt $($spelling:tt)+) => { $(assert_branches!(@one $header $rest $cases $spelling);)+ };
}

#[test]
fn a_peek_passes_the_skips_of_its_branch() {
    assert_branches! {
        { #[skip()] parser G; skip WS = " "; open = "<"; both = open "a"; }
        { a { 1 } | b { 2 }; #[skip(WS)] a = open "a"; #[skip(WS)] b = open "b"; }
        [("< a", Some(1)), ("<a", Some(1)), ("< b", Some(2))]
        { "<" "a" } { open "a" } { both } { ("<" "a") } { "<" ("a" "a"?) }
    }
}

#[test]
fn a_peek_passes_no_skip_that_its_branch_forbids() {
    assert_branches! {
        { parser G; skip " "; token ID = r"[a-z]+"; head = ID "("; }
        { call { 1 } | _:ID "(" ")" { 2 }; #[no_skip] call = ID "(" ")"; }
        [("f()", Some(1)), ("f ()", Some(2))]
        { ID "(" } { head } { (ID "(") }
    }
}

#[test]
fn a_longer_literal_of_another_branch_wins() {
    assert_branches! {
        { #[contextual] parser G; token ID = r"[a-z]+"; equals = "="; head = path equals; path = ID+ % "."; }
        { path "=" "="? { 1 } | path "==" { 2 }; }
        [("a.b=", Some(1)), ("a.b==", Some(2))]
        { ID "." ID "=" } { path "=" } { path equals } { head }
    }
}

#[test]
fn a_longer_pattern_of_another_branch_wins() {
    assert_branches! {
        { parser G; token ID = r"[a-z]+"; head = ID r":"; }
        { _:ID _:r":" { 1 } | _:ID _:r":[0-9]+" { 2 }; }
        [("a:", Some(1)), ("a:1", Some(2))]
        { ID r":" } { head } { (ID r":") }
    }
}

#[test]
fn a_rival_counts_only_after_the_tokens_that_lead_to_it() {
    assert_branches! {
        { #[contextual] parser G; either = "a" | "b"; head = either "="; }
        { ("a" | "b") "=" "="? { 1 } | "b" "==" { 2 }; }
        [("a==", Some(1)), ("b=", Some(1)), ("b==", Some(2))]
        { ("a" | "b") "=" } { either "=" } { head }
    }
}

#[test]
fn a_rival_counts_however_far_away_it_is() {
    assert_branches! {
        { #[contextual] parser G; run = "a"*[100]; }
        { run "=" "="? { 1 } | run "==" { 2 }; }
        [(&("a".repeat(100) + "="), Some(1)), (&("a".repeat(100) + "=="), Some(2))]
        { run "=" } { "a"+ "=" }
    }
}

#[test]
fn a_rival_counts_after_a_recursive_rule() {
    assert_branches! {
        { #[contextual] parser G; target = "a" | "(" target ")"; value = "a" | "1" | "(" value ")"; head = target "="; }
        { target "=" "="? { 1 } | value "==" { 2 }; }
        [("((a))=", Some(1)), ("((a))==", Some(2)), ("(1)==", Some(2))]
        { target "=" } { head }
    }
}

#[test]
fn a_complete_peek_waits_for_no_more_input() {
    grammar! {
        parser G;
        token ID = r"[a-z]+";
        pub s = #[peek(path "?\n")] path "?\n" | path "!\n";
        pub last: bool = #[peek(path "!\n" $)] path "!\n" { true } | path "!\n" { false };
        path = ID+ % ".";
    }
    assert_eq!(G::s().parse_partial("a.b?\n"), Ok(Some(((), ""))));
    assert_eq!(G::s().parse_partial("a.b?"), Ok(None));
    assert_eq!(G::last().parse_partial("a.b!\n"), Ok(None));
}

#[test]
fn a_token_that_a_guard_in_the_peek_has_ruled_out_is_no_rival() {
    grammar! {
        #[allow(unused)]
        #[contextual]
        parser G;
        pub s: u8 = #[peek(signs)] signs { 1 } | "a" "!" { 2 };
        signs = #[when(true)] "a" "=" "=" | "a" "==";
    }
    assert_eq!(G::s().parse("a=="), Ok(1));
}
