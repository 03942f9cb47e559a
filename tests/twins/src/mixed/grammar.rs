//! A grammar as it is written.

use std::collections::BTreeMap;

use super::{END, TokenSet};
use crate::grammar::Token;

/// Its first rule is `pub`.
#[derive(Clone)]
pub struct Grammar {
    pub tokens: Vec<Token>,
    /// The token that is converted to a `u8`, which can fail.
    pub number: Option<usize>,
    pub rules: Vec<Rule>,
    pub guards: BTreeMap<Site, Guard>,
}

/// Tells one alternative or repetition from all others in its grammar.
pub type Site = usize;

#[derive(Clone, Default)]
pub struct Rule {
    pub no_skip: bool,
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
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

#[derive(Clone)]
pub enum Item {
    Token(usize),
    Rule(usize),
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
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
}

/// With neither a peek nor a condition, it is `prefer`.
#[derive(Clone, Default, PartialEq)]
pub struct Guard {
    pub peek: Vec<TokenSet>,
    pub when: Option<Condition>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Condition {
    Always,
    Never,
    RestIsEven,
    NextIsShort,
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
        let name = |token: usize| if token == END { "$".to_owned() } else { self.tokens[token].name(token) };
        let mut names = Vec::from_iter(tokens.iter().map(name));
        names.sort();
        names
    }

    /// Whether an alternative with a block binds `item`. It binds all but literals.
    pub fn binds(&self, item: &Item) -> bool {
        !matches!(item, Item::Token(token) if self.tokens[*token].is_literal())
    }

    /// Whether `alternative` needs no block, since its one value is that of a rule with a type.
    pub fn passes_value_on(&self, alternative: &Alternative) -> bool {
        let bound = Vec::from_iter(alternative.items.iter().filter(|item| self.binds(item)));
        alternative.operator.is_none() && matches!(bound[..], [Item::Rule(rule)] if self.rules[*rule].is_typed)
    }
}

impl Fixity {
    pub fn has_left_operand(self) -> bool {
        self != Self::Prefix
    }

    pub fn has_right_operand(self) -> bool {
        self != Self::Postfix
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
        }
    }

    pub fn holds(self, next: &str, rest: &str) -> bool {
        match self {
            Self::Always => true,
            Self::Never => false,
            Self::RestIsEven => rest.len().is_multiple_of(2),
            Self::NextIsShort => next.len() < 2,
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
