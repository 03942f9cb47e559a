//! The grammars of `tests/mixed`, compiled with `#[repair]`, and broken texts for them.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use descant::{Completion, Error, Tree};
use descant_twins::generate;
use descant_twins::grammar::through_semicolon;
use descant_twins::mixed::{Grammar, IntoValue, Program, Value};
use descant_twins::random::Random;

const WALKS_FOR_EACH_GRAMMAR: usize = 100;
const GRAMMARS_SHOWN: usize = 10;

pub struct Subject {
    pub parse: fn(&str) -> Result<Value, Error>,
    pub parse_recovering: fn(&str) -> (Option<Value>, Vec<Error>),
    pub parse_tree: Option<fn(&str) -> Tree<'_>>,
    pub complete: Option<fn(&str) -> Completion>,
}

macro_rules! subject {
    ($handle:expr) => {
        Subject {
            parse: |text| $handle.parse(text).map(IntoValue::into_value),
            parse_recovering: |text| {
                let recovered = $handle.parse_recovering(text);
                (recovered.value.map(IntoValue::into_value), recovered.errors)
            },
            parse_tree: None,
            complete: None,
        }
    };
    ($handle:expr, tree) => {
        Subject {
            parse_tree: Some(|text| $handle.parse_tree(text)),
            complete: Some(|text| $handle.complete(text, text.len())),
            ..subject!($handle)
        }
    };
}

static SUBJECTS: &[(u64, Subject)] = &include!(concat!(env!("OUT_DIR"), "/repairs.rs"));

pub struct Case {
    pub grammar: Grammar,
    pub subject: &'static Subject,
    /// The shortest first.
    pub texts: &'static [String],
}

static TEXTS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| SUBJECTS.iter().map(|&(seed, _)| texts(seed)).collect());

/// Each walk through the grammar as it is, without one piece, with one piece twice, and cut short.
fn texts(seed: u64) -> Vec<String> {
    let (grammar, random) = (generate::mixed::grammar(seed), &mut Random::new(seed));
    let (program, mut texts) = (Program::new(&grammar), BTreeSet::new());
    for _ in 0..WALKS_FOR_EACH_GRAMMAR {
        let pieces = generate::mixed::pieces(random, &program);
        let (before, after) = pieces.split_at(random.below(pieces.len() + 1));
        let (piece, rest) = after.split_at(after.len().min(1));
        let variants = [&[before, after][..], &[before, rest], &[before, piece, after], &[before]];
        texts.extend(variants.map(|parts| parts.concat().concat()));
    }
    let mut texts = Vec::from_iter(texts);
    texts.sort_by_key(String::len);
    texts
}

/// Fails if `find_fault` has something to say about any grammar.
pub fn check_grammars(mut find_fault: impl FnMut(&Case, &mut Random) -> Option<String>) {
    let mut faults = Vec::new();
    for ((seed, subject), texts) in SUBJECTS.iter().zip(&*TEXTS) {
        let case = Case { grammar: generate::mixed::grammar(*seed), subject, texts };
        let fault = find_fault(&case, &mut Random::new(*seed));
        faults.extend(fault.map(|fault| format!("seed {seed}:\n{}{fault}\n", case.grammar)));
    }
    faults.sort_by_key(String::len);
    let shown = faults[..faults.len().min(GRAMMARS_SHOWN)].join("\n");
    assert!(faults.is_empty(), "{} of {} grammars fail\n\n{shown}", faults.len(), SUBJECTS.len());
}

/// Fails with the shortest text for which `property` fails.
pub fn check_texts(mut property: impl FnMut(&Case, &str) -> Result<(), String>) {
    check_grammars(|case, _| {
        case.texts.iter().find_map(|text| Some(format!("on {text:?}: {}", property(case, text).err()?)))
    });
}
