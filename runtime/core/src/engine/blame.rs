//! Where the error of a failed block stands: on the span of its `Message`, if it is one.
//!
//! A macro sees only the spelling of the error type, so method lookup makes the choice, as it does for
//! [`Convert`](super::Convert).

use core::marker::PhantomData;
use core::ops::Deref;

use crate::Span;
#[cfg(feature = "alloc")]
use crate::{Cause, Message};

/// Gives the span that an error names for itself.
pub(super) type OwnSpan<E> = fn(&E) -> Option<Span>;

pub struct Blame<E>(Spanless<E>);

pub struct Spanless<E>(PhantomData<fn() -> E>);

impl<E> Blame<E> {
    pub const NEW: Self = Self(Spanless(PhantomData));
}

impl<E> Deref for Blame<E> {
    type Target = Spanless<E>;

    #[inline]
    fn deref(&self) -> &Spanless<E> {
        &self.0
    }
}

impl<E> Spanless<E> {
    #[inline]
    pub fn own_span(&self) -> OwnSpan<E> {
        |_| None
    }
}

#[cfg(feature = "alloc")]
impl Blame<Message> {
    #[inline]
    pub fn own_span(&self) -> OwnSpan<Message> {
        |message| Some(message.span())
    }
}

#[cfg(feature = "alloc")]
impl Blame<Cause> {
    #[inline]
    pub fn own_span(&self) -> OwnSpan<Cause> {
        |cause| cause.downcast_ref().map(Message::span)
    }
}
