//! How the input that leads to a conflict is shown.

use super::{example, only_error};

#[track_caller]
fn check(rules: &str, expected: &str) {
    let error = only_error(rules);
    assert_eq!(example(&error).unwrap().0, expected, "{error}");
}

const CLASH: &str = r#"clash = "!" "!" | "!" "?";"#;

#[test]
fn a_pattern_has_a_sample_that_is_no_keyword() {
    check(&format!("pub s = ID INT clash; {CLASH}"), "a 1");
    check(&format!(r#"pub s = ID ("a" | "B"i) clash; {CLASH}"#), "c a");
    check(&format!(r#"parser G; token X = r"x+"; pub s = X ";" ("x" | "xx") clash; {CLASH}"#), "xxx;x");
    check(
        &format!(r#"parser G; #[priority(1)] token X = r"[ab]"; token Y = r"[a-c]"; pub s = Y X clash; {CLASH}"#),
        "ca",
    );
    check(&format!(r#"pub s = r"[0-9]{{4}}" r"\p{{Greek}}x" clash; {CLASH}"#), "1111 Ͱx");
}

#[test]
fn tokens_are_spaced_only_where_the_grammar_skips() {
    check(&format!(r#"parser G; pub s = "(" ")" clash; {CLASH}"#), "()");
    check(&format!(r#"pub s = "(" t ID clash; #[no_skip] t = "$" u "%"; u = INT INT; {CLASH}"#), "( $1 1% a");
    check(&format!(r#"#[no_skip] pub s = "$" t; t = ";"? INT ID clash; {CLASH}"#), "$1 a");
    check(&format!(r#"parser G; skip r"\n"; pub s = "(" ")" clash; {CLASH}"#), r"(\n)");
}

#[test]
fn other_inputs_are_shown_in_their_own_way() {
    check(&format!(r#"#[input(bytes)] parser G; pub s = b"\xFF" r"[\x00-\x03]" clash; {CLASH}"#), r"\xff\0");
    let tokens = r#"token N = T::N; token "!" = T::Bang; token "?" = T::Ask;"#;
    check(&format!(r#"#[input(tokens(T))] parser G; {tokens} pub s = N "?" clash; {CLASH}"#), r#"N "?""#);
}

#[test]
fn the_token_can_really_follow_there() {
    check(r#"pub s = "if" ID s ("else" s)? | INT;"#, "if a if a 1");
    check(r#"pub s = t ";" | "very" "far" t "." "*"; t = ID ("." ID)*;"#, "very far b");
    check(r#"pub s = e | "if" e "(" ")"; e = #[postfix(1)] e "(" e ")" | INT;"#, "if 1");
}

#[test]
fn an_operator_needs_its_left_operand() {
    check(&format!(r#"pub e = #[left(1)] e "+" clash e | INT; {CLASH}"#), "1 +");
    check(r#"pub e = #[left(1)] e "+" e | #[postfix(2)] e "+" | "(" ")";"#, "( )");
}

#[test]
fn a_count_is_met_and_a_take_has_no_example() {
    check(&format!(r#"pub s = INT*[3] % "." ID*[2..] clash; {CLASH}"#), "1 . 1 . 1 a a");
    check(r#"pub s = INT*[2..=4] INT;"#, "1 1");
    assert_eq!(example(&only_error(&format!("pub s = INT take!(2) clash; {CLASH}"))), None);
}

#[test]
fn a_long_example_keeps_its_end() {
    check(&format!(r#"pub s = {} "x" clash; {CLASH}"#, "INT ".repeat(100)), &format!("… {}x", "1 ".repeat(23)));
}

#[test]
fn an_unused_rule_has_no_example() {
    assert!(only_error(&format!("pub s = ID; {CLASH}")).contains("no `pub` rule uses `clash`"));
}
