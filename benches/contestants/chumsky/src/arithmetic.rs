//! Arithmetic, with the Pratt combinator.

use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;

use crate::{blanks, integer, symbol};

pub fn evaluate(text: &str) -> Option<i64> {
    let expr = recursive(|expr| {
        let operand = integer().then_ignore(blanks()).or(expr.delimited_by(symbol(b'('), symbol(b')')));
        operand.pratt((
            infix(left(1), symbol(b'+'), |a: i64, (), b, _| a.wrapping_add(b)),
            infix(left(1), symbol(b'-'), |a: i64, (), b, _| a.wrapping_sub(b)),
            infix(left(2), symbol(b'*'), |a: i64, (), b, _| a.wrapping_mul(b)),
            prefix(3, symbol(b'-'), |(), a: i64, _| a.wrapping_neg()),
        ))
    });
    blanks().ignore_then(expr).parse(text.as_bytes()).into_output()
}
