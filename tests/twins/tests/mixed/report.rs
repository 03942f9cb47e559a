//! Tries a property on every grammar, and shows the shortest inputs that break it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use descant_twins::generate;
use descant_twins::mixed::Program;
use descant_twins::random::Random;

use crate::subjects::{SUBJECTS, Subject};

const TEXTS_FOR_EACH_GRAMMAR: usize = 200;
const GRAMMARS_SHOWN: usize = 6;

/// Fails if `find_fault` has something to say about any grammar.
pub fn check_grammars(mut find_fault: impl FnMut(&Program<'_>, &Subject, &mut Random) -> Option<String>) {
    let mut faults = Vec::new();
    for (seed, subject) in SUBJECTS {
        let grammar = generate::mixed::grammar(*seed);
        if let Some(fault) = find_fault(&Program::new(&grammar), subject, &mut Random::new(*seed)) {
            faults.push((*seed, format!("seed {seed}:\n{grammar}{fault}\n")));
        }
    }
    let seeds = Vec::from_iter(faults.iter().map(|(seed, _)| *seed));
    faults.sort_by_key(|(_, report)| report.len());
    let shown = Vec::from_iter(faults.into_iter().take(GRAMMARS_SHOWN).map(|(_, report)| report)).join("\n");
    assert!(seeds.is_empty(), "{} of {} grammars fail: seeds {seeds:?}\n\n{shown}", seeds.len(), SUBJECTS.len());
}

/// Fails if `property` fails, or panics, on any random text.
pub fn check_texts(mut property: impl FnMut(&Program<'_>, &Subject, &str) -> Result<(), String>) {
    check_grammars(|program, subject, random| {
        let mut fault = |text: &str| {
            catch_unwind(AssertUnwindSafe(|| property(program, subject, text).err())).unwrap_or(Some("a panic".into()))
        };
        let mut texts = (0..TEXTS_FOR_EACH_GRAMMAR).map(|_| generate::mixed::pieces(random, program).concat());
        let mut text = texts.find(|text| fault(text).is_some())?;
        while let Some(shorter) = shortenings(&text).into_iter().find(|shorter| fault(shorter).is_some()) {
            text = shorter;
        }
        Some(format!("on {text:?}: {}", fault(&text)?))
    });
}

/// `text` without each run of a few characters.
fn shortenings(text: &str) -> Vec<String> {
    let characters = Vec::from_iter(text.chars());
    let without = |start: usize, end: usize| characters[..start].iter().chain(&characters[end..]).collect();
    let runs =
        [16, 4, 3, 2, 1].into_iter().flat_map(|length| (length..=characters.len()).map(move |end| (end - length, end)));
    runs.map(|(start, end)| without(start, end)).collect()
}
