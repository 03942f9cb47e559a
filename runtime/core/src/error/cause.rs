//! The default error type of actions.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::error::Error;
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// The error of a failed action, unless the grammar names its own type with `#[error(E)]`.
///
/// `?` in an action converts any `Error + Send + Sync + 'static` into it, and with the `alloc` feature also `&str`,
/// `String` and boxed errors. Without `alloc` the content is dropped.
///
/// ```
/// descant::grammar! {
///     parser Byte;
///     token N: u8 = r"[0-9]+";
///     pub byte: u8 = N;
/// }
///
/// let error = Byte::byte().parse("256").unwrap_err();
/// let cause = error.action_error().unwrap();
/// assert!(cause.downcast_ref::<std::num::ParseIntError>().is_some());
/// ```
#[non_exhaustive]
pub struct Cause {
    #[cfg(feature = "alloc")]
    error: Box<dyn Error + Send + Sync>,
}

impl Cause {
    /// The action's error, if it has the type `T`.
    #[must_use]
    pub fn downcast_ref<T: Error + 'static>(&self) -> Option<&T> {
        self.as_error()?.downcast_ref()
    }

    pub(super) fn as_error(&self) -> Option<&(dyn Error + 'static)> {
        #[cfg(feature = "alloc")]
        return Some(&*self.error);
        #[cfg(not(feature = "alloc"))]
        return None;
    }
}

#[cfg(feature = "alloc")]
impl<E: Into<Box<dyn Error + Send + Sync>>> From<E> for Cause {
    fn from(error: E) -> Self {
        Self { error: error.into() }
    }
}

#[cfg(not(feature = "alloc"))]
impl<E: Error + Send + Sync + 'static> From<E> for Cause {
    fn from(_: E) -> Self {
        Self {}
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_error() {
            Some(error) => fmt::Display::fmt(error, f),
            None => f.write_str("invalid value"),
        }
    }
}

impl fmt::Debug for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

// The box would take these away, and a feature may only add.
impl UnwindSafe for Cause {}
impl RefUnwindSafe for Cause {}
