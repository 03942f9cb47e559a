//! Counts the bytes that lexing reads, so that tests can hold parsing to linear time without a clock.

#[cfg(feature = "__count-steps")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(all(feature = "__count-steps", debug_assertions))]
    STEPS.set(STEPS.get() + _steps);
}

/// The steps of this thread since the last call. Release builds count none.
#[cfg(feature = "__count-steps")]
pub fn take() -> usize {
    STEPS.take()
}
