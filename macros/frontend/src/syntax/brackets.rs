//! Square brackets hold Rust: the arguments of a call, and the count of a repetition.

use proc_macro2::{Delimiter, Group, TokenTree};

use super::cursor::{Cursor, flatten};
use super::{Bound, Bounds, Brackets, Code, Max, literals, notations};
use crate::support::diagnostic::Diagnostic;

const COUNTS: &str = "a count is `x*[4]`, `x*[n]`, `x*[2..=4]` or `x*[1..]`";

/// The arguments in `name[a, b]`.
pub fn arguments(group: &Group) -> Brackets {
    Brackets { expressions: expressions(group), written: group.clone() }
}

/// The expressions between the commas of `group`.
pub fn expressions(group: &Group) -> Vec<Code> {
    let trees = Vec::from_iter(group.stream());
    let mut cursor = Cursor::new(&trees, group.span());
    let mut expressions = Vec::new();
    while !cursor.is_empty() {
        let expression = take_expression(&mut cursor);
        if !expression.is_empty() {
            expressions.push(Code::expression(expression));
        }
        cursor.take(1);
    }
    expressions
}

/// Splits off the trees before the next comma that is not among generic arguments or a closure's parameters.
fn take_expression<'t>(cursor: &mut Cursor<'t>) -> Cursor<'t> {
    let mut ahead = *cursor;
    ahead.eat("&");
    let _ = ahead.eat_word("mut") || ahead.eat_word("move");
    if ahead.eat("|") {
        ahead.take_until(|here| here.is("|"));
    }
    // Anywhere else, `<` is an operator.
    let mut opens_generics = ahead.is("<");
    while !ahead.is_empty() && !ahead.is(",") {
        if opens_generics && ahead.eat("<") {
            ahead.take_until_outside_angles(&[">"]);
        }
        opens_generics = ahead.eat("::");
        if !opens_generics {
            ahead.take(1);
        }
    }
    cursor.take(cursor.rest.len() - ahead.rest.len())
}

/// The count in `x*[..]`.
pub fn bounds(group: &Group) -> Result<Bounds, Diagnostic> {
    let trees = match Vec::from_iter(group.stream()).as_slice() {
        [TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => Vec::from_iter(fragment.stream()),
        trees => trees.to_vec(),
    };
    let mut cursor = Cursor::new(&trees, group.span());
    let is_text = cursor.literal().is_some_and(|literal| literal.to_string().ends_with(['"', '\'']));
    if is_text && (!cursor.ahead(1).is(".") || cursor.ahead(1).is("..")) {
        return Err(notations::square_brackets(group));
    }
    if cursor.is_empty() || take_expression(&mut { cursor }).rest.len() < trees.len() {
        return Err(Diagnostic::new(group.span(), "expected one number or range").help(COUNTS));
    }
    let start = cursor.take_until(|here| here.is(".."));
    let min = if start.is_empty() { Bound::Literal(0) } else { bound(start)? };
    let max = if cursor.eat("..=") {
        Max::Inclusive(bound(cursor)?)
    } else if !cursor.eat("..") {
        Max::Same
    } else if cursor.is_empty() {
        Max::Unbounded
    } else {
        Max::Exclusive(bound(cursor)?)
    };
    let is_empty = match (min.literal().unwrap_or(0), &max) {
        (min, Max::Inclusive(Bound::Literal(max))) => *max < min,
        (min, Max::Exclusive(Bound::Literal(max))) => *max <= min,
        _ => false,
    };
    if is_empty {
        let error = Diagnostic::new(group.span(), "no count is in this range");
        return Err(error.help("write the smaller number first, and `..=` to include the larger, as in `x*[2..=4]`"));
    }
    Ok(Bounds { min, max })
}

fn bound(written: Cursor<'_>) -> Result<Bound, Diagnostic> {
    let not_a_count = || Diagnostic::new(written.whole_place(), "expected a `usize`").help(COUNTS);
    if written.is_empty() || written.is("-") || written.is(".") {
        return Err(not_a_count());
    }
    let trees = flatten(written.to_stream());
    let [TokenTree::Literal(literal)] = trees.as_slice() else {
        return Ok(Bound::Expression(Code::expression(written)));
    };
    match literals::read(literal) {
        Some(syn::Lit::Int(number)) if matches!(number.suffix(), "" | "usize") => {
            number.base10_parse().map(Bound::Literal).map_err(|_| not_a_count())
        }
        _ => Err(not_a_count()),
    }
}

impl Bound {
    pub fn literal(&self) -> Option<usize> {
        if let Bound::Literal(number) = self { Some(*number) } else { None }
    }
}

impl Bounds {
    /// The length of the array that `x*[4]` gives. Any other count gives a `Vec`.
    pub fn array_length(&self) -> Option<usize> {
        self.min.literal().filter(|_| matches!(self.max, Max::Same))
    }

    /// The greatest number of rounds, if the grammar shows it.
    pub fn most(&self) -> Option<usize> {
        match &self.max {
            Max::Same => self.min.literal(),
            Max::Inclusive(max) => max.literal(),
            Max::Exclusive(max) => max.literal().map(|max| max - 1),
            Max::Unbounded => None,
        }
    }

    /// Whether the number of rounds is known before the first, so that the input has no say in it.
    pub fn is_exact(&self) -> bool {
        matches!(self.max, Max::Same) || self.most().is_some_and(|most| most == self.min.literal().unwrap_or(0))
    }

    pub fn expressions(&self) -> Vec<&Code> {
        let mut expressions = Vec::new();
        if let Bound::Expression(min) = &self.min {
            expressions.push(min);
        }
        if let Max::Inclusive(Bound::Expression(max)) | Max::Exclusive(Bound::Expression(max)) = &self.max {
            expressions.push(max);
        }
        expressions
    }
}
