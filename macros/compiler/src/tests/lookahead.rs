//! The tries of `#[lookahead(k)]` against a table of all token sequences of that length.

use std::collections::BTreeSet;

use descant_analyser::analysis::{self, Obstacle, Outcome, Trie};
use descant_frontend::resolve::{Grammar, TokenSet};
use descant_frontend::support::ids::Id;
use descant_twins::bnf::Symbol;
use descant_twins::generate;
use descant_twins::grammar::{Grammar as Model, Terminal};
use descant_twins::random::Random;
use descant_twins::textbook::Textbook;

use super::with_resolved;

type Rows = BTreeSet<Vec<Terminal>>;

/// For each nonterminal, every sequence of up to `k` tokens that starts it and that follows it.
struct Table {
    k: usize,
    first: Vec<Rows>,
    follow: Vec<Rows>,
}

impl Table {
    fn of(model: &Model, textbook: &Textbook, k: usize) -> Self {
        let none = vec![Rows::new(); textbook.first.len()];
        let mut table = Self { k, first: none.clone(), follow: none };
        for entry in (0..model.rules.len()).filter(|&rule| model.rules[rule].is_pub) {
            table.follow[entry].insert(vec![Terminal::End]);
        }
        let size = |table: &Self| table.first.iter().chain(&table.follow).map(Rows::len).sum::<usize>();
        let mut known = None;
        while known.replace(size(&table)) != Some(size(&table)) {
            for (left, right) in textbook.bnf.all_productions() {
                let first = table.starts(right, Rows::from([Vec::new()]));
                table.first[left].extend(first);
                let mut follow = table.follow[left].clone();
                for &symbol in right.iter().rev() {
                    if let Symbol::Nonterminal(inner) = symbol {
                        table.follow[inner].extend(follow.iter().cloned());
                    }
                    follow = table.starts(&[symbol], follow);
                }
            }
        }
        table
    }

    /// The sequences that start `symbols` and then one of `rows`.
    fn starts(&self, symbols: &[Symbol], mut rows: Rows) -> Rows {
        for symbol in symbols.iter().rev() {
            let heads = match *symbol {
                Symbol::Terminal(terminal) => &Rows::from([vec![terminal]]),
                Symbol::Nonterminal(inner) => &self.first[inner],
            };
            let join = |head: &Vec<_>, row: &Vec<_>| head.iter().chain(row).take(self.k).copied().collect();
            let tails = |head: &Vec<_>| rows.iter().take(if head.len() == self.k { 1 } else { usize::MAX });
            rows = heads.iter().flat_map(|head| tails(head).map(move |row| join(head, row))).collect();
        }
        rows
    }
}

/// The rules with a conflict, and for the others each shortest sequence that picks a branch after a shared token.
#[derive(Debug, Default, PartialEq)]
struct Verdict {
    conflicts: BTreeSet<usize>,
    picks: BTreeSet<(usize, Vec<String>, usize)>,
}

impl Verdict {
    fn without_picks_in_conflicts(mut self) -> Self {
        self.picks.retain(|pick| !self.conflicts.contains(&pick.0));
        self
    }
}

fn brute_force(model: &Model, textbook: &Textbook, k: usize) -> Verdict {
    let (table, mut verdict) = (Table::of(model, textbook, k), Verdict::default());
    for (index, nonterminal) in textbook.bnf.nonterminals.iter().enumerate() {
        let shared = textbook.conflicts(index);
        let predict = |right: &Vec<_>| table.starts(right, table.follow[index].clone());
        let predicts = Vec::from_iter(nonterminal.productions.iter().map(predict));
        for (branch, rows) in predicts.iter().enumerate() {
            let others = || predicts.iter().enumerate().filter(|other| other.0 != branch).flat_map(|other| other.1);
            for row in rows.iter().filter(|row| shared.contains(&row[0])) {
                match (2..=row.len()).find(|&length| others().all(|other| !other.starts_with(&row[..length]))) {
                    Some(length) => {
                        let names = row[..length].iter().flat_map(|&terminal| model.names([terminal]));
                        verdict.picks.insert((nonterminal.rule, names.collect(), branch))
                    }
                    None => verdict.conflicts.insert(nonterminal.rule),
                };
            }
        }
    }
    verdict.without_picks_in_conflicts()
}

fn computed(grammar: &Grammar<'_>) -> Verdict {
    let (analysis, mut verdict) = (analysis::analyse(grammar), Verdict::default());
    for conflict in analysis.conflicts() {
        assert!(matches!(conflict.unsettled.unwrap().obstacle, Obstacle::Shared(_)));
        verdict.conflicts.insert(grammar.nodes[conflict.decision.node].rule.index());
    }
    for decision in analysis.decisions.values().flatten() {
        let rule = grammar.nodes[decision.node].rule.index();
        let picks = paths(&decision.lookahead, grammar).into_iter();
        verdict.picks.extend(picks.map(|(path, branch)| (rule, path, branch)));
    }
    verdict.without_picks_in_conflicts()
}

