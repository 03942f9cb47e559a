//! Input that is cut short, comes in pieces, or is a part of a larger text.

use descant::Error;
use descant_twins::mixed::{Goal, Stop, interpret};

use crate::agreement::describe;
use crate::report::{check_texts, is_small_run};

/// Every text is a continuation of its prefixes, so this also shows that no continuation mends a final error.
#[test]
fn each_prefix_of_a_sound_input_is_sound_or_incomplete() {
    check_texts(|program, subject, text| {
        if program.grammar.sees_the_rest() || (subject.parse)(text).is_err() {
            return Ok(());
        }
        prefixes(text).try_for_each(|prefix| match (subject.parse)(prefix) {
            Err(error) if !error.is_incomplete() => Err(format!("{prefix:?} gives the final {}", describe(&error))),
            _ => Ok(()),
        })
    });
}

#[test]
fn an_error_that_is_not_incomplete_survives_every_continuation() {
    let mut final_errors = 0;
    check_texts(|program, subject, text| {
        let Err(error) = (subject.parse)(text) else { return Ok(()) };
        if program.grammar.sees_the_rest() || error.is_incomplete() {
            return Ok(());
        }
        final_errors += 1;
        let endings = [" ", "\n", ";", "a", "b", "0", "'", "/", "*/", "_\n", "(", ")", ",", "=", ".", "-"];
        match endings
            .into_iter()
            .chain(prefixes(text).map(|it| &text[it.len()..]))
            .find(|ending| (subject.parse)(&[text, ending].concat()).is_ok())
        {
            Some(ending) => Err(format!("{ending:?} mends the final {}", describe(&error))),
            None => Ok(()),
        }
    });
    assert!(is_small_run() || final_errors > 0, "every error is incomplete");
}

#[test]
fn parse_partial_gives_the_same_wherever_the_input_is_cut() {
    let mut early_values = 0;
    check_texts(|program, subject, text| {
        let is_unspecified = |text| matches!(interpret(program, text, Goal::Prefix), Err(Stop::Unspecified));
        if program.grammar.sees_the_rest() {
            return Ok(());
        }
        let whole = (subject.parse_prefix)(text);
        prefixes(text).chain([text]).try_for_each(|prefix| match ((subject.parse_partial)(prefix), &whole) {
            (Ok(None), _) | (Err(_), Err(_)) => Ok(()),
            (Ok(Some(early)), Ok(whole)) if early == *whole => {
                early_values += 1;
                Ok(())
            }
            _ if is_unspecified(prefix) || is_unspecified(text) => Ok(()),
            (early, _) => Err(format!("{prefix:?} gives {early:?}, and the whole {whole:?}")),
        })
    });
    assert!(is_small_run() || early_values > 0, "`parse_partial` always asks for more");
}

#[test]
fn within_reads_a_part_as_if_it_were_all() {
    const FRONT: &str = "é(\n'a ";
    check_texts(|_, subject, text| {
        let facts = |error: Error, shift| {
            let span = error.span();
            (
                error.kind(),
                span.start + shift..span.end + shift,
                Vec::from_iter(error.expected()),
                error.is_incomplete(),
            )
        };
        let alone = (subject.parse)(text).map(|value| value.shifted(FRONT.len())).map_err(|it| facts(it, FRONT.len()));
        let part = (subject.parse_within)(&format!("{FRONT}{text}a0;\n"), FRONT.len()..FRONT.len() + text.len());
        let part = part.map_err(|error| facts(error, 0));
        if part == alone { Ok(()) } else { Err(format!("{part:?}, not {alone:?}")) }
    });
}

/// The proper ones.
fn prefixes(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(end, _)| &text[..end])
}
