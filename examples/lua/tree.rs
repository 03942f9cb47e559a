//! The syntax tree. Names, operators and most strings borrow from the source.
//!
//! A chain such as `a + b + c` or `a.b.c` is a list here, and not a node inside a node. So the tree is only as deep as
//! the parser's own recursion, which is limited, and no input makes walking or dropping it overflow the stack.

use std::borrow::Cow;

pub type Name<'a> = &'a str;

/// As it is written: `+`, `..`, `not`.
pub type Operator<'a> = &'a str;

/// A string's value, which need not be UTF-8.
pub type Bytes<'a> = Cow<'a, [u8]>;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub stats: Vec<Stat<'a>>,
    pub returns: Option<Vec<Exp<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Stat<'a> {
    Empty,
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Exp<'a>, Block<'a>),
    Repeat(Block<'a>, Exp<'a>),
    /// The `if` and each `elseif`, then the `else`.
    If(Vec<(Exp<'a>, Block<'a>)>, Option<Block<'a>>),
    For(Box<Range<'a>>, Block<'a>),
    Function(FuncName<'a>, Function<'a>),
    LocalFunction(Name<'a>, Function<'a>),
    /// Each name comes with its attribute, such as `const`.
    Local(Vec<(Name<'a>, Option<Name<'a>>)>, Option<Vec<Exp<'a>>>),
    Assignment(Vec<PrefixExp<'a>>, Vec<Exp<'a>>),
    Call(PrefixExp<'a>),
    /// Stands for a statement with a syntax error.
    Broken,
}

/// What a `for` loop runs over.
#[derive(Debug, PartialEq)]
pub enum Range<'a> {
    Numeric { name: Name<'a>, start: Exp<'a>, limit: Exp<'a>, step: Option<Exp<'a>> },
    Generic { names: Vec<Name<'a>>, values: Vec<Exp<'a>> },
}

#[derive(Debug, PartialEq)]
pub struct FuncName<'a> {
    pub path: Vec<Name<'a>>,
    pub method: Option<Name<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub params: Params<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Params<'a> {
    pub names: Vec<Name<'a>>,
    pub is_vararg: bool,
}

#[derive(Debug, PartialEq)]
pub enum Exp<'a> {
    Nil,
    Boolean(bool),
    Vararg,
    Numeral(Numeral),
    String(Bytes<'a>),
    Table(Vec<Field<'a>>),
    Function(Box<Function<'a>>),
    Prefix(PrefixExp<'a>),
    Unary(Operator<'a>, Box<Exp<'a>>),
    /// A first operand, and the operations to apply to it from left to right: `a * b + c * d` is `a`, `* b`, `+ (c * d)`.
    Binary(Box<Exp<'a>>, Vec<(Operator<'a>, Exp<'a>)>),
    /// Stands for an expression with a syntax error.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeral {
    Integer(i64),
    Float(f64),
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(Name<'a>, Exp<'a>),
    Positional(Exp<'a>),
}

/// A variable, a call or an expression in parentheses.
#[derive(Debug, PartialEq)]
pub struct PrefixExp<'a> {
    pub head: Head<'a>,
    pub suffixes: Vec<Suffix<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Head<'a> {
    Name(Name<'a>),
    Parenthesized(Box<Exp<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Suffix<'a> {
    Field(Name<'a>),
    Index(Exp<'a>),
    Method(Name<'a>, Vec<Exp<'a>>),
    Call(Vec<Exp<'a>>),
}

impl<'a> Stat<'a> {
    /// `rest` holds the other targets and the values, if there is a `=`.
    pub fn call_or_assignment(
        first: PrefixExp<'a>,
        rest: Option<(Vec<PrefixExp<'a>>, Vec<Exp<'a>>)>,
    ) -> Result<Self, &'static str> {
        let Some((mut targets, values)) = rest else {
            return if first.is_call() {
                Ok(Stat::Call(first))
            } else {
                Err("this is neither a call nor an assignment")
            };
        };
        targets.insert(0, first);
        if targets.iter().all(PrefixExp::is_variable) {
            Ok(Stat::Assignment(targets, values))
        } else {
            Err("only a name, a field or an index can be assigned to")
        }
    }
}

impl<'a> Exp<'a> {
    /// `self operator right`. If `self` is a chain already, it grows longer instead of deeper.
    pub fn binary(self, operator: Operator<'a>, right: Self) -> Self {
        let (first, mut operations) = match self {
            Exp::Binary(first, operations) => (first, operations),
            operand => (Box::new(operand), Vec::new()),
        };
        operations.push((operator, right));
        Exp::Binary(first, operations)
    }
}

impl PrefixExp<'_> {
    fn is_call(&self) -> bool {
        matches!(self.suffixes.last(), Some(Suffix::Call(_) | Suffix::Method(..)))
    }

    fn is_variable(&self) -> bool {
        if self.suffixes.is_empty() { matches!(self.head, Head::Name(_)) } else { !self.is_call() }
    }
}