fn paths(trie: &Trie, grammar: &Grammar<'_>) -> Vec<(Vec<String>, usize)> {
    let mut all = Vec::new();
    for (tokens, outcome) in &trie.edges {
        let tails = match outcome {
            Outcome::Branch(branch) => vec![(Vec::new(), *branch)],
            Outcome::Further(further) => paths(further, grammar),
        };
        for name in tokens.iter().map(|token| [grammar.tokens[token].name.clone()]) {
            all.extend(tails.iter().map(|(tail, branch)| ([&name[..], tail].concat(), *branch)));
        }
    }
    all
}

#[test]
fn random_grammars_agree_with_all_token_sequences() {
    let (mut settled, mut unsettled, mut deep) = (0, 0, 0);
    for seed in 0..100 {
        let (random, k) = (&mut Random::new(seed), 2 + seed as usize % 2);
        let mut sound = generate::seedling(random);
        for _ in 0..10 {
            let mut model = sound.clone();
            let add = if random.one_in(3) { generate::add_similar_alternative } else { generate::add_something };
            add(random, &mut model);
            let textbook = Textbook::of(&model);
            if !textbook.is_well_founded() || textbook.reachable.contains(&false) {
                continue;
            }
            if !textbook.is_ll1() {
                let ours = with_resolved(&format!("#[lookahead({k})] {model}"), computed);
                assert_eq!(ours, brute_force(&model, &textbook, k), "with {k} tokens, in\n{model}");
                if !ours.conflicts.is_empty() {
                    unsettled += 1;
                    continue;
                }
                settled += 1;
                deep += usize::from(ours.picks.iter().any(|pick| pick.1.len() == 3));
            }
            sound = model;
        }
    }
    assert!(settled > 50 && unsettled > 50 && deep > 5, "{settled} settled, {deep} by three tokens; {unsettled} not");
}

fn names(tokens: &TokenSet, grammar: &Grammar<'_>) -> String {
    Vec::from_iter(tokens.iter().map(|token| grammar.tokens[token].name.as_str())).join(" ")
}

#[test]
fn a_gap_belongs_to_the_innermost_rule_around_it() {
    let source = r#"parser G; skip A = " "; skip B = "_";
        #[lookahead(2)] pub s = t "x" | u;
        #[no_skip] t = "a" "y"?;
        #[skip(A)] u = v; v = "a" "z";"#;
    with_resolved(source, |grammar| {
        let analysis = analysis::analyse(grammar);
        let decisions = &analysis.decisions[grammar.rules[grammar.entries().next().unwrap()].body];
        let Outcome::Further(second) = &decisions[0].lookahead.edges[0].1 else { panic!("one token decides") };
        let gaps = BTreeSet::from_iter(second.gaps.iter().map(|gap| {
            let (owner, skips) = (&grammar.rule_of(gap.owner).name, &grammar.rules[gap.skips_from].name);
            format!("{} in {owner}, skips from {skips}", names(&gap.tokens, grammar))
        }));
        let expected = [r#""x" in s, skips from s"#, r#""y" in t, skips from t"#, r#""z" in v, skips from u"#];
        assert_eq!(Vec::from_iter(gaps), expected);
    });
}

#[test]
fn a_branch_that_has_ended_the_rule_is_the_fallback() {
    let source = r#"parser G; #[lookahead(2)] t = "a" u | "a" | "a" "c"; u = "b"; pub s = t "x" t;"#;
    with_resolved(source, |grammar| {
        let analysis = analysis::analyse(grammar);
        let decision = analysis.decisions.values().flatten().next().unwrap();
        let Outcome::Further(second) = &decision.lookahead.edges[0].1 else { panic!("one token decides") };
        assert_eq!(
            (decision.lookahead.depth(), names(&second.inside, grammar).as_str(), second.fallback),
            (2, r#""c" "b""#, 1)
        );
    });
}

/// How many tokens the grammar looks at, unless it has a conflict.
fn depth(rules: &str) -> Option<usize> {
    with_resolved(&format!("#[lookahead(8)] parser G; {rules}"), |grammar| {
        let analysis = analysis::analyse(grammar);
        let depths = analysis.decisions.values().flatten().map(|decision| decision.lookahead.depth());
        depths.max().filter(|_| analysis.conflicts().next().is_none())
    })
}

#[test]
fn counts_are_counted() {
    assert_eq!(depth(r#"pub s = "a"*[2] "x" | "a"*[3] "x";"#), Some(3));
    assert_eq!(depth(r#"pub s = "a"*[1..=2] "x" | "a"*[3..] "x";"#), Some(3));
    assert_eq!(depth(r#"pub s = "a"*[2] % "," | "a"*[3] % ",";"#), Some(4));
    assert_eq!(depth(r#"pub s = "a"*[2] %% "," | "a"*[3] % ",";"#), Some(5));
    assert_eq!(depth(r#"pub s = "a"*[1..=3] "x" | "a"*[3..] "x";"#), None);
    assert_eq!(depth(r#"t[n: usize] = "a"*[n] "x" | "a" "a" "x"; pub s = t[1];"#), None);
}

#[test]
fn nothing_looks_into_a_take() {
    assert_eq!(depth(r#"pub s = "a" "b" take!(1) | "a" "c";"#), Some(2));
    assert_eq!(depth(r#"pub s = "a" take!(1) "b" | "a" "c";"#), None);
}
