//! Huge grammars give few and short messages, without deep recursion or an exponential search.

use super::{errors, example, full_errors, help, only_error};

fn rules(count: usize, rule: impl Fn(usize) -> String) -> String {
    (0..count).map(rule).collect()
}

#[test]
fn a_long_chain_of_rules_is_cut() {
    let chain = rules(3_000, |n| format!("r{n} = r{};", n + 1));
    let error = only_error(&format!(r#"pub s = r0 "." "*"; {chain} r3000 = ID ("." ID)*;"#));
    assert!(error.len() < 600 && help(&error).contains("#[lookahead(2)]"), "{error}");
    assert!(only_error(&format!("pub s = r0; {chain} r3000 = r0 ID | ID;")).len() < 600);
}

#[test]
fn an_example_may_be_exponentially_long() {
    let grammar = |depth: usize| {
        let doubling = rules(depth, |n| format!("r{n} = r{0} r{0};", n + 1));
        format!(r#"pub s = r0 ("a" | "a" "b"); {doubling} r{depth} = INT;"#)
    };
    assert!(example(&only_error(&grammar(40))).unwrap().0.starts_with("… 1 1"));
    assert_eq!(example(&only_error(&grammar(80))), None);
}

#[test]
fn a_search_that_gives_up_says_so() {
    let forks = rules(40, |n| format!(r#"r{n} = x:() (#[when(f(x))] r{0} "a" | r{0} "b");"#, n + 1));
    let rules = format!("pub s = r0 | ID INT; {forks} r40 = ID;");
    assert!(help(&only_error(&rules)).starts_with("there are too many sequences of tokens to try `lookahead`"));
    let error = only_error(&format!("#[lookahead(2)] {rules}"));
    assert!(error.contains("`#[lookahead(2)]` might be enough"), "{error}");
}

#[test]
fn only_the_first_conflicts_are_explained() {
    let grammar = format!("pub s = {};", rules(500, |n| format!(r#""k{n}"? "k{n}" "#)));
    assert_eq!((errors(&grammar).len(), full_errors(&grammar).len()), (101, 21));
}

#[test]
fn only_the_first_defects_are_explained() {
    let grammar = format!("pub s = ID; {}", rules(500, |n| format!("r{n} = r{n} ID | ID;")));
    assert_eq!((errors(&grammar).len(), full_errors(&grammar).len()), (101, 21));
}

#[test]
fn a_wide_conflict_underlines_its_first_alternatives() {
    let errors = errors(&format!("pub s = {};", rules(1_000, |n| format!(r#"| ID "k{n}""#))));
    assert!(errors.len() == 10 && errors[0].len() < 1_000, "{errors:#?}");
}
