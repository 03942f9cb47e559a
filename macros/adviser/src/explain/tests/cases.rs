//! Grammars on which advice is easy to get wrong.

use descant_frontend::support::diagnostic::Diagnostics;

use super::recogniser::{END, accepts, with_grammar};
use super::{errors, help, only_error};
use descant_frontend::{resolve, syntax};

/// The errors and warnings of the rules and their tokens.
fn diagnostics(rules: &str) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(format!("#[allow(shadowed)] parser G; {rules}").parse().unwrap(), &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    crate::advise(&grammar, &descant_analyser::examine(&grammar, true), &mut diagnostics);
    diagnostics.errors.iter().chain(&diagnostics.warnings).map(|diagnostic| diagnostic.message()).collect()
}

/// Apart from `#[scannerless]`, the only help for `rules` has `advice`, and the grammar is quiet with `old` replaced by `new`.
#[track_caller]
fn check(rules: &str, advice: &str, (old, new): (&str, &str)) {
    let mut messages = diagnostics(rules);
    messages.retain(|message| message.contains('\n'));
    let [message] = &messages[..] else { panic!("{messages:#?}") };
    let helps = Vec::from_iter(message.split("\nhelp: ").skip(1).filter(|help| !help.contains("#[scannerless]")));
    assert!(helps.len() == 1 && helps[0].contains(advice), "{message}");
    assert_eq!(diagnostics(&rules.replacen(old, new, 1)), [""; 0]);
}

const ID: &str = r#"token ID = r"[a-z]+";"#;

