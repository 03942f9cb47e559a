//! The items of the form `name!(...)`.

use proc_macro2::{Delimiter, Group};

use super::cursor::Cursor;
use super::{Code, brackets};
use crate::support::diagnostic::{Diagnostic, Place};
use crate::support::words;

#[derive(Clone, Copy)]
pub enum MacroItem {
    Take,
    Embed,
    Spanned,
    Skipped,
}

impl MacroItem {
    const ALL: [(&str, Self); 4] =
        [("take", Self::Take), ("embed", Self::Embed), ("spanned", Self::Spanned), ("skipped", Self::Skipped)];

    /// Moves past the name and its `!`.
    pub fn eat(cursor: &mut Cursor<'_>) -> Option<Self> {
        let (_, item) = Self::ALL.into_iter().find(|(name, _)| cursor.is_word(name) && cursor.ahead(1).is("!"))?;
        cursor.take(2);
        Some(item)
    }

    /// Recognises `name!(...)` with any other name, and moves past it.
    pub fn unknown(cursor: &mut Cursor<'_>) -> Option<Diagnostic> {
        let name = cursor.ident().filter(|_| cursor.ahead(1).is("!"))?;
        let inside = cursor.ahead(2).group(Delimiter::Parenthesis)?;
        let known = words::list(Self::ALL.iter().map(|(known, _)| format!("`{known}!`")), "and");
        let error = Diagnostic::new(cursor.take(3).whole_place(), format!("`{name}!(...)` is not an item"))
            .help(format!("the items of this form are {known}; any other macro goes into a block"));
        // Other tools write `a !(b)` for an `a` that no `b` follows.
        let negation = format!("if `!` means \"not followed by\", write `{name} (#[unless(...)] ())`");
        Some(if inside.stream().is_empty() { error } else { error.help(negation) })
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
