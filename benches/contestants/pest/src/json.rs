//! JSON, checked and built.

use std::ops::Range;

use contest::Json;
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Grammar;

pub fn check(text: &str) -> Option<()> {
    Grammar::parse(Rule::check, text).ok().map(drop)
}

pub fn tree(text: &str) -> Option<Json<'_>> {
    Grammar::parse(Rule::tree, text).ok()?.next().map(value)
}

/// The pairs alone, with nothing made of them.
pub fn pairs(text: &str) -> impl Sized {
    Grammar::parse(Rule::tree, text)
}

/// The place of each array and object.
pub fn containers(text: &str) -> impl Iterator<Item = Range<usize>> {
    let pairs = Grammar::parse(Rule::tree, text).expect("the document is JSON").flatten();
    let containers = pairs.filter(|pair| matches!(pair.as_rule(), Rule::array | Rule::object));
    containers.map(|pair| pair.as_span().start()..pair.as_span().end())
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::null => Json::Null,
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::number => Json::Number(pair.as_str().parse().expect("every JSON number is a float")),
        Rule::body => Json::String(pair.as_str()),
        Rule::array => Json::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            let member = || Some((parts.next()?.as_str(), value(parts.next()?)));
            Json::Object(std::iter::from_fn(member).collect())
        }
        rule => unreachable!("{rule:?} is not a value"),
    }
}
