//! Compiled parsers against the twin, on every short text. `build.rs` writes their grammars.

mod errors;
mod growth;
mod pieces;
mod recovery;
mod subjects;

use descant_readings::choose::{Outcome, choose};
use subjects::{check_texts, ensure};

#[test]
fn the_parser_takes_the_reading_that_the_reference_prescribes() {
    let mut accepted = 0;
    check_texts(|case, text, found| {
        let parsed = (case.subject.parse)(text);
        accepted += usize::from(parsed.is_ok());
        match (choose(&case.grammar, &found.readings), &parsed) {
            (Outcome::Refused | Outcome::ReadOrRefused(_), Err(_)) => Ok(()),
            (Outcome::Read(reading) | Outcome::ReadOrRefused(reading), _) => {
                let wanted = reading.value(&case.grammar, text);
                ensure(parsed.as_ref() == Ok(&wanted), || format!("{parsed:?}, not {wanted}"))
            }
            (Outcome::Refused, Ok(value)) => Err(format!("{value}, which is no reading")),
            (Outcome::Ambiguous, _) => Err("it is ambiguous, but the grammar compiles".to_owned()),
        }
    });
    assert!(accepted > 5, "only {accepted} texts are accepted, which proves little");
}
