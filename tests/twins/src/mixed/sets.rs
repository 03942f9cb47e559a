//! Sets of tokens, and FIRST, FOLLOW and PREDICT of a program by the textbook's fixed point.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use super::program::{Branch, Symbol};

/// The end of input, as a token.
pub const END: usize = 63;
/// What a `take!` or an `embed!` takes. No choice depends on it.
pub const BYTES: usize = 62;
pub const NEWLINE: usize = 59;
pub const INDENT: usize = 60;
pub const DEDENT: usize = 61;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct TokenSet(u64);

impl TokenSet {
    pub fn of(token: usize) -> Self {
        Self(1 << token)
    }

    pub fn contains(self, token: usize) -> bool {
        self.0 >> token & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        let without_lowest = |&set: &u64| Some(set & set.wrapping_sub(1));
        std::iter::successors(Some(self.0), without_lowest)
            .take_while(|&set| set != 0)
            .map(|set| set.trailing_zeros() as usize)
    }
}

impl FromIterator<usize> for TokenSet {
    fn from_iter<I: IntoIterator<Item = usize>>(tokens: I) -> Self {
        tokens.into_iter().fold(Self(0), |set, token| set | Self::of(token))
    }
}

impl BitOr for TokenSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for TokenSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for TokenSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for TokenSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// One entry for each choice.
#[derive(Clone, PartialEq)]
pub struct Sets {
    nullable: Vec<bool>,
    first: Vec<TokenSet>,
    pub follow: Vec<TokenSet>,
}

impl Sets {
    pub fn of(choices: &[Vec<Branch<'_>>]) -> Self {
        let empty = vec![TokenSet::default(); choices.len()];
        let mut sets = Self { nullable: vec![false; choices.len()], first: empty.clone(), follow: empty };
        sets.follow[0] = TokenSet::of(END);
        loop {
            let before = sets.clone();
            for (choice, branches) in choices.iter().enumerate() {
                branches.iter().for_each(|branch| sets.learn(choice, &branch.symbols));
            }
            if sets == before {
                return sets;
            }
        }
    }

    fn learn(&mut self, choice: usize, symbols: &[Symbol]) {
        self.nullable[choice] |= self.is_nullable(symbols);
        self.first[choice] = self.first[choice] | self.first(symbols);
        for (index, symbol) in symbols.iter().enumerate() {
            // An operand adds nothing: levels, not sets, settle which operator may follow it.
            if let Symbol::Choice(inner) | Symbol::Call(inner, _) = *symbol {
                self.follow[inner] = self.follow[inner] | self.predict(choice, &symbols[index + 1..]);
            }
        }
    }

    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| match symbol {
            Symbol::Token(_) | Symbol::Bytes(_) | Symbol::Embed => false,
            _ => symbol.choice().is_none_or(|choice| self.nullable[choice]),
        })
    }

    pub fn first(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::default();
        for &symbol in symbols {
            if let Some(token) = symbol.token() {
                return first | TokenSet::of(token);
            }
            if let Some(choice) = symbol.choice() {
                first |= self.first[choice];
                if !self.nullable[choice] {
                    break;
                }
            }
        }
        first
    }

    /// PREDICT of `symbols`, with which a branch of `choice` ends.
    pub fn predict(&self, choice: usize, symbols: &[Symbol]) -> TokenSet {
        if self.is_nullable(symbols) { self.first(symbols) | self.follow[choice] } else { self.first(symbols) }
    }
}
