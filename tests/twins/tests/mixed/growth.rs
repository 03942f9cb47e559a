//! Time is linear, on sound input, on errors and in recovery: copies of a short piece take steps in proportion.

#![cfg(debug_assertions)]

use descant::__private::steps;
use descant_twins::generate;

use crate::report::{check_grammars, is_small_run};
use crate::subjects::Subject;

const PIECES_FOR_EACH_GRAMMAR: usize = 100;

#[test]
fn parse_takes_linear_time() {
    check_growth(|subject, text| drop((subject.parse)(text)));
}

#[test]
fn parse_recovering_takes_linear_time() {
    check_growth(|subject, text| drop((subject.parse_recovering)(text)));
}

#[test]
fn parse_tree_takes_linear_time() {
    check_growth(|subject, text| drop(subject.tree.as_ref().map(|tree| (tree.parse_tree)(text))));
}

#[test]
fn complete_takes_linear_time() {
    check_growth(|subject, text| drop(subject.tree.as_ref().map(|tree| (tree.complete)(text, text.len()))));
}

fn check_growth(run: fn(&Subject, &str)) {
    let mut all_steps = 0;
    check_grammars(|program, subject, texts, random| {
        (0..PIECES_FOR_EACH_GRAMMAR).find_map(|_| {
            let [head, unit, tail] = generate::mixed::repetition(random, program.grammar, texts);
            let mut steps_for = |copies: usize| {
                steps::take();
                run(subject, &format!("{head}{}{tail}", unit.repeat(copies)));
                let steps = steps::take();
                all_steps += steps;
                steps
            };
            // Four times the copies take four times the steps if time is linear, and sixteen if it is quadratic.
            // One jump proves nothing, since a longer text can be read in another way.
            let mut counts = vec![steps_for(24)];
            for copies in [96, 384, 1536] {
                let (before, now) = (*counts.last()?, steps_for(copies));
                if now <= before * 6 {
                    return None;
                }
                counts.push(now);
            }
            if subject.inner_is_too_deep.is_some_and(|inner| reads_far(inner, &unit, &tail)) {
                return None;
            }
            Some(format!("on {head:?}, then 24, 96, 384 and 1536 times {unit:?}, then {tail:?}: {counts:?} steps"))
        })
    });
    assert!(is_small_run() || all_steps > 0, "no steps were counted");
}

/// Whether one call of the `inner` parser, from some place in `unit`, reads on through all its copies, in linear time.
/// Time is promised for each call of an `embed!`, and a loop of such calls reads the same text again and again.
fn reads_far(inner: fn(&str, usize) -> bool, unit: &str, tail: &str) -> bool {
    unit.char_indices().any(|(start, _)| {
        let [few, many] = [384, 1536].map(|copies| {
            steps::take();
            inner(&format!("{}{tail}", unit.repeat(copies))[start..], 256);
            steps::take()
        });
        (few * 2..=few * 6).contains(&many) && few > 0
    })
}
