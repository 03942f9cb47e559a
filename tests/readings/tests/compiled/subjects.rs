//! The compiled parsers, and the loops that try them.

use std::sync::LazyLock;

use descant::{Error, NodeKind};
use descant_readings::generate;
use descant_readings::grammar::{Grammar, RuleId};
use descant_readings::search::Found;
use descant_readings::texts::texts;
use descant_readings::value::row;

const SHORT_TEXTS: usize = 300;

/// A value, and where its text ends.
pub type Prefix = (String, usize);

/// The texts of a tree's leaves in a row, and its errors as `Debug` shows them.
pub type Leaves = (Vec<u8>, String);

/// One entry rule of one grammar.
pub struct Subject {
    seed: u64,
    pub entry: RuleId,
    pub parse: fn(&str) -> Result<String, Error>,
    pub parse_prefix: fn(&str) -> Result<Prefix, Error>,
    pub parse_partial: fn(&str) -> Result<Option<Prefix>, Error>,
    pub parse_recovering: fn(&str) -> (Option<String>, Vec<Error>),
    pub parse_tree: Option<fn(&str) -> Leaves>,
}

macro_rules! subject {
    ($seed:literal, $entry:literal, $handle:expr, $input:ty, $has_tree:tt) => {
        Subject {
            seed: $seed,
            entry: $entry,
            parse: |text| $handle.parse(AsRef::<$input>::as_ref(text)),
            parse_prefix: |text| $handle.parse_prefix(AsRef::<$input>::as_ref(text)).map(|it| with_end(it, text)),
            parse_partial: |text| {
                Ok($handle.parse_partial(AsRef::<$input>::as_ref(text))?.map(|it| with_end(it, text)))
            },
            parse_recovering: |text| {
                let recovered = $handle.parse_recovering(AsRef::<$input>::as_ref(text));
                (recovered.value, recovered.errors)
            },
            parse_tree: parse_tree!($handle, $input, $has_tree),
        }
    };
}

macro_rules! parse_tree {
    ($handle:expr, $input:ty, false) => {
        None
    };
    ($handle:expr, $input:ty, true) => {
        Some(|text| {
            let tree = $handle.parse_tree(AsRef::<$input>::as_ref(text));
            let leaves = tree.root().descendants().filter(|node| node.kind() != NodeKind::Rule);
            (
                leaves.flat_map(|leaf| AsRef::<[u8]>::as_ref(leaf.text())).copied().collect(),
                format!("{:?}", tree.errors()),
            )
        })
    };
}

include!(concat!(env!("OUT_DIR"), "/subjects.rs"));

fn with_end((value, rest): (String, impl AsRef<[u8]>), text: &str) -> Prefix {
    (value, text.len() - rest.as_ref().len())
}

/// Those of each subject. Finding their readings is most of the work, so all tests share them.
static TEXTS: LazyLock<Vec<Vec<(String, Found)>>> = LazyLock::new(|| {
    let subjects = SUBJECTS.iter().copied().flatten();
    subjects.map(|it| texts(&generate::grammar(it.seed, true), it.entry, SHORT_TEXTS)).collect()
});

pub struct Case {
    pub subject: &'static Subject,
    pub grammar: Grammar,
    pub has_conditions: bool,
    pub texts: &'static [(String, Found)],
}

/// Panics with the smallest grammars for which `check` finds a fault.
pub fn check_cases(mut check: impl FnMut(&Case) -> Result<(), String>) {
    assert_eq!(SUBJECTS.len(), COUNT, "the macro refuses nearly all grammars");
    let mut faults = Vec::new();
    for (subject, texts) in SUBJECTS.iter().copied().flatten().zip(&*TEXTS) {
        let grammar = generate::grammar(subject.seed, true);
        let case = Case { subject, has_conditions: grammar.has_conditions(), grammar, texts };
        if let Err(fault) = check(&case) {
            let (seed, entry, n) = (subject.seed, subject.entry, case.grammar.argument);
            faults.push(format!("seed {seed}:\n{:#}r{entry} with n = {n}, {fault}\n", case.grammar));
        }
    }
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} parsers fail:\n\n{}", faults.len(), faults[..faults.len().min(5)].join("\n"));
}

pub fn check_texts(mut check: impl FnMut(&Case, &str, &Found) -> Result<(), String>) {
    check_cases(|case| {
        let mut texts = case.texts.iter();
        texts.try_for_each(|(text, found)| check(case, text, found).map_err(|fault| format!("on {text:?}: {fault}")))
    });
}

pub fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}
