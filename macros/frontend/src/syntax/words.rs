//! The items of the form `name!(...)`.

use proc_macro2::Group;

use super::cursor::Cursor;
use super::{Code, brackets};
use crate::support::diagnostic::{Diagnostic, Place};

#[derive(Clone, Copy)]
pub enum Word {
    Take,
    Embed,
    Spanned,
    Skipped,
}

impl Word {
    const ALL: [(&str, Self); 4] =
        [("take", Self::Take), ("embed", Self::Embed), ("spanned", Self::Spanned), ("skipped", Self::Skipped)];

    /// Moves past a word and its `!`.
    pub fn eat(cursor: &mut Cursor<'_>) -> Option<Self> {
        let (_, word) = Self::ALL.into_iter().find(|(name, _)| cursor.is_word(name) && cursor.ahead(1).is("!"))?;
        cursor.take(2);
        Some(word)
    }

    pub fn malformed(self, place: Place) -> Diagnostic {
        let (headline, help) = match self {
            Self::Take => {
                ("`take!` needs one length, in parentheses", "`take!(4)`, or `take!(n)` with a `usize` expression")
            }
            Self::Embed => ("`embed!` needs one parser, in parentheses", "`embed!(Other::rule())`"),
            Self::Spanned => ("`spanned!` needs an item, in parentheses", "`spanned!(NAME)`"),
            Self::Skipped => ("`skipped!` needs empty parentheses", "`skipped!()`"),
        };
        Diagnostic::new(place, headline).help(format!("write {help}"))
    }
}

pub fn one_expression(parentheses: &Group) -> Option<Code> {
    let mut expressions = brackets::expressions(parentheses);
    expressions.pop().filter(|_| expressions.is_empty())
}
