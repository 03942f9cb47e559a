//! `GRAMMAR`: the rules and sets of a grammar, as data and as text.

use descant::{Grammar, grammar};

use crate::support::assert_set;

#[test]
fn tokens_have_the_same_names_in_sets_and_errors() {
    grammar! {
        parser G;
        #[label("a number")]
        token NUMBER = r"[0-9]+";
        pub start = NUMBER | "+" | '-' | "\"" | "\n" | r"[a-z]{2}" | ();
    }
    let names = ["NUMBER", r#""+""#, r#""-""#, r#""\"""#, r#""\n""#, r#"r"[a-z]{2}""#];
    let rule = G::GRAMMAR.rule("start").unwrap();
    let predicted: Vec<_> = rule.alternatives().flat_map(|alternative| alternative.predict()).collect();
    assert_eq!(predicted, [&names[..], &["$"]].concat());
    let error = G::start().parse("?").unwrap_err();
    assert_eq!(error.expected().count(), predicted.len());
    assert!(error.expected().all(|name| predicted.contains(&name)), "{error}");
}

#[test]
fn rules_are_found_by_name() {
    grammar! {
        parser G;
        pub type = "a" list<"b">;
        list<T> = "[" T* "]";
    }
    const GRAMMAR: &Grammar = G::GRAMMAR;
    assert_eq!(GRAMMAR.rules().map(|rule| rule.name()).collect::<Vec<_>>(), ["type", r#"list<"b">"#]);
    assert!(GRAMMAR.rule("type").is_some());
    assert!(GRAMMAR.rule("missing").is_none());
}

#[test]
fn repetitions_and_lists_add_to_follow() {
    grammar! {
        parser G;
        pub start = a? b* "(" c+ % "," ")" d* %% ";" "." e+;
        a = "a";
        b = "b";
        c = "c";
        d = "d";
        e = "e";
    }
    assert_set(G::GRAMMAR.rule("start").unwrap().first(), "a b (");
    for (name, follow) in [("a", "b ("), ("b", "b ("), ("c", ", )"), ("d", "; ."), ("e", "e $")] {
        assert_set(G::GRAMMAR.rule(name).unwrap().follow(), follow);
    }
}

#[test]
fn the_end_follows_every_entry_rule_and_an_unused_rule_adds_nothing() {
    grammar! {
        parser G;
        pub outer = "(" inner ")" hidden "!";
        pub inner = "a"?;
        hidden = "h";
        #[allow(unused)]
        spare = inner "a";
    }
    assert_set(G::GRAMMAR.rule("inner").unwrap().follow(), ") $");
    assert_set(G::GRAMMAR.rule("hidden").unwrap().follow(), "!");
    assert_eq!(G::outer().parse("(a)h!"), Ok(()));
    assert_eq!(G::inner().parse(""), Ok(()));
}

#[test]
fn an_operator_is_predicted_by_what_follows_its_left_operand() {
    grammar! {
        parser G;
        pub e = #[left(1)] e "+" e | #[prefix(2)] "-" e | #[postfix(3)] e "!" | "(" e ")" | "x";
    }
    let rule = G::GRAMMAR.rule("e").unwrap();
    assert_set(rule.first(), "- ( x");
    assert_set(rule.follow(), "+ ! ) $");
    assert_eq!(rule.alternatives().count(), 5);
    for (alternative, predict) in rule.alternatives().zip(["+", "-", "!", "(", "x"]) {
        assert_set(alternative.predict(), predict);
    }
}

#[test]
fn display_shows_productions_sets_and_the_table() {
    grammar! {
        parser G;
        token ID = r"[a-z]+";
        pub list: usize = "[" first:ID tail "]" { first.len() };
        tail = "," ID tail | ();
    }
    let wanted = r#"Productions
  1  list = "[" ID tail "]"
  2  tail = "," ID tail
  3  tail = ()

FIRST
  list  "["
  tail  ","  (nullable)

FOLLOW
  list  $
  tail  "]"

PREDICT
  1  list  "["
  2  tail  ","
  3  tail  "]"

LL(1) table
        ID  "["  "]"  ","  $
  list   .    1    .    .  .
  tail   .    .    3    2  .

Verdict
  `G` is LL(1): one token decides every choice.
"#;
    assert_eq!(G::GRAMMAR.to_string(), wanted);
}
