//! What an error expects.

use descant_readings::grammar::is_cased;
use descant_readings::search::Attempt;

use crate::subjects::{Case, check_texts, ensure};

fn name(case: &Case, attempt: &Attempt) -> String {
    // The name of `"ab"i` is `"ab"`.
    attempt.token.map_or("$".to_owned(), |token| case.grammar.name(token).trim_end_matches('i').to_owned())
}

/// Whether the text of a keyword ends at `offset`, and a letter follows.
fn is_after_keyword(case: &Case, text: &str, offset: usize) -> bool {
    let mut keywords = case.grammar.tokens.iter().filter(|token| token.is_keyword());
    text[offset..].starts_with(|it| it == '_' || is_cased(it))
        && keywords.any(|keyword| text[..offset].to_lowercase().ends_with(keyword.samples[0]))
}

#[test]
fn each_token_that_an_error_expects_can_stand_there() {
    check_texts(|case, text, found| {
        // An error before a count that is an expression expects both its item and what follows.
        let Err(error) = (case.subject.parse)(text) else { return Ok(()) };
        if case.grammar.has_computed_count() {
            return Ok(());
        }
        let here = found.attempts.iter().filter(|it| (it.gap.start..=it.gap.end).contains(&error.span().start));
        let possible = Vec::from_iter(here.map(|it| name(case, it)));
        // If a reading gets past that text, the error also expects what could follow the keyword after a skip.
        if !possible.is_empty() && is_after_keyword(case, text, error.span().start) {
            return Ok(());
        }
        let is_possible = |token: &str| possible.iter().any(|it| it == token);
        ensure(error.expected().all(is_possible), || format!("{error}, but only {possible:?} can stand there"))
    });
}

#[test]
fn no_error_expects_what_it_found() {
    check_texts(|case, text, found| {
        // An error expects tokens as if every guard held.
        let Err(error) = (case.subject.parse)(text) else { return Ok(()) };
        if case.has_conditions {
            return Ok(());
        }
        let start = error.span().start;
        let matching = Vec::from_iter(found.attempts.iter().filter(|it| it.gap.end == start && it.matches));
        // A keyword that runs into a word is still expected, with a blank after it.
        let needs_blank = |it: &Attempt| {
            let Some(token) = it.token.map(|token| &case.grammar.tokens[token]) else { return false };
            token.is_keyword() && text[start + token.samples[0].len()..].starts_with(|it| it == '_' || is_cased(it))
        };
        let mut names = matching.iter().filter(|it| !needs_blank(it)).map(|it| name(case, it));
        ensure(!names.any(|name| error.expected().any(|it| it == name)), || error.to_string())
    });
}