#[test]
fn a_tie_gets_a_guard_where_a_priority_would_kill_an_alternative() {
    let guarded = r#"#[peek(r"[a-z]+" ":")] r"[a-z]+" ":" r"[a-z0-9]+""#;
    let rules = r#"pub s = r"[a-z]+" ":" r"[a-z0-9]+" | r"[a-z0-9]+";"#;
    check(rules, &format!("write `{guarded}`"), (r#"r"[a-z]+" ":" r"[a-z0-9]+""#, guarded));
    assert!(!diagnostics(rules)[0].contains("priority"));
}

#[test]
fn a_guard_needs_a_contextual_token() {
    let rules = r#"token PATH = r"[a-z/]+"; token SCHEME = r"[a-z]+"; pub s = (SCHEME ":")? PATH;"#;
    let advice = r#"put `#[contextual]` on SCHEME, and write `(#[peek(SCHEME ":")] SCHEME ":")?`"#;
    let cure = r#"#[contextual] token SCHEME = r"[a-z]+"; pub s = (#[peek(SCHEME ":")] "#;
    check(rules, advice, (r#"token SCHEME = r"[a-z]+"; pub s = ("#, cure));
}

#[test]
fn tokens_that_never_meet_only_need_to_be_contextual() {
    let rules = r#"token TITLE = r"[a-z]+"; token PATH = r"[a-z/]+"; pub s = TITLE ":" PATH;"#;
    check(rules, "put `#[contextual]` on PATH", ("token PATH", "#[contextual] token PATH"));
    assert!(!diagnostics(rules)[0].contains("priority"));
}

#[test]
fn a_priority_is_for_an_ambiguity_and_leaves_the_other_token_alive() {
    for tokens in [[ID, r#"token HEX = r"[a-f]{6}";"#], [r#"token HEX = r"[a-f]{6}";"#, ID]] {
        let advice = "put `#[contextual] #[priority(1)]` on HEX, so that a text such as `aaaaaa` is read as HEX";
        let cure = ("token HEX", "#[contextual] #[priority(1)] token HEX");
        check(&format!("{} pub s = ID | HEX;", tokens.concat()), advice, cure);
    }
    let advice = r#"declare `#[contextual] #[priority(1)] token NAME = r"[a-f]+";`"#;
    let cure = (r#"pub s = r"[a-f]+""#, r#"#[contextual] #[priority(1)] token NAME = r"[a-f]+"; pub s = NAME"#);
    check(&format!(r#"{ID} pub s = r"[a-f]+" | ID;"#), advice, cure);
}

#[test]
fn a_tie_without_a_cure_says_so() {
    for rules in [
        r#"pub s = r"[a-z]+" | r"[a-z][a-z]*";"#,
        // A priority would take the keyword too.
        r#"pub s = r"[a-f]+" | r"[a-z]+" | "add" "!";"#,
        // A priority would refuse `ab`.
        r#"pub s = r"[a-f]+"? r"[a-z]+";"#,
    ] {
        let error = only_error(&format!("parser G; {rules}"));
        assert!(help(&error).contains("no `peek` or `priority` was found"), "{error}");
    }
}

#[test]
fn a_guard_settles_a_tie_only_if_it_is_asked_at_each_choice() {
    let tokens = r#"token PATH = r"[a-z/]+"; #[contextual] token SCHEME = r"[a-z]+";"#;
    let is_quiet = |rules: &str| diagnostics(&format!("{tokens} {rules}")).is_empty();
    assert!(is_quiet(r#"pub s = (#[when(f())] SCHEME ":")? PATH;"#));
    assert!(is_quiet(r#"pub s = #[peek(t)] t | PATH | "!" SCHEME; t = SCHEME ":";"#));
    assert!(is_quiet(r#"pub s = #[peek(SCHEME ":")] SCHEME ":" | #[peek(r"[a-y]+" "=")] r"[a-y]+" "=" | PATH;"#));
    assert!(!is_quiet(r#"pub s = t | PATH; t = #[peek(SCHEME ":")] SCHEME ":";"#));
    assert!(!is_quiet(r#"pub s = #[prefer] SCHEME ":" | PATH;"#));
    assert!(!is_quiet(r#"#[lookahead(2)] pub s = "!" SCHEME | "!" PATH;"#));
}

#[test]
fn lookahead_is_offered_where_prefer_would_lose_an_input() {
    let keywords: String = (0..25).map(|n| format!(r#" | "k{n}""#)).collect();
    for rules in [
        r#"pub s = "c" ("d"? "e")* "d"? "f";"#.to_owned(),
        format!(r#"{ID} pub e = p | "if" e "then" e; p = ID | "if" "::" ID{keywords};"#),
        r#"pub body = (r"[^{]+" | "{%" "if" "%}" body "{%" "endif" "%}")*;"#.to_owned(),
    ] {
        check(&rules, "put `#[lookahead(2)]` on", ("pub", "#[lookahead(2)] pub"));
        assert_eq!(errors(&format!("#[lookahead(2)] parser G; {rules}")), [""; 0]);
    }
}

#[test]
fn a_guard_that_refuses_an_input_is_not_idle() {
    for rules in [
        r#"pub s = ("hi" ("\n" | #[peek($)] ()))*;"#,
        r#"pub s = "hi" ("\n" | #[peek($)] ());"#,
        r#"pub s = #[peek("a" "b")] "a" ("b" | "c") | "d";"#,
        r#"pub s = #[peek("a"+ "b")] "a"+ ("b" | "c") | "d";"#,
        // A false guard lets `<` be read where `<<` is no shift.
        r#"#[contextual] token "<<"; pub s = #[peek("<<" "a")] "<<" "a" | "<" "<" "b";"#,
    ] {
        assert_eq!(diagnostics(rules), [""; 0], "{rules}");
    }
}

#[test]
fn a_guard_that_changes_nothing_is_idle() {
    for guard in [r#"#[peek("a" "a")]"#, r#"#[peek("a" "a"+)]"#, "#[prefer]"] {
        check(&format!(r#"pub s = {guard} "a" "a"+ "b" | "c";"#), "remove it", (guard, ""));
    }
}

#[test]
fn a_keyword_that_hides_a_name_gets_the_guard() {
    let old = r#"#[peek(ID "=")] ID "=" ID | "match" ID"#;
    let rules = format!(r#"skip r"\s+"; {ID} #[contextual] token "match"; pub s = {old};"#);
    assert!(diagnostics(&rules)[0].starts_with(r#"the keyword "match" hides ID"#));
    let new = r#"#[peek("match" ID)] "match" ID"#;
    check(&rules, &format!("remove this guard, and write `{new}`"), (old, &format!(r#"ID "=" ID | {new}"#)));
}

#[test]
fn no_prefer_is_advised_after_which_nothing_is_accepted() {
    let error = only_error("pub s = row*[2]; row = INT+;");
    assert!(help(&error).contains("you may have to"), "{error}");
}

#[test]
fn a_tie_between_branches_that_share_whole_inputs_gets_a_peek_at_one_branch() {
    let tokens = r#"#[contextual] token PART = r"[a-z0-9]+"; #[contextual] token HOST = r"[a-z0-9.]+";"#;
    let host = r#"HOST (":" r"[0-9]+")? "/""#;
    let rules = format!(r#"{tokens} pub s = ({host})? PART+ % "/" (":" r"[a-z0-9_]+")?;"#);
    check(&rules, &format!("write `(#[peek({host})] {host})?`"), ("(HOST", &format!("(#[peek({host})] HOST")));
}

#[test]
fn an_alias_gets_an_unless_that_keeps_the_clauses_after_it() {
    let error = only_error(
        r#"pub s = "from" name name? ("left" "join" name)? ("order" "by" name)?; name = ID | "left" | "order";"#,
    );
    assert!(help(&error).contains("#[lookahead(2)]"), "{error}");
    let rules = format!(
        r#"{ID} pub s = "from" name name? ("left"? "join" name)? ("order" "by" name)?; name = ID | "left" | "order";"#
    );
    let cure = r#"#[unless("left" "join" | "order" "by")] name?"#;
    check(&rules, &format!("write `{cure}`"), ("name?", cure));
    with_grammar(&format!("parser G; {}", rules.replacen("name?", cure, 1)), |grammar| {
        let [from, left, order, by, join] = ["from", "left", "order", "by", "join"].map(|it| format!("{it:?}"));
        for rest in [&[&*order][..], &[&order, &by, "ID"], &[&order, &order, &by, "ID"], &[&left, &join, "ID"]] {
            assert!(accepts(grammar, &[&[&*from, "ID"], rest, &[END]].concat()), "{rest:?}");
        }
    });
}

#[test]
fn a_join_is_not_read_as_an_alias_even_where_no_input_would_be_lost() {
    let rules = format!(r#"{ID} pub s = "from" name name? ("left"? "join" name)*; name = ID | "left";"#);
    let cure = r#"#[unless("left" "join")] name?"#;
    check(&rules, &format!("write `{cure}`"), ("name?", cure));
}

#[test]
fn patterns_tie_at_the_start_of_an_unless() {
    let error = only_error(r#"pub s = #[unless(r"[a-z]+" ":" | r"[a-z0-9]+" "=")] ID;"#);
    assert!(error.contains(r#"r"[a-z0-9]+" can match the same text as r"[a-z]+""#), "{error}");
}

#[test]
fn a_prefer_that_loses_an_input_says_so() {
    let error = only_error(r#"pub s = "a"? ("a" "b"* ("c" | "e") | "b"* ("c" | "d"));"#);
    assert!(help(&error).contains("that refuses inputs such as"), "{error}");
}

#[test]
fn a_cure_for_a_peek_keeps_the_unless_beside_it() {
    let rules = format!(r#"{ID} pub s = #[peek("=")] #[unless(ID ":")] ID "=" | ID ":";"#);
    check(&rules, "remove the `peek`, and keep the `unless`", (r#"#[peek("=")]"#, ""));
}

#[test]
fn cures_keep_spans() {
    for (old, new) in [
        (r#"spanned!(ID) "=" | spanned!(ID) ":""#, r#"spanned!(ID) ("=" | ":")"#),
        (r#"spanned!(ID) ("," spanned!(ID))* ","?"#, r#"spanned!(ID)+ %% ",""#),
        (r#"s "," spanned!(ID) | spanned!(ID)"#, r#"spanned!(ID)+ % ",""#),
        (r#"spanned!(s) "!" | ID"#, r#"#[postfix(1)] spanned!(s) "!" | ID"#),
        (r#"spanned!(s) "+" spanned!(s) | ID"#, r#"#[left(1)] spanned!(s) "+" spanned!(s) | ID"#),
        (r#"(spanned!(ID)?)*"#, r#"spanned!(ID)*"#),
        (r#"spanned!("a"+) "=" | "a"+ ":""#, r#"#[peek("a"+ "=")] spanned!("a"+) "=""#),
    ] {
        let error = only_error(&format!("pub s = {old};"));
        assert!(help(&error).contains(&format!("`{new}`")), "{error}");
    }
}

#[test]
fn no_peek_is_advised_that_would_reach_an_embed() {
    let error = only_error(r#"pub s = "(" embed!(A::a()) "=" | "[" | open embed!(A::a()) ":"; open = "(";"#);
    assert!(help(&error).contains("you may have to"), "{error}");
}

#[test]
fn an_anchor_at_the_start_of_a_line_is_not_just_removed() {
    let error = only_error(r#"parser G; skip r"(?m)^//[^\n]*"; pub s = "a";"#);
    assert!(error.contains("no pattern means the same") && !error.contains("remove the anchor"), "{error}");
}
