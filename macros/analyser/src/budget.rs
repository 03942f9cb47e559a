//! A bound on the work of a search, so that the macro always ends soon.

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
        Self { left: steps }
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
