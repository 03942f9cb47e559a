//! Versions.

use contest::Version;
use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "version.pest"]
struct Grammar;

pub fn parse(text: &str) -> Option<Version<'_>> {
    let mut parts = Grammar::parse(Rule::version, text).ok()?.map(|pair| pair.as_str());
    let mut number = || parts.next()?.parse().ok();
    Some((number()?, number()?, number()?, parts.next()))
}
