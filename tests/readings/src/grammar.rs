//! A scannerless grammar, as plain data.

pub use descant_twins::mixed::grammar::{Fixity, Operator};
use descant_twins::pattern::Pattern;

pub type TokenId = usize;
pub type RuleId = usize;
pub type SkipId = usize;

#[derive(Clone)]
pub struct Grammar {
    pub is_bytes: bool,
    pub has_tree: bool,
    pub tokens: Vec<Token>,
    pub skips: Vec<Token>,
    /// The header's list of skips.
    pub skip_list: Option<Vec<SkipId>>,
    pub rules: Vec<Rule>,
    /// The value of the header's argument `n`, which the macro cannot see.
    pub argument: usize,
}

#[derive(Clone)]
pub struct Token {
    pub spelling: Spelling,
    pub priority: u8,
    /// Some short texts that it matches.
    pub samples: Vec<&'static str>,
}

#[derive(Clone, PartialEq)]
pub enum Spelling {
    Literal(&'static str),
    AnyCase(&'static str),
    Pattern(Pattern),
}

#[derive(Clone)]
pub struct Rule {
    pub is_entry: bool,
    /// A rule without a type has no bindings and no blocks.
    pub has_type: bool,
    pub no_skip: bool,
    pub skip_list: Option<Vec<SkipId>>,
    pub recovers: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub struct Alternative {
    pub guard: Option<Guard>,
    pub operator: Option<Operator>,
    /// For an operator, those between its first and last operand.
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub enum Guard {
    Prefer,
    When(bool),
    Peek(Vec<TokenId>),
    Unless(Vec<TokenId>),
}

#[derive(Clone)]
pub enum Item {
    /// `mention` counts the tokens that are written before this one in the rules.
    Token {
        token: TokenId,
        mention: usize,
    },
    Call(RuleId),
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    Take(usize),
}

#[derive(Clone)]
pub struct Repeat {
    pub guard: Option<Guard>,
    pub item: Item,
    pub count: Count,
    pub separator: Option<Separator>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Optional,
    Any,
    AtLeastOne,
    Between(usize, usize),
    /// `*[n]`
    Argument,
    /// `*[..=n]`
    UpToArgument,
}

#[derive(Clone)]
pub struct Separator {
    pub item: Item,
    pub may_trail: bool,
}

impl Grammar {
    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        (0..self.rules.len()).filter(|&rule| self.rules[rule].is_entry)
    }

    /// The least and the greatest number of rounds.
    pub fn bounds(&self, count: Count) -> (usize, usize) {
        match count {
            Count::Optional => (0, 1),
            Count::Any => (0, usize::MAX),
            Count::AtLeastOne => (1, usize::MAX),
            Count::Between(least, most) => (least, most),
            Count::Argument => (self.argument, self.argument),
            Count::UpToArgument => (0, self.argument),
        }
    }

    /// Whether it has a `peek`, an `unless` or a `when`. The proof is for grammars without them.
    pub fn has_conditions(&self) -> bool {
        let source = self.to_string();
        ["#[peek", "#[unless", "#[when"].iter().any(|guard| source.contains(guard))
    }

    pub fn has_nonassoc(&self) -> bool {
        let mut operators = self.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| it.operator);
        operators.any(|operator| operator.fixity == Fixity::Nonassoc)
    }

    pub fn has_computed_count(&self) -> bool {
        self.to_string().contains("n]")
    }
}

impl Token {
    /// The length of its longest match at the start of `text`.
    pub fn longest(&self, text: &[u8]) -> Option<usize> {
        match &self.spelling {
            Spelling::Literal(it) => text.starts_with(it.as_bytes()).then_some(it.len()),
            Spelling::AnyCase(it) => text.get(..it.len())?.eq_ignore_ascii_case(it.as_bytes()).then_some(it.len()),
            Spelling::Pattern(pattern) => pattern.longest(text),
        }
    }

    /// A keyword is a literal that ends in two cased letters.
    pub fn is_keyword(&self) -> bool {
        let (Spelling::Literal(text) | Spelling::AnyCase(text)) = self.spelling else { return false };
        text.chars().rev().take_while(|&it| is_cased(it)).count() >= 2
    }
}

pub fn is_cased(character: char) -> bool {
    character.is_lowercase() || character.is_uppercase()
}

impl Alternative {
    pub fn has_left_operand(&self) -> bool {
        self.operator.is_some_and(|it| it.fixity.has_left_operand())
    }

    pub fn has_right_operand(&self) -> bool {
        self.operator.is_some_and(|it| it.fixity.has_right_operand())
    }
}
