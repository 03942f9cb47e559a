//! Prefixes, and input that may go on.

use descant_readings::search::{Goal, search};

use crate::subjects::{check_texts, ensure};

fn shorter(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(end, _)| &text[..end])
}

#[test]
fn a_sound_input_cut_short_is_sound_or_incomplete() {
    check_texts(|case, text, _| {
        if (case.subject.parse)(text).is_err() {
            return Ok(());
        }
        shorter(text).try_for_each(|start| match (case.subject.parse)(start) {
            Err(error) if !error.is_incomplete() => Err(format!("{start:?} gives {error}, which is not incomplete")),
            _ => Ok(()),
        })
    });
}

#[test]
fn parse_prefix_makes_the_choices_of_parse() {
    check_texts(|case, text, _| {
        let Ok(value) = (case.subject.parse)(text) else { return Ok(()) };
        // No token can start with this sign or go on with it, unless it takes nearly anything.
        let source = case.grammar.to_string();
        let sign = if source.contains("[^") || source.contains("take!") { "" } else { "#" };
        [text.to_owned(), format!("{text}{sign}")].iter().try_for_each(|text| {
            let prefix = (case.subject.parse_prefix)(text);
            ensure(prefix.as_ref().is_ok_and(|it| it.0 == value), || format!("{text:?} gives {prefix:?}, not {value}"))
        })
    });
}

#[test]
fn parse_prefix_gives_a_reading_of_a_prefix() {
    check_texts(|case, text, _| {
        let Ok((value, end)) = (case.subject.parse_prefix)(text) else { return Ok(()) };
        let Some(found) = search(&case.grammar, case.subject.entry, text, Goal::Prefix) else { return Ok(()) };
        ensure(found.readings.iter().any(|it| it.end == end && it.value(&case.grammar, text) == value), || {
            format!("{value} up to {end}")
        })
    });
}

#[test]
fn more_text_never_changes_an_answer_of_parse_partial() {
    check_texts(|case, text, _| {
        let prefix = (case.subject.parse_prefix)(text);
        shorter(text).chain([text]).try_for_each(|start| {
            let partial = (case.subject.parse_partial)(start);
            let agrees = match &partial {
                Ok(None) => true,
                Ok(Some(early)) => prefix.as_ref() == Ok(early),
                Err(_) => prefix.is_err(),
            };
            ensure(agrees, || format!("{prefix:?}, but {start:?} gives {partial:?}"))
        })
    });
}
