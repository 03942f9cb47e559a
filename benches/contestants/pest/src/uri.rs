//! URIs and relative references.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "uri.pest"]
struct Grammar;

/// The parts that `text` has, in their order.
pub fn parts(text: &str) -> Option<impl Iterator<Item = (Rule, &str)>> {
    Some(Grammar::parse(Rule::reference, text).ok()?.map(|pair| (pair.as_rule(), pair.as_str())))
}
