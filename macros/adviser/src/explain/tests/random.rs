//! Every example and every fix, on seeded random grammars.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::recogniser::{END, accepts, torn_rules, with_grammar};
use super::{errors, example, full_errors, help, suggestions};

const TOKENS: [&str; 4] = ["\"a\"", "\"b\"", "\"c\"", "\"d\""];
const RULES: [&str; 3] = ["x", "y", "z"];
const GRAMMARS: u64 = 1_000;

struct Writer(u64);

impl Writer {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn several(&mut self, most: usize, separator: &str, mut write: impl FnMut(&mut Self) -> String) -> String {
        (0..=self.below(most)).map(|_| write(self)).collect::<Vec<_>>().join(separator)
    }

    fn alternatives(&mut self, depth: usize) -> String {
        self.several(2, " | ", |writer| match writer.below(10) {
            0 => "()".to_owned(),
            _ => writer.several(3 - depth, " ", |writer| writer.item(depth)),
        })
    }

    fn item(&mut self, depth: usize) -> String {
        let primary = match self.below(10) {
            0 | 1 => RULES[self.below(RULES.len())].to_owned(),
            2 if depth == 0 => format!("({})", self.alternatives(1)),
            _ => TOKENS[self.below(TOKENS.len())].to_owned(),
        };
        let suffixes = ["?", "?", "*", "+", "+ % \"d\"", "* %% \"d\"", "*[2]"];
        format!("{primary}{}", suffixes.get(self.below(28)).unwrap_or(&""))
    }
}

fn grammars() -> impl Iterator<Item = String> {
    let grammar = |seed| {
        let mut writer = Writer(seed);
        let [x, y, z] = RULES.map(|_| writer.alternatives(0));
        format!("#[allow(unused)] parser G; skip \" \"; pub x = {x}; y = {y}; z = {z};")
    };
    (0..GRAMMARS).map(grammar)
}

/// Grammars in which two rules start with a run of any length.
fn grammars_with_long_starts() -> impl Iterator<Item = String> {
    let grammar = |seed| {
        let mut writer = Writer(seed);
        let [y, z] = [(); 2].map(|()| writer.several(2, " ", |writer| writer.item(1)));
        format!("#[allow(unused)] parser G; skip \" \"; pub x = y | z; y = \"a\"+ {y}; z = \"a\"+ {z};")
    };
    (0..GRAMMARS / 10).map(grammar)
}

/// Each grammar with its errors, compiled once for both tests.
static COMPILED: LazyLock<Vec<(String, Vec<String>)>> = LazyLock::new(|| {
    grammars().chain(grammars_with_long_starts()).map(|rules| (rules.clone(), full_errors(&rules))).collect()
});

/// All rows of at most `length` tokens.
fn inputs(length: usize) -> Vec<Vec<&'static str>> {
    let longer =
        |rows: &Vec<Vec<_>>| Some(rows.iter().flat_map(|row| TOKENS.map(|last| [row, &[last][..]].concat())).collect());
    std::iter::successors(Some(vec![Vec::new()]), longer).take(length + 1).flatten().collect()
}

#[test]
fn examples_lead_to_their_conflicts_and_no_shorter_input_does() {
    let mut checked = 0;
    for (rules, errors) in COMPILED.iter() {
        for (error, (text, token)) in errors.iter().filter_map(|error| Some((error, example(error)?))) {
            let prefix: Vec<String> = text.split_whitespace().map(|word| format!("{word:?}")).collect();
            let prefix: Vec<&str> = prefix.iter().map(String::as_str).collect();
            let (token, rule) = (if TOKENS.contains(&token) { token } else { END }, error.split('`').nth(1).unwrap());
            with_grammar(rules, |grammar| {
                let leads_there = |prefix: &[&str]| torn_rules(grammar, &[prefix, &[token]].concat()).contains(rule);
                assert!(leads_there(&prefix), "{rules}\n{error}");
                // Another conflict of the same rule may lie nearer, and a list's may be reported with this one.
                if errors.len() == 1 && !error.contains("%%") && (1..=4).contains(&prefix.len()) {
                    assert_eq!(
                        inputs(prefix.len() - 1).into_iter().find(|row| leads_there(row)),
                        None,
                        "{rules}\n{error}"
                    );
                }
            });
            checked += 1;
        }
    }
    assert!(checked > 300, "{checked}");
}

fn language(rules: &str) -> Vec<Vec<&'static str>> {
    with_grammar(rules, |grammar| {
        inputs(4).into_iter().filter(|row| accepts(grammar, &[row, &[END][..]].concat())).collect()
    })
}

#[test]
fn cures_compile_and_keep_the_language_unless_they_say_so() {
    let kinds = [
        "twice",
        "be empty: re",
        "empty item",
        "common start once:",
        "#[lookahead(",
        "#[peek",
        "#[prefer]",
        "define `",
    ];
    let mut counts = BTreeMap::from(kinds.map(|kind| (kind, 0)));
    for (rules, errors_before) in COMPILED.iter() {
        let [error] = &errors_before[..] else { continue };
        let results = suggestions::applied(rules, error);
        let Some(kind) = kinds.into_iter().find(|kind| help(error).contains(kind)) else { continue };
        let is_mended = |mended: &String| match kind {
            // The errors that waited for the left recursion come next.
            "define `" => errors(mended).iter().all(|error| !error.starts_with("left") && !error.contains("expected")),
            "be empty: re" if error.contains("will still conflict") => language(mended) == language(rules),
            "#[prefer]" if error.contains("that refuses") => errors(mended).is_empty(),
            _ => errors(mended).is_empty() && language(mended) == language(rules),
        };
        assert!(results.iter().any(is_mended), "{rules}\n{error}\n{results:#?}");
        *counts.entry(kind).or_default() += 1;
    }
    assert!(counts.values().all(|&count| count > 0), "{counts:?}");
}
