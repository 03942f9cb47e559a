//! Time is linear: copies of a short piece take steps in proportion.

#![cfg(debug_assertions)]

use descant::__private::steps;
use descant_twins::random::Random;

use crate::subjects::{Subject, check_cases};

const PIECES_FOR_EACH_PARSER: usize = 60;

#[test]
fn parse_takes_linear_time() {
    check_growth(|subject, text| drop((subject.parse)(text)));
}

#[test]
fn recovery_and_trees_take_linear_time() {
    check_growth(|subject, text| drop(((subject.parse_recovering)(text), subject.parse_tree.map(|it| it(text)))));
}

fn check_growth(run: fn(&Subject, &str)) {
    let (mut random, mut all_steps) = (Random::new(0), 0);
    check_cases(|case| {
        (0..PIECES_FOR_EACH_PARSER).try_for_each(|_| {
            let text = Vec::from_iter(case.texts[random.below(case.texts.len())].0.chars());
            let start = random.below(text.len().max(1));
            let end = text.len().min(start + random.within(1..=3));
            let [head, unit, tail] = [&text[..start], &text[start..end], &text[end..]].map(String::from_iter);
            // Four times the copies take four times the steps if time is linear, and sixteen if it is quadratic.
            // One jump proves nothing, since a longer text can be read in another way.
            let mut counts: Vec<usize> = Vec::new();
            for copies in [24, 96, 384, 1536] {
                steps::take();
                run(case.subject, &format!("{head}{}{tail}", unit.repeat(copies)));
                let now = steps::take();
                all_steps += now;
                if counts.last().is_some_and(|before| now <= before * 6) {
                    return Ok(());
                }
                counts.push(now);
            }
            Err(format!("on {head:?}, then 24, 96, 384 and 1536 times {unit:?}, then {tail:?}: {counts:?} steps"))
        })
    });
    assert!(all_steps > 0, "no steps were counted");
}
