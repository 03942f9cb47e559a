//! A Micro program as the parser leaves it.

use descant::Span;

#[derive(Debug)]
pub enum Statement<'input> {
    Assign(&'input str, Expression<'input>),
    Read(Vec<(&'input str, Span)>),
    Write(Vec<Expression<'input>>),
    /// Stands for a statement with a syntax error.
    Broken,
}

/// `first + a - b ...`, kept as a list.
///
/// As nested pairs, a million terms would be a million levels deep, and overflow the stack when they are evaluated or
/// dropped. This way only parentheses nest, and the parser limits those.
#[derive(Debug)]
pub struct Expression<'input> {
    pub first: Primary<'input>,
    pub rest: Vec<Term<'input>>,
}

#[derive(Debug)]
pub struct Term<'input> {
    pub operator: Operator,
    pub operand: Primary<'input>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Subtract,
}

#[derive(Debug)]
pub enum Primary<'input> {
    Integer(i64),
    Variable(&'input str, Span),
    Parenthesized(Box<Expression<'input>>),
}
