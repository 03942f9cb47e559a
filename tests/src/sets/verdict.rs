//! Whether a grammar is LL(1), and how `GRAMMAR` shows why not.

use descant::{Grammar, grammar};

use crate::support::assert_set;

/// All that is printed below the LL(1) table.
fn after_table(grammar: &Grammar) -> String {
    let text = grammar.to_string();
    let (_, table) = text.split_once("LL(1) table\n").unwrap();
    table.split_once("\n\n").unwrap().1.to_owned()
}

#[test]
fn every_kind_of_choice_is_shown() {
    grammar! {
        #[sets_only]
        parser G;
        pub s = ("a" | "b" "c") "d"? "e"* "f"+ list e;
        list = "[" "x"* %% "," "]";
        e = #[left(1)] e "-" e | #[prefix(2)] "-" e | "n";
    }
    let wanted = r#"Choices inside productions
  s     ("a" | "b" "c") in production 1
          "a" on  "a"
          "b" "c" on  "b"
  s     "d"? in production 1
          enter on  "d"
          leave on  "e" "f"
  s     "e"* in production 1
          enter on  "e"
          leave on  "f"
  s     "f"+ in production 1, after an item
          continue on  "f"
          leave on  "["
  list  "x"* %% "," in production 2, at its start
          enter on  "x"
          leave on  "]"
  list  "x"* %% "," in production 2, after an item
          continue on  ","
          leave on  "]"
  list  "x"* %% "," in production 2, after a separator
          continue on  "x"
          leave on  "]"
  e     after an operand
          production 3 on  "-"
          leave on  $

Verdict
  `G` is LL(1): one token decides every choice, given the levels of its operators.
"#;
    assert_eq!(after_table(G::GRAMMAR), wanted);
    assert!(G::GRAMMAR.is_ll1());
}

#[test]
fn a_left_recursive_grammar_has_sets_and_no_error() {
    grammar! {
        #[sets_only]
        parser G;
        pub sum = sum "+" term | term;
        term = "(" sum ")" | "x";
    }
    assert_set(G::GRAMMAR.rule("sum").unwrap().first(), "( x");
    assert_set(G::GRAMMAR.rule("term").unwrap().follow(), "+ ) $");
    let wanted = r#"Where PREDICT sets meet
  sum   production 1 and production 2 meet on  "(" "x"

Verdict
  `G` is not LL(1): there is left recursion in `sum`; PREDICT sets meet in `sum`.
"#;
    assert_eq!(after_table(G::GRAMMAR), wanted);
    assert!(!G::GRAMMAR.is_ll1());
}

#[test]
fn faults_that_no_token_shows_are_not_ll1() {
    grammar! { #[sets_only] parser Cycle; pub a = b "x"; b = a; }
    grammar! { #[sets_only] #[allow(unused)] parser TwoEmpty; pub s = "x"; unused = () | "y"?; }
    grammar! { #[sets_only] parser EmptyRound; pub s = ("x"?)*; }
    for (grammar, reason) in [
        (Cycle::GRAMMAR, "there is left recursion in `a` and `b`"),
        (TwoEmpty::GRAMMAR, "production 2 and production 3 can be empty"),
        (EmptyRound::GRAMMAR, "a round of a repetition can be empty in `s`"),
    ] {
        assert!(!grammar.is_ll1() && grammar.to_string().contains(reason), "{grammar}");
    }
}

#[test]
fn a_grammar_that_needs_a_guard_compiles_and_is_not_ll1() {
    grammar! {
        parser G;
        pub s = "if" s (#[prefer] "else" s)? | "x";
    }
    let text = G::GRAMMAR.to_string();
    assert!(text.contains(r#"enter and leave, told apart by a guard, meet on  "else""#), "{text}");
    assert!(text.ends_with("PREDICT sets meet in `s`. Guards or further tokens settle each such choice.\n"), "{text}");
    assert!(!G::GRAMMAR.is_ll1());
}

#[test]
fn a_grammar_that_needs_two_tokens_is_not_ll1() {
    grammar! {
        #[sets_only]
        #[lookahead(2)]
        parser G;
        pub s = "a" "b" | "a" "c";
    }
    let text = G::GRAMMAR.to_string();
    assert!(text.contains(r#"production 1 and production 2, told apart by further tokens, meet on  "a""#), "{text}");
    assert!(!G::GRAMMAR.is_ll1());
}

#[test]
fn an_exact_count_is_no_choice_and_a_peek_adds_no_rule() {
    grammar! { #[sets_only] parser Count; pub s = "a"*[2] "a"; }
    grammar! { #[sets_only] parser Peek; pub s = #[peek(list "=")] list "=" | list; list = "[" "x"* "]"; }
    assert_eq!(after_table(Count::GRAMMAR), "Verdict\n  `Count` is LL(1): one token decides every choice.\n");
    assert_eq!(after_table(Peek::GRAMMAR).matches(r#""x"* in production 3"#).count(), 1);
}

#[test]
fn a_guard_that_only_refuses_input_leaves_a_grammar_ll1() {
    grammar! {
        parser G(is_new: bool);
        pub s = #[when(is_new)] "async" | "fn";
    }
    assert!(G::GRAMMAR.is_ll1());
}

#[test]
fn tokens_may_tie_where_there_is_no_parser() {
    grammar! {
        #[sets_only]
        parser G;
        token NAME = r"[a-z]+";
        token TYPE = r"[a-z]+";
        pub s = NAME | TYPE;
    }
    assert!(G::GRAMMAR.is_ll1());
}

#[test]
fn the_page_shows_choices_and_the_verdict_as_text() {
    grammar! {
        #[sets_only]
        parser G;
        pub s = "if" s ("<b>\t" s)? | "x";
    }
    let page = G::GRAMMAR.railroad_html();
    let token = r#"<code class="token">&quot;&lt;b&gt;\t&quot;</code> "#;
    assert!(page.contains(&format!("<tr><td>enter on</td><td>{token}</td></tr>")), "{page}");
    assert!(page.contains(&format!("enter and leave meet on</td><td>{token}</td>")), "{page}");
    assert!(page.contains("<code>G</code> is not LL(1)") && !page.contains("<b>"), "{page}");
}
