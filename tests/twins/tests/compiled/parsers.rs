//! Parsers and their lexers against the Earley recogniser and the plain reading of the rules for tokens.

use std::ops::Range;

use descant::{Error, ErrorKind};
use descant_twins::generate;
use descant_twins::grammar::{Grammar, through_semicolon};
use descant_twins::random::Random;
use descant_twins::reading::{self, Failure, Found, Reading};
use descant_twins::textbook::Textbook;

const TEXTS_FOR_EACH_GRAMMAR: usize = 150;

#[test]
fn rules_agree_with_earley() {
    check_all(generate::syntax_grammar, &include!(concat!(env!("OUT_DIR"), "/syntax.rs")));
}

#[test]
fn rules_with_lookahead_agree_with_earley() {
    check_all(generate::lookahead_grammar, &include!(concat!(env!("OUT_DIR"), "/lookahead.rs")));
}

#[test]
fn keywords_skips_and_contextual_tokens_agree_with_the_plain_reading() {
    check_all(generate::lexical_grammar, &include!(concat!(env!("OUT_DIR"), "/lexical.rs")));
}

#[test]
fn scanners_agree_with_the_regex_engine() {
    check_all(generate::scanner_grammar, &include!(concat!(env!("OUT_DIR"), "/scanners.rs")));
}

type Trace = Vec<(usize, Range<usize>)>;

/// One compiled parser.
struct Subject {
    sets: &'static descant::Grammar,
    parse: fn(&str, &mut Trace) -> Result<(), Error>,
    recover: fn(&str) -> Vec<Error>,
    /// The length of what `parse_prefix` leaves.
    leftover: Option<fn(&str) -> Option<usize>>,
}

macro_rules! subject {
    ($parser:ident, text) => {
        subject!($parser, std::convert::identity, Some(subject!(leftover $parser, std::convert::identity)))
    };
    ($parser:ident, bytes) => {
        subject!($parser, str::as_bytes, Some(subject!(leftover $parser, str::as_bytes)))
    };
    ($parser:ident, chars) => {
        subject!($parser, own_tokens, None)
    };
    (leftover $parser:ident, $input:path) => {
        |text| Some($parser::r0(&mut Trace::new()).parse_prefix($input(text)).ok()?.1.len())
    };
    ($parser:ident, $input:path, $leftover:expr) => {
        Subject {
            sets: $parser::GRAMMAR,
            parse: |text, trace| $parser::r0(trace).parse($input(text)),
            recover: |text| $parser::r0(&mut Trace::new()).parse_recovering($input(text)).errors,
            leftover: $leftover,
        }
    };
}
use subject;

fn own_tokens(text: &str) -> impl Iterator<Item = (Result<char, ()>, Range<usize>)> {
    text.char_indices().map(|(start, letter)| (Ok(letter), start..start + 1))
}

fn check_all(make: fn(u64) -> Grammar, subjects: &[(u64, Subject)]) {
    let mut accepted = 0;
    for (seed, subject) in subjects {
        let (grammar, random) = (make(*seed), &mut Random::new(*seed));
        check_sets(&grammar, subject.sets);
        for _ in 0..TEXTS_FOR_EACH_GRAMMAR {
            let text = generate::text(random, &grammar);
            let reading = reading::read(&grammar, &text);
            check_text(&grammar, subject, &text, &reading);
            accepted += usize::from(reading.failure.is_none());
        }
    }
    let percent = 100 * accepted / (subjects.len() * TEXTS_FOR_EACH_GRAMMAR);
    assert!((20..=95).contains(&percent), "{percent}% of the texts are accepted, so one verdict is hardly tested");
}

fn check_sets(grammar: &Grammar, sets: &descant::Grammar) {
    let textbook = Textbook::of(grammar);
    for index in 0..grammar.rules.len() {
        let rule = sets.rule(&format!("r{index}")).unwrap();
        assert_eq!(rule.nullable(), textbook.nullable[index], "r{index} of\n{grammar}");
        assert_eq!(sorted(rule.first()), grammar.names(textbook.first[index].clone()), "r{index} of\n{grammar}");
        assert_eq!(sorted(rule.follow()), grammar.names(textbook.follow[index].clone()), "r{index} of\n{grammar}");
        let predicts = Vec::from_iter(rule.alternatives().map(|alternative| sorted(alternative.predict())));
        let wanted = Vec::from_iter(textbook.predicts(index).into_iter().map(|set| grammar.names(set)));
        assert_eq!(predicts, wanted, "r{index} of\n{grammar}");
    }
}

fn check_text(grammar: &Grammar, subject: &Subject, text: &str, reading: &Reading) {
    let mut trace = Trace::new();
    let error = (subject.parse)(text, &mut trace).err();
    assert_eq!(error.as_ref().map(failure), reading.failure, "`parse` of {text:?} by\n{grammar}");
    if grammar.is_traced {
        // Whether the action after the last good token runs before an error is not promised.
        let may_lack = usize::from(error.is_some());
        let is_same = reading.trace.starts_with(&trace) && trace.len() + may_lack >= reading.trace.len();
        assert!(is_same, "{text:?} is read as {trace:?}, not {:?}, by\n{grammar}", reading.trace);
    }

    let first_recovered = (subject.recover)(text).first().map(failure);
    assert_eq!(first_recovered, reading.failure, "`parse_recovering` of {text:?} by\n{grammar}");

    if let Some(leftover) = subject.leftover {
        let wanted = reading.prefix_end.map(|end| text.len() - end);
        assert_eq!(leftover(text), wanted, "`parse_prefix` of {text:?} by\n{grammar}");
    }
}

pub fn failure(error: &Error) -> Failure {
    let found = match error.kind() {
        ErrorKind::UnexpectedToken => Found::Token { end: error.span().end },
        ErrorKind::UnexpectedEnd => Found::End,
        ErrorKind::InvalidToken => Found::Invalid,
        _ => panic!("not a syntax error: {error}"),
    };
    Failure { start: error.span().start, found, expected: sorted(error.expected()) }
}

fn sorted(names: impl Iterator<Item = &'static str>) -> Vec<String> {
    let mut names = Vec::from_iter(names.map(str::to_owned));
    names.sort();
    names
}
