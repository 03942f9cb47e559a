//! `parse_recovering` reads as `parse` does. Where it resumes is its own affair.

use descant::{Error, ErrorKind};
use descant_twins::mixed::Program;

use crate::agreement::describe;
use crate::report::check_texts;

#[test]
fn sound_input_gives_the_value_of_parse_and_no_error() {
    check_texts(|_, subject, text| match ((subject.parse)(text), (subject.parse_recovering)(text)) {
        (Ok(_), (_, errors)) if !errors.is_empty() => Err(format!("`parse` accepts, but{}", list(&errors))),
        (Ok(wanted), (given, _)) if given.as_ref() != Some(&wanted) => Err(format!("{given:?}, not {wanted:?}")),
        _ => Ok(()),
    });
}

#[test]
fn the_first_error_is_that_of_parse() {
    check_texts(|program, subject, text| match ((subject.parse)(text), (subject.parse_recovering)(text)) {
        (Err(wanted), (_, errors)) if !starts_with(&errors, &wanted, program, text) => {
            Err(format!("`parse` gives {}, but{}", describe(&wanted), list(&errors)))
        }
        _ => Ok(()),
    });
}

#[test]
fn no_error_comes_twice() {
    check_texts(|_, subject, text| {
        let (_, errors) = (subject.parse_recovering)(text);
        let has_repeat = (0..errors.len()).any(|index| errors[..index].contains(&errors[index]));
        if has_repeat { Err(list(&errors)) } else { Ok(()) }
    });
}

/// Errors are in the order of the input, so that of an action which ran later can stand in front. Recovery may report an
/// error before a count is known, and then it also expects what follows that count, after the skips that this allows.
fn starts_with(errors: &[Error], first: &Error, program: &Program<'_>, text: &str) -> bool {
    let is_wider = |error: &Error| match first.span().start..error.span().start {
        gap if gap.start == gap.end => first.expected().all(|name| error.expected().any(|it| it == name)),
        gap => program.is_gap(text, gap),
    };
    let found = errors.iter().find(|error| *error == first || error.kind() != ErrorKind::Action);
    found.is_some_and(|error| error == first || (program.has_computed_count() && is_wider(error)))
}

fn list(errors: &[Error]) -> String {
    let lines = String::from_iter(errors.iter().map(|error| format!("\n  {}", describe(error))));
    format!(" recovery gives {} errors{lines}", errors.len())
}
