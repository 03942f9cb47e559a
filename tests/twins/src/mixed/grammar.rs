//! A grammar as it is written.

use std::collections::BTreeMap;

use super::{BYTES, DEDENT, END, INDENT, NEWLINE, TokenSet};
use crate::grammar::{Role, Token};
pub use crate::yard::Fixity;

/// What the entry rule is called with, if it has a parameter.
pub const FIRST_ARGUMENT: usize = 1;

/// Its first rule is `pub`.
#[derive(Clone, Default)]
pub struct Grammar {
    /// Whether the header has `#[contextual]`. No token is global then.
    pub is_contextual: bool,
    pub has_indentation: bool,
    pub has_tree: bool,
    /// The type of `n`, if every rule has that parameter.
    pub parameter: Option<Parameter>,
    pub lookahead: usize,
    /// The header's list.
    pub skips: Option<TokenSet>,
    pub tokens: Vec<Token>,
    /// The token that is converted to a `u8`, which can fail.
    pub number: Option<usize>,
    pub rules: Vec<Rule>,
    pub guards: BTreeMap<Site, Guard>,
    /// The grammar whose parser every `embed!` runs.
    pub inner: Option<Box<Grammar>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    Usize,
    /// It stands for 0 or 1. A peek that holds itself can remember its answers only by such a parameter.
    Bool,
}

/// Tells one alternative or repetition from all others in its grammar.
pub type Site = usize;

#[derive(Clone, Default)]
pub struct Rule {
    pub no_skip: bool,
    pub skips: Option<TokenSet>,
    pub recovers: bool,
    /// A rule with a type builds a [`Value`](super::Value). One without has no bindings and no blocks.
    pub is_typed: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub struct Alternative {
    pub site: Site,
    pub operator: Option<Operator>,
    /// Without the outer operands of an operator.
    pub items: Vec<Item>,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: usize,
    /// Whether the left and the right operand stand in `spanned!`.
    pub is_spanned: [bool; 2],
}

#[derive(Clone)]
pub enum Item {
    Token(usize),
    /// With its argument, if rules have a parameter.
    Rule(usize, Number),
    Take(Number),
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    Spanned(Box<Item>),
    Skipped,
    Embed,
}

/// An expression for an argument, a count or a length.
#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    Literal(usize),
    Parameter,
    /// The next of 0, 1 and 2 after the parameter.
    Successor,
    /// The other of 0 and 1.
    Opposite,
}

/// Neither its body nor its separator is a `Repeat`.
#[derive(Clone)]
pub struct Repeat {
    pub site: Site,
    pub body: Item,
    pub count: Count,
    pub separator: Option<Item>,
    pub may_trail: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Optional,
    Any,
    AtLeastOne,
    Exactly(Number),
    /// The least number of rounds, and the most.
    Between(usize, Option<Number>),
}

/// With none of its parts, it is `prefer`.
#[derive(Clone, Default, PartialEq)]
pub struct Guard {
    /// A peek of a row of tokens.
    pub peek: Vec<TokenSet>,
    /// A peek over rules, which has this many of the items of its branch.
    pub peeked_items: usize,
    pub unless: Option<Unless>,
    pub when: Option<Condition>,
}

/// It rules out the first `items` of its branch, followed by a `row` of tokens.
#[derive(Clone, PartialEq)]
pub struct Unless {
    pub items: usize,
    pub row: Vec<TokenSet>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Condition {
    Always,
    Never,
    RestIsEven,
    NextIsShort,
    NothingIsSkipped,
    ArgumentIsOne,
}

/// What a `when` can see.
pub struct Sight<'a> {
    pub skipped: &'a str,
    pub next: &'a str,
    pub rest: &'a str,
    pub argument: usize,
}

/// What the block of an alternative puts in its node, after the values of the items.
pub enum Extra {
    Nothing,
    Span,
    Text,
}

impl Grammar {
    /// The names in `expected()`, in alphabetical order.
    pub fn names(&self, tokens: TokenSet) -> Vec<String> {
        let mut names = Vec::from_iter((tokens - TokenSet::of(BYTES)).iter().map(|token| self.name(token)));
        names.sort();
        names
    }

