//! What generated entry functions and actions are made of.

use super::{Failed, Limits, Report, TokenSource};
use crate::{Parser, TokenParser};

/// Runs an entry rule, and gives its value. The report has the end of its last token, or the error.
pub type TextEntry<I, T, E, A> = fn(I, A, &mut Report<E>) -> Result<T, Failed>;

/// Like [`TextEntry`], for the user's own lexer.
pub type TokenEntry<K, T, E, A> = fn(TokenSource<'_, K>, A, &mut Report<E>) -> Result<T, Failed>;

#[inline]
pub fn parser<I, T, E, A>(arguments: A, entry: TextEntry<I, T, E, A>) -> Parser<I, T, E, A> {
    Parser { entry, arguments, limits: Limits::DEFAULT, start: 0, end: None }
}

#[inline]
pub fn token_parser<K, T, E, A>(arguments: A, entry: TokenEntry<K, T, E, A>) -> TokenParser<K, T, E, A> {
    TokenParser { entry, arguments, limits: Limits::DEFAULT }
}

/// An argument of a grammar or rule, of which each block gets a copy.
#[diagnostic::on_unimplemented(
    message = "an argument must be `Copy` or a `&mut`, and `{Self}` is neither",
    label = "each block gets a copy of this",
    note = "take it by reference, as `&{Self}` or `&mut {Self}`"
)]
pub trait Argument: Sized {
    fn copy(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Copy> Argument for T {
    #[inline(always)]
    fn copy(&self) -> Self {
        *self
    }
}

/// Runs a block that may fail. As a closure, it is what `?` and `return` leave.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn action<T, E>(block: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    block()
}

/// Stands for any value in code that is never run, such as the stubs of a grammar that has a compile error.
pub fn unfinished<T>() -> T {
    unreachable!("a grammar with an error does not compile")
}

/// Stands for the value of a block in the stubs.
pub fn unfinished_action<T, E>(_block: impl FnOnce() -> Result<T, E>) -> T {
    unfinished()
}

/// Stands for the value of an `embed!` in the stubs.
pub fn unfinished_parse<I, T, E, A>(_parser: Parser<I, T, E, A>) -> T {
    unfinished()
}

/// Stands for the value of a repetition in the stubs.
#[cfg(feature = "alloc")]
pub fn unfinished_list<T>(_item: T) -> alloc::vec::Vec<T> {
    unfinished()
}

/// Without `alloc` there is no `Vec`, but the stubs must add no error of their own.
#[cfg(not(feature = "alloc"))]
pub fn unfinished_list<T>(_item: T) -> &'static [T] {
    unfinished()
}
