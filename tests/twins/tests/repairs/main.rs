//! What `#[repair]` promises, on random grammars. Which repair it picks is its own affair: `parse` is the twin.
//!
//! `DESCANT_TWINS_SEED` and `DESCANT_TWINS_GRAMMARS` work as for `tests/mixed`, of whose grammars these are the first half.

mod subjects;

use descant::__private::is_repaired;
use descant::{Error, ErrorKind, NodeKind};
use descant_twins::mixed::{Grammar, Program, Value};
use subjects::check_texts;

#[test]
fn sound_input_gives_the_value_of_parse_and_no_error() {
    check_texts(|case, text| match ((case.subject.parse)(text), (case.subject.parse_recovering)(text)) {
        (Ok(wanted), (given, errors)) if !errors.is_empty() || given.as_ref() != Some(&wanted) => {
            Err(format!("{given:?} and {errors:?}, not {wanted:?}"))
        }
        _ => Ok(()),
    });
}

#[test]
fn the_first_error_is_that_of_parse() {
    check_texts(|case, text| {
        let Err(wanted) = (case.subject.parse)(text) else { return Ok(()) };
        let (_, errors) = (case.subject.parse_recovering)(text);
        // Errors are in the order of the input, so that of a block which ran later can stand in front.
        let first = errors.iter().find(|error| **error == wanted || error.kind() != ErrorKind::Action);
        // A marked rule may report an error before a count is known, and then expects more.
        let is_wider = |error: &Error| {
            let expects_all = wanted.expected().all(|name| error.expected().any(|it| it == name));
            let is_early = Program::new(&case.grammar).has_computed_count() && !is_repaired(error);
            is_early && expects_all && error.span().start == wanted.span().start
        };
        let is_same = first.is_some_and(|error| *error == wanted || is_wider(error));
        if is_same { Ok(()) } else { Err(format!("`parse` gives {wanted:?}, but recovery {errors:?}")) }
    });
}

#[test]
fn the_fixes_make_a_sound_text_with_the_same_value() {
    let mut repaired = 0;
    check_texts(|case, text| {
        let (value, errors) = (case.subject.parse_recovering)(text);
        // A `when` that reads the text sees it as it is, and not as it is repaired.
        if errors.is_empty() || reads_text(&case.grammar) || !errors.iter().all(is_repaired) {
            return Ok(());
        }
        repaired += 1;
        let fixed = with_fixes(text, &errors).ok_or_else(|| format!("{errors:?} have no fixes that can be made"))?;
        let (given, wanted) = (value.map(shape), (case.subject.parse)(&fixed).map(shape));
        if wanted.is_ok() && given.as_ref() == wanted.as_ref().ok() {
            return Ok(());
        }
        Err(format!("{given:?}, but {fixed:?} gives {wanted:?}"))
    });
    println!("{repaired} texts were repaired whole");
    assert!(repaired > 0);
}

#[test]
fn a_tree_has_the_whole_input_and_the_same_errors() {
    check_texts(|case, text| {
        let Some(tree) = case.subject.parse_tree.map(|parse_tree| parse_tree(text)) else { return Ok(()) };
        let leaves = tree.root().descendants().filter(|node| node.kind() != NodeKind::Rule);
        let is_whole = String::from_iter(leaves.map(|leaf| leaf.text())) == text;
        if is_whole && tree.errors() == (case.subject.parse_recovering)(text).1 {
            Ok(())
        } else {
            Err(format!("\n{tree}"))
        }
    });
}

#[cfg(debug_assertions)]
#[test]
fn ten_times_the_input_takes_ten_times_the_steps() {
    use descant::__private::steps;

    subjects::check_grammars(|case, random| {
        (0..40).find_map(|_| {
            let [head, unit, tail] = descant_twins::generate::mixed::repetition(random, &case.grammar, case.texts);
            let steps_for = |copies: usize| {
                let text = format!("{head}{}{tail}", unit.repeat(copies));
                steps::take();
                drop(((case.subject.parse_recovering)(&text), case.subject.complete.map(|complete| complete(&text))));
                steps::take()
            };
            // One jump proves nothing, since a longer text can be read in another way.
            let mut counts = vec![steps_for(20)];
            for copies in [200, 2000] {
                counts.push(steps_for(copies));
                if matches!(counts[..], [.., before, now] if now <= before * 13) {
                    return None;
                }
            }
            Some(format!("on {head:?}, then 20, 200 and 2000 times {unit:?}, then {tail:?}: {counts:?} steps"))
        })
    });
}

fn reads_text(grammar: &Grammar) -> bool {
    grammar.guards.values().filter_map(|guard| guard.when).any(|condition| condition.source().contains("!()"))
}

/// Fixes at one place are made in the order of their errors.
fn with_fixes(text: &str, errors: &[Error]) -> Option<String> {
    let mut fixes = errors.iter().map(|error| error.fix(text)).collect::<Option<Vec<_>>>()?;
    fixes.sort_by_key(|(span, _)| span.start);
    let (mut fixed, mut copied) = (String::new(), 0);
    for (span, new) in fixes {
        fixed.extend([text.get(copied..span.start)?, new]);
        copied = span.end;
    }
    Some(fixed + &text[copied..])
}

/// `value` without its spans and matched texts.
fn shape(value: Value) -> Value {
    let shapes = |parts: Vec<Value>| parts.into_iter().map(shape).collect();
    match value {
        Value::Span(_) | Value::Text(_) => Value::Nothing,
        Value::List(parts) => Value::List(shapes(parts)),
        Value::Node(site, parts) => Value::Node(site, shapes(parts)),
        other => other,
    }
}