    pub fn name(&self, token: usize) -> String {
        match token {
            END => "$".to_owned(),
            NEWLINE => "NEWLINE".to_owned(),
            INDENT => "INDENT".to_owned(),
            DEDENT => "DEDENT".to_owned(),
            _ => self.tokens[token].name(token),
        }
    }

    /// `None` for those that have no spelling, such as the end of input.
    pub fn token(&self, token: usize) -> Option<&Token> {
        self.tokens.get(token)
    }

    pub fn is_contextual_token(&self, token: usize) -> bool {
        self.token(token).is_some_and(Token::is_contextual)
    }

    pub fn all_skips(&self) -> TokenSet {
        (0..self.tokens.len()).filter(|&token| self.tokens[token].role == Role::Skip).collect()
    }

    /// Whether a guard uses `rest!()`, so that no text at the end is without effect.
    pub fn sees_the_rest(&self) -> bool {
        self.guards.values().any(|guard| guard.when == Some(Condition::RestIsEven))
            || self.inner.as_deref().is_some_and(Self::sees_the_rest)
    }

    /// Whether an alternative with a block binds `item`. It binds all but tokens without a value.
    pub fn binds(&self, item: &Item) -> bool {
        !matches!(item, Item::Token(token) if self.token(*token).is_none_or(Token::is_literal))
    }

    /// Whether `alternative` needs no block, since its one value is that of a rule with a type.
    pub fn passes_value_on(&self, alternative: &Alternative) -> bool {
        let bound = Vec::from_iter(alternative.items.iter().filter(|item| self.binds(item)));
        alternative.operator.is_none() && matches!(bound[..], [Item::Rule(rule, _)] if self.rules[*rule].is_typed)
    }
}

impl Operator {
    pub fn new(fixity: Fixity, level: usize) -> Self {
        Self { fixity, level, is_spanned: [false; 2] }
    }
}

impl Number {
    pub fn value(self, argument: usize) -> usize {
        match self {
            Self::Literal(value) => value,
            Self::Parameter => argument,
            Self::Successor => (argument + 1) % 3,
            Self::Opposite => 1 - argument,
        }
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Self::Literal(_))
    }
}

impl Count {
    /// The least and the most rounds, if they are written in brackets.
    pub fn bounds(self) -> Option<(Number, Option<Number>)> {
        match self {
            Self::Exactly(number) => Some((number, Some(number))),
            Self::Between(least, most) => Some((Number::Literal(least), most)),
            Self::Optional | Self::Any | Self::AtLeastOne => None,
        }
    }

    /// Whether the choices around it must reckon with no round at all.
    pub fn may_be_zero(self) -> bool {
        self != Self::AtLeastOne && !matches!(self.bounds(), Some((Number::Literal(1..), _)))
    }
}

impl Guard {
    pub fn is_prefer(&self) -> bool {
        *self == Self::default()
    }
}

impl Condition {
    pub fn source(self) -> &'static str {
        match self {
            Self::Always => "true",
            Self::Never => "false",
            Self::RestIsEven => "rest!().len().is_multiple_of(2)",
            Self::NextIsShort => "next!().len() < 2",
            Self::NothingIsSkipped => "skipped!().is_empty()",
            Self::ArgumentIsOne => "n as u8 == 1",
        }
    }

    pub fn holds(self, sight: &Sight<'_>) -> bool {
        match self {
            Self::Always => true,
            Self::Never => false,
            Self::RestIsEven => sight.rest.len().is_multiple_of(2),
            Self::NextIsShort => sight.next.len() < 2,
            Self::NothingIsSkipped => sight.skipped.is_empty(),
            Self::ArgumentIsOne => sight.argument == 1,
        }
    }
}

impl Extra {
    pub fn of(site: Site) -> Self {
        match site % 3 {
            0 => Self::Nothing,
            1 => Self::Span,
            _ => Self::Text,
        }
    }
}
