//! Sets, defects and conflicts against the textbook's fixed point.

use std::collections::{BTreeMap, BTreeSet};

use descant_analyser::analysis::{self, Analysis, Defect};
use descant_frontend::resolve::{Grammar, NodeKind, TokenSet};
use descant_frontend::support::ids::Id;
use descant_generator::verdict;
use descant_twins::generate;
use descant_twins::grammar::Grammar as Model;
use descant_twins::random::Random;
use descant_twins::textbook::Textbook;

use super::with_resolved;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Ll1,
    Conflict,
    Defect,
}

/// Each grammar is an LL(1) one with a few things added, so most lie close to the line, on one side or the other.
#[test]
fn random_grammars_agree_with_the_textbook() {
    let mut verdicts = BTreeMap::<Verdict, usize>::new();
    for seed in 0..125 {
        let random = &mut Random::new(seed);
        let mut sound = generate::seedling(random);
        for _ in 0..32 {
            let mut model = sound.clone();
            (0..random.pick(&[1, 1, 1, 4])).for_each(|_| generate::add_something(random, &mut model));
            let verdict = with_resolved(&model.to_string(), |grammar| check(&model, grammar));
            *verdicts.entry(verdict).or_default() += 1;
            if verdict == Verdict::Ll1 {
                sound = model;
            }
        }
    }
    assert!(verdicts.len() == 3 && verdicts.values().all(|&count| count > 500), "too few of one kind: {verdicts:?}");
}

fn check(model: &Model, grammar: &Grammar<'_>) -> Verdict {
    let (analysis, textbook) = (analysis::analyse(grammar), Textbook::of(model));
    check_sets(model, &textbook, grammar, &analysis);
    check_defects(model, &textbook, grammar, &analysis);
    // The textbook refuses a rule that matches no input, and misses two empty branches in a rule that is never used.
    let is_endless = analysis.defects.iter().any(|defect| matches!(defect, Defect::Endless(_)));
    if !is_endless && grammar.rules.ids().all(|rule| analysis.sets.reached.contains(rule)) {
        assert_eq!(verdict::Verdict::new(grammar, &analysis).is_ll1, textbook.is_ll1(), "the verdict on\n{model}");
    }
    if !textbook.is_well_founded() {
        return Verdict::Defect;
    }
    check_conflicts(model, &textbook, grammar, &analysis);
    if textbook.is_ll1() { Verdict::Ll1 } else { Verdict::Conflict }
}

fn check_sets(model: &Model, textbook: &Textbook, grammar: &Grammar<'_>, Analysis { sets, .. }: &Analysis<'_>) {
    for (id, rule) in grammar.rules.iter() {
        let (index, name) = (id.index(), &rule.name);
        let ours =
            (sets.nullable[rule.body], names(grammar, &sets.first[rule.body]), names(grammar, &sets.rule_follow(id)));
        let (first, follow) = (model.names(textbook.first[index].clone()), model.names(textbook.follow[index].clone()));
        assert_eq!(ours, (textbook.nullable[index], first, follow), "nullable, FIRST and FOLLOW of {name} in\n{model}");
    }
}

/// Only the roots of trouble are reported, so each must be real, and each kind of trouble must have a report.
fn check_defects(model: &Model, textbook: &Textbook, grammar: &Grammar<'_>, analysis: &Analysis<'_>) {
    let count = textbook.bnf.nonterminals.len();
    let rule_of = |nonterminal: usize| textbook.bnf.nonterminals[nonterminal].rule;
    let (mut has_left_recursion, mut empty_loops) = (false, BTreeSet::new());
    for defect in &analysis.defects {
        let is_real = match defect {
            Defect::LeftRecursivePeek(_) | Defect::ChoiceOnTake { .. } => false,
            Defect::LeftRecursion(calls) => {
                has_left_recursion = true;
                let mut steps = calls.iter().zip(calls.iter().cycle().skip(1));
                steps.all(|(&call, &next)| {
                    let calls_next =
                        matches!(grammar.nodes[call].kind, NodeKind::Call(it, _) if it == grammar.nodes[next].rule);
                    calls_next && textbook.is_left_recursive(grammar.nodes[call].rule.index())
                })
            }
            Defect::EmptyLoop(node) => {
                let rule = grammar.nodes[*node].rule.index();
                empty_loops.insert(rule);
                (grammar.rules.len()..count).any(|it| rule_of(it) == rule && textbook.is_left_recursive(it))
            }
            Defect::Endless(rules) => rules.iter().all(|rule| !textbook.productive[rule.index()]),
        };
        assert!(is_real, "a defect is reported that is none, in\n{model}");
    }
    assert_eq!(has_left_recursion, (0..grammar.rules.len()).any(|rule| textbook.is_left_recursive(rule)), "{model}");
    if !has_left_recursion {
        assert_eq!(
            empty_loops,
            (0..count).filter(|&it| textbook.is_left_recursive(it)).map(rule_of).collect(),
            "{model}"
        );
    }
    assert_eq!(analysis.defects.is_empty(), textbook.is_well_founded(), "{model}");
}

/// Compares, for each rule, the tokens on which some choice in it has a conflict.
fn check_conflicts(model: &Model, textbook: &Textbook, grammar: &Grammar<'_>, analysis: &Analysis<'_>) {
    let (mut ours, mut theirs) = (BTreeSet::new(), BTreeSet::new());
    for conflict in analysis.conflicts() {
        let rule = grammar.nodes[conflict.decision.node].rule.index();
        ours.extend(names(grammar, &conflict.tokens).into_iter().map(|token| (rule, token)));
    }
    for (index, nonterminal) in textbook.bnf.nonterminals.iter().enumerate() {
        theirs.extend(model.names(textbook.conflicts(index)).into_iter().map(|token| (nonterminal.rule, token)));
    }
    // In a rule that nothing reaches the textbook has no FOLLOW sets, while we know what the rule itself puts next.
    assert!(theirs.is_subset(&ours), "{ours:?} lacks some of {theirs:?} in\n{model}");
    ours.retain(|conflict| textbook.reachable[conflict.0] || theirs.contains(conflict));
    assert_eq!(ours, theirs, "{model}");
    if !textbook.reachable.contains(&false) {
        assert_eq!(analysis.conflicts().next().is_none(), textbook.is_ll1(), "{model}");
    }
}

fn names(grammar: &Grammar<'_>, set: &TokenSet) -> Vec<String> {
    let mut names = Vec::from_iter(set.iter().map(|token| grammar.tokens[token].name.clone()));
    names.sort();
    names
}
