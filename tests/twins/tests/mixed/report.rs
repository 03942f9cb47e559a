//! Tries a property on every grammar, and shows the shortest inputs that break it.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use descant_twins::generate;
use descant_twins::mixed::Program;
use descant_twins::random::Random;

use crate::subjects::{SUBJECTS, Subject};

const TEXTS_FOR_EACH_GRAMMAR: usize = 200;
const GRAMMARS_SHOWN: usize = 10;

/// The random texts of each grammar. Making them takes longer than any test of them, so the tests share them.
static TEXTS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let count = std::env::var("DESCANT_TWINS_TEXTS").map_or(TEXTS_FOR_EACH_GRAMMAR, |count| count.parse().unwrap());
    let texts_for = |&(seed, _): &(u64, Subject)| {
        let (grammar, random) = (generate::mixed::grammar(seed), &mut Random::new(seed));
        let program = Program::new(&grammar);
        let texts = (0..count).map(|_| generate::mixed::pieces(random, &program).concat());
        Vec::from_iter(BTreeSet::from_iter(texts))
    };
    SUBJECTS.iter().map(texts_for).collect()
});

/// Whether so few grammars were asked for that they need not cover every case.
pub fn is_small_run() -> bool {
    SUBJECTS.len() < 20
}

/// Fails if `find_fault` has something to say about any grammar, of which it also gets some random texts.
pub fn check_grammars(mut find_fault: impl FnMut(&Program<'_>, &Subject, &[String], &mut Random) -> Option<String>) {
    let mut faults = Vec::new();
    for ((seed, subject), texts) in SUBJECTS.iter().zip(&*TEXTS) {
        let grammar = generate::mixed::grammar(*seed);
        if let Some(fault) = find_fault(&Program::new(&grammar), subject, texts, &mut Random::new(*seed)) {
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
    check_grammars(|program, subject, texts, _| {
        let mut fault = |text: &str| {
            catch_unwind(AssertUnwindSafe(|| property(program, subject, text).err())).unwrap_or(Some("a panic".into()))
        };
        let mut text = texts.iter().find(|text| fault(text).is_some())?.clone();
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
