//! `parse` and `parse_prefix` give the values and errors that the reference promises.

use std::fmt::Debug;
use std::ops::Range;

use descant::{Error, ErrorKind};
use descant_twins::generate;
use descant_twins::grammar::{Spelling, Token};
use descant_twins::mixed::{Goal, Program, Stop, SyntaxError, interpret};
use descant_twins::reading::Found;

use crate::report::{check_texts, is_small_run};
use crate::subjects::SUBJECTS;

#[test]
fn parse_agrees_with_the_interpreter() {
    let (mut texts, mut accepted, mut unjudged, mut unplaced) = (0, 0, 0, 0);
    check_texts(|program, subject, text| {
        let wanted = interpret(program, text, Goal::Whole).map(|reading| reading.value);
        texts += 1;
        accepted += usize::from(wanted.is_ok());
        unjudged += usize::from(matches!(wanted, Err(Stop::Unspecified)));
        unplaced += usize::from(matches!(wanted, Err(Stop::SyntaxWithin(_))));
        compare(program, text, (subject.parse)(text), wanted)
    });
    assert!(
        is_small_run() || (20..=80).contains(&(100 * accepted / texts)),
        "{accepted} of {texts} texts are accepted"
    );
    assert!(is_small_run() || 100 * unjudged / texts < 5, "{unjudged} of {texts} texts have no one right result");
    assert!(
        is_small_run() || 100 * unplaced / texts < 10,
        "{unplaced} of {texts} texts have no one right place for their error"
    );
}

#[test]
fn parse_prefix_agrees_with_the_interpreter() {
    check_texts(|program, subject, text| {
        let wanted = interpret(program, text, Goal::Prefix).map(|reading| (reading.value, reading.end));
        compare(program, text, (subject.parse_prefix)(text), wanted)
    });
}

#[test]
fn a_peek_gives_the_same_answer_when_its_items_are_moved() {
    let mut compared = 0;
    check_texts(|_, subject, text| {
        let Some(respelled) = subject.respelled else { return Ok(()) };
        compared += 1;
        let (before, after) = ((subject.parse)(text).ok(), respelled(text));
        if before == after { Ok(()) } else { Err(format!("{before:?} has become {after:?}")) }
    });
    assert!(is_small_run() || compared > 0, "no grammar has a peek");
}

#[test]
fn an_embed_takes_a_level_beside_those_of_the_inner_parser() {
    let mut compared = 0;
    check_texts(|program, subject, text| {
        let Some(inner_is_too_deep) = subject.inner_is_too_deep else { return Ok(()) };
        for start in interpret(program, text, Goal::Whole).map_or(Vec::new(), |reading| reading.embeds) {
            compared += 1;
            let levels = (0..).find(|&depth| !inner_is_too_deep(&text[start..], depth)).unwrap();
            if !(subject.is_too_deep)(text, levels) {
                return Err(format!("{levels} levels are enough, which the `embed!` at {start} needs alone"));
            }
        }
        Ok(())
    });
    assert!(is_small_run() || compared > 0, "no text has an `embed!`");
}

#[test]
fn the_grammars_have_every_word() {
    let sources = String::from_iter(SUBJECTS.iter().map(|(seed, _)| generate::mixed::grammar(*seed).source()));
    for word in ["*?", "#[unless(", ":spanned!(", ":skipped!()", ":embed!("] {
        assert!(is_small_run() || sources.contains(word), "no grammar has `{word}`");
    }
}

fn compare<T: PartialEq + Debug>(
    program: &Program<'_>,
    text: &str,
    given: Result<T, Error>,
    wanted: Result<T, Stop>,
) -> Result<(), String> {
    let agrees = match (&given, &wanted) {
        (_, Err(Stop::Unspecified)) => true,
        (Ok(given), Ok(wanted)) => given == wanted,
        (Err(error), Err(Stop::Syntax(wanted))) => {
            is_same(error, wanted) || blames_an_opener(program, text, error, wanted.start)
        }
        (Err(error), Err(Stop::Unclosed(start))) => blames_an_opener(program, text, error, *start),
        (Err(error), Err(Stop::SyntaxWithin(range))) => {
            (found(error).is_some() && range.contains(&error.span().start))
                || blames_an_opener(program, text, error, *range.end())
        }
        (Err(error), Err(Stop::Conversion(span))) => {
            error.kind() == ErrorKind::Action && *span == Range::from(error.span())
        }
        _ => false,
    };
    if agrees {
        return Ok(());
    }
    let given = given.map_or_else(|error| describe(&error), |value| format!("{value:?}"));
    let wanted = match wanted {
        Err(Stop::Syntax(SyntaxError { start, found, expected, perhaps })) => {
            format!("{found:?} at {start}, expecting [{}] and perhaps [{}]", expected.join(" "), perhaps.join(" "))
        }
        Err(stop) => format!("{stop:?}"),
        Ok(value) => format!("{value:?}"),
    };
    Err(format!("\n   given {given}\n  wanted {wanted}"))
}

fn is_same(error: &Error, wanted: &SyntaxError) -> bool {
    let expected = Vec::from_iter(error.expected().map(str::to_owned));
    error.span().start == wanted.start
        && found(error).is_some_and(|found| wanted.found.as_ref().is_none_or(|wanted| *wanted == found))
        && wanted.expected.iter().all(|name| expected.contains(name))
        && expected.iter().all(|name| wanted.expected.contains(name) || wanted.perhaps.contains(name))
}

/// Whether `error` stands on a comment or string that is never closed, and opens at `latest` or before.
///
/// The interpreter demands that only where the parser has taken the first sign of the opener as a token.
fn blames_an_opener(program: &Program<'_>, text: &str, error: &Error, latest: usize) -> bool {
    let (grammar, span) = (program.grammar, error.span());
    let is_open =
        |token: &Token| matches!(&token.spelling, Spelling::Pattern(it) if it.is_open_after(text[span].as_bytes()));
    error.kind() == ErrorKind::InvalidToken
        && span.start <= latest
        && ["/*", "<-", "'"].iter().any(|opener| text[span].starts_with(opener))
        && text[span.end..].chars().next().is_none_or(|next| matches!(next, '\n' | '\r'))
        && grammar.tokens.iter().chain(grammar.inner.iter().flat_map(|inner| &inner.tokens)).any(is_open)
}

/// `None` unless it is a syntax error.
fn found(error: &Error) -> Option<Found> {
    match error.kind() {
        ErrorKind::UnexpectedToken => Some(Found::Token { end: error.span().end }),
        ErrorKind::UnexpectedEnd => Some(Found::End),
        ErrorKind::InvalidToken => Some(Found::Invalid),
        _ => None,
    }
}

pub fn describe(error: &Error) -> String {
    let mut expected = Vec::from_iter(error.expected());
    expected.sort_unstable();
    format!("{:?} at {}..{}, expecting [{}]", error.kind(), error.span().start, error.span().end, expected.join(" "))
}
