//! The transition network, and the moves that the explorer finds in it.

use descant_analyser::analysis::analyse;
use descant_analyser::budget::Budget;
use descant_analyser::network::{Approximations, Explorer, Origin, PastEnd, Recursion, Symbol};

use super::listing::Listing;
use super::with_resolved;

fn listing(rules: &str) -> String {
    with_resolved(&format!("parser G; {rules}"), |grammar| {
        Listing { network: &analyse(grammar).network, grammar }.to_string()
    })
}

/// What can come after `tokens`: each token, and the rule that owns the gap before it.
fn next_after(rules: &str, tokens: &[&str]) -> Vec<String> {
    with_resolved(&format!("parser G; {rules}"), |grammar| {
        let analysis = analyse(grammar);
        let exact = Approximations { past_end: PastEnd::AnyCaller, recursion: Recursion::Exact };
        let mut explorer = Explorer::new(grammar, &analysis.sets, &analysis.network, exact, Budget::new(10_000));
        let start = explorer.entry(grammar.entries().next().unwrap());
        let name = |symbol| match symbol {
            Symbol::Token(token, _) => grammar.tokens[token].name.trim_matches('"'),
            _ => "",
        };
        let mut moves = explorer.moves(&[start], Origin::StartOfRule, None).unwrap();
        for &token in tokens {
            let front = Vec::from_iter(moves.iter().filter(|it| name(it.symbol) == token).map(|it| it.to));
            moves = explorer.moves(&front, Origin::AfterToken, None).unwrap();
        }
        moves
            .iter()
            .map(|it| format!("{} in {}", name(it.symbol), grammar.rule_of(it.gap.unwrap().owner).name))
            .collect()
    })
}

#[test]
fn a_list_is_a_loop_of_decisions() {
    let expected = r#"s starts at 11
  0: return
  1: "]" -> 0
  2: gap -> 1
  3: gap -> 8
  4: call s -> 3
  5: decide -> 4 or 2
  6: gap -> 9
  7: "," -> 6
  8: decide -> 7 or 2
  9: decide -> 4 or 2
  10: gap -> 5
  11: "[" -> 10
"#;
    assert_eq!(listing(r#"pub s = "[" s* %% "," "]";"#), expected);
}

#[test]
fn operators_share_their_operands() {
    let expected = r#"e starts at 9
  0: return
  1: operand -> 9
  2: gap -> 12
  3: end count -> 2
  4: gap -> 8
  5: "x" -> 4
  6: next round -> 5
  7: decide -> 6 or 3
  8: too few -> 6, free -> 7, full -> 3
  9: begin count -> 6
  10: gap -> 1
  11: "+" -> 10
  12: decide -> 11 or 0
"#;
    assert_eq!(listing(r#"pub e = #[left(1)] e "+" e | "x"*[1..=2];"#), expected);
}

#[test]
fn a_gap_belongs_to_the_innermost_rule_with_both_tokens() {
    let rules = r#"pub s = a b; a = "a" "x"?; b = "y"? c; c = "z"? "c";"#;
    assert_eq!(next_after(rules, &["a"]), ["x in a", "y in s", "z in s", "c in s"]);
    assert_eq!(next_after(rules, &["a", "y"]), ["z in b", "c in b"]);
    assert_eq!(next_after(rules, &["a", "c"]), ["$ in s"]);
}

#[test]
fn literal_counts_are_exact() {
    let rules = r#"pub s = "a"*[2..=3] %% "," ";";"#;
    assert_eq!(next_after(rules, &["a"]), [", in s"]);
    assert_eq!(next_after(rules, &["a", ","]), ["a in s"]);
    assert_eq!(next_after(rules, &["a", ",", "a", ","]), ["a in s", "; in s"]);
    assert_eq!(next_after(rules, &["a", ",", "a", ",", "a", ","]), ["; in s"]);
}
