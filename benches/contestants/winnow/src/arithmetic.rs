//! Arithmetic, with one function a level. A factor takes the blanks on both its sides.

use winnow::combinator::{delimited, dispatch, opt, peek, preceded};
use winnow::prelude::*;
use winnow::token::{any, one_of};

use crate::{Result, blanks, integer};

pub fn evaluate(text: &str) -> Option<i64> {
    sum.parse(text.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Result<i64> {
    let mut total = product(input)?;
    while let Some(operator) = opt(one_of((b'+', b'-'))).parse_next(input)? {
        let term = product(input)?;
        total = match operator {
            b'+' => total.wrapping_add(term),
            _ => total.wrapping_sub(term),
        };
    }
    Ok(total)
}

fn product(input: &mut &[u8]) -> Result<i64> {
    let mut total = factor(input)?;
    while opt(b'*').parse_next(input)?.is_some() {
        total = total.wrapping_mul(factor(input)?);
    }
    Ok(total)
}

fn factor(input: &mut &[u8]) -> Result<i64> {
    let bare_factor = dispatch! { peek(any);
        b'(' => delimited(b'(', sum, b')'),
        b'-' => preceded(b'-', factor).map(i64::wrapping_neg),
        _ => integer,
    };
    delimited(blanks, bare_factor, blanks).parse_next(input)
}
