//! What must hold of the warnings and their cures, on random grammars that mix all features.

use std::collections::BTreeSet;

use descant_analyser::budget::with_budgets_divided;
use descant_twins::generate;
use descant_twins::grammar::Role;
use descant_twins::mixed::{Goal, Grammar, Program, Stop, interpret};
use descant_twins::random::Random;

use super::{grammar_count, with_compiled};
use crate::shadows::judge::Judge;
use crate::shadows::{by_cause, cures, search, shown};
use crate::simulation::Reader;
use crate::trial::{Cure, Edit, Trials};

/// The grammar without the attribute that silences its warnings.
fn source(twin: &Grammar) -> String {
    twin.source().replace("#[allow(unused)]", "")
}

/// The names of the tokens that get a warning, or `None` if the grammar is refused.
fn winners(source: &str) -> Option<BTreeSet<String>> {
    let names = with_compiled(source.parse().unwrap(), |subject| {
        let found = shown(subject.grammar, search::counterexamples(&mut Judge::new(Reader::new(subject).unwrap())));
        found.iter().map(|it| subject.token(it.winner.token)).collect()
    });
    names.ok()
}

#[test]
fn warnings_stay_when_a_take_or_a_hundred_unrelated_rules_are_added() {
    let unrelated: String = (0..100).map(|n| format!(r#"u{n} = "§" ("¶" u{} "¤")?;"#, (n + 1) % 100)).collect();
    let (mut warnings, mut lost) = (0, Vec::new());
    for seed in 0..grammar_count(6) {
        let twin = generate::mixed::grammar(seed);
        let (plain, argument) = (source(&twin), if twin.parameter.is_some() { "[n()]" } else { "" });
        // Both ends of the input keep the skips of the old entry rule.
        let head = plain.split_once("pub r0").unwrap().0.rsplit([';', '\n']).next().unwrap();
        let skips = head.split_inclusive(']').find(|it| it.contains("#[skip(")).unwrap_or("");
        let entry =
            |items: &str| format!(r#"{} {skips} pub s = "§" {items} "§" r0{argument};"#, plain.replace("pub r0", "r0"));
        let (Some(alone), Some(wrapped)) = (winners(&plain), winners(&entry(""))) else { continue };
        for (before, changed) in [(&wrapped, entry("take!(n())")), (&alone, format!("{plain} pub {unrelated}"))] {
            let after = winners(&changed).unwrap();
            warnings += before.len();
            lost.extend(
                before
                    .difference(&after)
                    .map(|winner| format!("seed {seed} loses the warning on {winner} in\n{changed}")),
            );
        }
    }
    println!("{warnings} warnings, and {} of those go when something unrelated is added", lost.len());
    assert!(warnings > 0 && lost.is_empty(), "{}", lost.join("\n"));
}

/// The twin with `edits`, if it can express them.
fn edited(twin: &Grammar, edits: &[Edit], subject: crate::Subject<'_>) -> Option<Grammar> {
    let index = |token| {
        let name = &subject.grammar.tokens[token].name;
        let is_it = |(index, it): (usize, &descant_twins::grammar::Token)| {
            it.role != Role::Skip && [it.spelling.to_string(), format!("T{index}")].contains(name)
        };
        twin.tokens.iter().enumerate().position(is_it)
    };
    let mut cured = twin.clone();
    for edit in edits {
        match *edit {
            Edit::Contextual(token) => cured.tokens[index(token)?].role = Role::Contextual,
            Edit::Priority(token, priority) => cured.tokens[index(token)?].priority = priority.try_into().ok()?,
            Edit::Header("#[contextual]") => {
                cured.is_contextual = true;
                cured.tokens.iter_mut().filter(|it| it.role == Role::Global).for_each(|it| it.role = Role::Contextual);
            }
            _ => return None,
        }
    }
    Some(cured)
}

#[test]
fn no_cure_loses_a_short_text_unless_its_help_says_so() {
    let (mut checked, mut lossy) = (0, Vec::new());
    for seed in 0..grammar_count(6) {
        let twin = generate::mixed::grammar(seed);
        let (program, random) = (Program::new(&twin), &mut Random::new(seed));
        let texts = BTreeSet::from_iter((0..100).map(|_| generate::mixed::pieces(random, &program).concat()));
        let accepted = Vec::from_iter(
            texts.iter().filter(|text| text.len() <= 12 && interpret(&program, text, Goal::Whole).is_ok()),
        );
        _ = with_compiled(source(&twin).parse().unwrap(), |subject| {
            let (mut judge, trials) = (Judge::new(Reader::new(subject).unwrap()), &mut Trials::new(subject));
            let found = shown(subject.grammar, search::counterexamples(&mut judge));
            let all_winners = found.iter().map(|it| it.winner.token).collect();
            for group in by_cause(subject.grammar, found) {
                let Some(Cure { help, edits }) = cures::best(&mut judge.reader, &group, &all_winners, trials) else {
                    continue;
                };
                let Some(cured) = edited(&twin, &edits, subject).filter(|_| !help.contains("refuse")) else { continue };
                let program = Program::new(&cured);
                let lost =
                    accepted.iter().find(|text| matches!(interpret(&program, text, Goal::Whole), Err(Stop::Syntax(_))));
                checked += 1;
                lossy.extend(lost.map(|text| format!("seed {seed}: {text:?} is lost by: {help}\n{twin}")));
            }
        });
    }
    println!("{checked} cures admit to no loss, and {} of those lose a short text", lossy.len());
    assert!(checked > 0 && lossy.is_empty(), "{}", lossy.join("\n"));
}

#[test]
fn the_parser_is_the_same_with_a_tenth_of_each_budget_or_is_refused() {
    let examples = descant_twins::samples::grammars_in(&["examples/lua/grammar.rs", "examples/sql"]);
    let examples = examples.iter().map(|grammar| format!("#[allow(unused)] {grammar}"));
    for source in (0..grammar_count(12)).map(|seed| generate::mixed::grammar(seed).source()).chain(examples) {
        let expand = || descant_compiler::compile(source.parse().unwrap()).to_string();
        let (whole, tenth) = (expand(), with_budgets_divided(10, expand));
        assert!(whole == tenth || tenth.contains("compile_error"), "{source}");
    }
}
