//! Recovery and trees.

use descant::Error;

use crate::subjects::{check_texts, ensure};

#[test]
fn parse_recovering_starts_as_parse_does() {
    check_texts(|case, text, _| {
        let (parsed, (value, errors)) = ((case.subject.parse)(text), (case.subject.parse_recovering)(text));
        let agrees = match &parsed {
            Ok(parsed) => errors.is_empty() && value.as_ref() == Some(parsed),
            // An error that comes before a count that is an expression expects both its item and what follows.
            Err(error) if case.grammar.has_computed_count() => errors.first().map(Error::span) == Some(error.span()),
            Err(error) => errors.first() == Some(error),
        };
        ensure(agrees, || format!("{value:?} and {errors:?}, but parse gives {parsed:?}"))
    });
}

#[test]
fn a_tree_has_all_the_text_and_the_errors_of_parse_recovering() {
    check_texts(|case, text, _| {
        let Some(parse_tree) = case.subject.parse_tree else { return Ok(()) };
        let ((leaves, errors), (_, recovered)) = (parse_tree(text), (case.subject.parse_recovering)(text));
        ensure(leaves == text.as_bytes(), || format!("the leaves are {:?}", String::from_utf8_lossy(&leaves)))?;
        ensure(errors == format!("{recovered:?}"), || format!("{errors}, not {recovered:?}"))
    });
}
