//! The reader against the twins' interpreter, on random grammars that mix guards, operators and contextual tokens.

use descant_twins::generate;
use descant_twins::mixed::{Goal, Program, Stop, interpret};
use descant_twins::random::Random;

use crate::shadows::judge::Judge;
use crate::shadows::search;
use crate::simulation::Reader;

#[test]
fn the_reader_agrees_with_the_interpreter_on_random_texts_and_on_counterexamples() {
    let count = super::grammar_count(8);
    let (mut compared, mut wrong) = (0, Vec::new());
    for seed in 0..count {
        let twin = generate::mixed::grammar(seed);
        let (program, random, source) = (Program::new(&twin), &mut Random::new(seed), twin.source());
        // The macro refuses a few, which have no reader.
        _ = super::with_compiled(source.parse().unwrap(), |subject| {
            let mut judge = Judge::new(Reader::new(subject).unwrap());
            let mut texts = Vec::from_iter((0..30).map(|_| generate::mixed::pieces(random, &program).concat()));
            for found in search::counterexamples(&mut judge) {
                texts.push(found.text.iter().map(|&code| char::from_u32(code).unwrap()).collect());
            }
            for text in texts {
                judge.reader.refill();
                let codes = Vec::from_iter(text.chars().map(u32::from));
                let Some(reading) = judge.reader.read(subject.grammar.entries().next().unwrap(), &codes) else {
                    continue;
                };
                // With a stand-in for a count or a length, the reader reads another language.
                if program.has_computed_count()
                    || program.has_computed_length()
                    || reading.lexemes.iter().any(|it| judge.reader.machine.has_stand_in(it.place.context))
                {
                    continue;
                }
                let agrees = match interpret(&program, &text, Goal::Whole) {
                    Ok(_) => reading.is_accepted,
                    // The reader gives guards the benefit of the doubt, which can only cost a warning.
                    Err(Stop::Syntax(_)) => !reading.is_accepted || !twin.guards.is_empty(),
                    Err(_) => true,
                };
                compared += 1;
                if !agrees {
                    wrong.push(format!("seed {seed}: the reader says {} to {text:?} in\n{twin}", reading.is_accepted));
                    break;
                }
            }
        });
    }
    assert!(wrong.is_empty() && compared > 10 * count, "{compared} texts compared\n{}", wrong.join("\n"));
}

fn reader_accepts(grammar: &str, text: &str) -> Option<bool> {
    let read = |subject: crate::Subject<'_>| {
        let codes = Vec::from_iter(text.chars().map(u32::from));
        Some(Reader::new(subject)?.read(subject.grammar.entries().next()?, &codes)?.is_accepted)
    };
    super::with_compiled(grammar.parse().unwrap(), read).unwrap()
}

#[test]
fn the_reader_lets_a_guarded_branch_cut_the_text_in_its_own_way() {
    let grammar = r#"#[lookahead(2)] parser G; pub s = #[when(true)] "(" r"[a-z]" "-" | "(" "a-" "!";"#;
    assert_eq!(reader_accepts(grammar, "(a-"), Some(true));
}

#[test]
fn the_reader_withdraws_a_token_after_lookahead_has_passed_over_its_other_branch() {
    let grammar = r#"#[lookahead(2)] parser G; #[contextual] token "ab";
        pub s = "ab" ";" | (#[peek("ab" "=" "=")] "ab" "=" "="?)? "a" "b" "=";"#;
    assert_eq!(reader_accepts(grammar, "ab="), Some(true));
}
