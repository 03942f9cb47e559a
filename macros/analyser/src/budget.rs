//! A bound on the work of a search, so that the macro always ends soon.

use std::cell::Cell;

thread_local! {
    /// What every budget is divided by. Only tests change it.
    static DIVISOR: Cell<usize> = const { Cell::new(1) };
}

/// Runs `test` with every budget divided by `divisor`, to see that no parser depends on one.
pub fn with_budgets_divided<T>(divisor: usize, test: impl FnOnce() -> T) -> T {
    let outer = DIVISOR.replace(divisor);
    let result = test();
    DIVISOR.set(outer);
    result
}

/// The steps that a search may still take. One step is about as much work as one visit to a point of the network.
#[derive(Clone, Copy)]
pub struct Budget {
    left: usize,
}

/// A search has used up its [`Budget`]. That may shorten a message or refuse a grammar, but never change a parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfBudget;

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { left: steps / DIVISOR.get() }
    }

    /// Up to `steps` of this budget, for one search among many. What it leaves goes to [`Self::take_back`].
    pub fn lend(&mut self, steps: usize) -> Self {
        let left = Self::new(steps).left.min(self.left);
        self.left -= left;
        Self { left }
    }

    pub fn take_back(&mut self, rest: Self) {
        self.left += rest.left;
    }

    pub fn left(self) -> usize {
        self.left
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfBudget> {
        let left = self.left.checked_sub(steps);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(OutOfBudget)
    }
}
