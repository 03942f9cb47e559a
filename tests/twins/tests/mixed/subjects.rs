//! The compiled parsers.

use descant::{Error, Recovered};
use descant_twins::grammar::through_semicolon;
use descant_twins::mixed::{IntoValue, Value};

pub struct Subject {
    pub parse: fn(&str) -> Result<Value, Error>,
    /// Also gives where the prefix ends.
    pub parse_prefix: fn(&str) -> Result<(Value, usize), Error>,
    pub parse_recovering: fn(&str) -> (Option<Value>, Vec<Error>),
}

macro_rules! subject {
    ($parser:ident) => {
        Subject {
            parse: |text| $parser::r0().parse(text).map(IntoValue::into_value),
            parse_prefix: |text| $parser::r0().parse_prefix(text).map(|prefix| with_end(prefix, text)),
            parse_recovering: |text| parts($parser::r0().parse_recovering(text)),
        }
    };
}

/// Each with the seed of its grammar.
pub static SUBJECTS: &[(u64, Subject)] = &include!(concat!(env!("OUT_DIR"), "/mixed.rs"));

fn with_end((value, rest): (impl IntoValue, &str), text: &str) -> (Value, usize) {
    (value.into_value(), text.len() - rest.len())
}

fn parts(recovered: Recovered<impl IntoValue>) -> (Option<Value>, Vec<Error>) {
    (recovered.value.map(IntoValue::into_value), recovered.errors)
}
