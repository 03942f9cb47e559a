//! Arithmetic, with the Pratt parser run over the pairs.

use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

#[derive(pest_derive::Parser)]
#[grammar = "arithmetic.pest"]
struct Grammar;

static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::add, Assoc::Left) | Op::infix(Rule::subtract, Assoc::Left))
        .op(Op::infix(Rule::multiply, Assoc::Left))
        .op(Op::prefix(Rule::negate))
});

pub fn evaluate(text: &str) -> Option<i64> {
    value(Grammar::parse(Rule::document, text).ok()?.next()?)
}

fn value(pair: Pair<'_, Rule>) -> Option<i64> {
    if pair.as_rule() == Rule::number {
        return pair.as_str().parse().ok();
    }
    OPERATORS
        .map_primary(value)
        .map_prefix(|_, a| a.map(i64::wrapping_neg))
        .map_infix(|a, operator, b| match operator.as_rule() {
            Rule::add => Some(a?.wrapping_add(b?)),
            Rule::subtract => Some(a?.wrapping_sub(b?)),
            Rule::multiply => Some(a?.wrapping_mul(b?)),
            rule => unreachable!("{rule:?} is not an infix operator"),
        })
        .parse(pair.into_inner())
}
