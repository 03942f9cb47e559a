//! A shortest input that brings the parser to a decision.

mod lengths;
mod route;
mod samples;

pub use lengths::Examples;
pub use route::Route;
pub use samples::{sample, sample_avoiding, text_without};

use descant_analyser::analysis::Decision;

use crate::Subject;

/// How many tokens of an example are shown. Those nearest to the decision matter most.
const MAX_TOKENS: usize = 24;

impl<'a> Examples<'a> {
    /// For the examples that messages show.
    pub fn new(subject: Subject<'a>) -> Self {
        Self::with_rounds(subject, MAX_TOKENS + 1)
    }

    /// The input that leads along `route` to `decision`, unless it is too long to count or has a `take!`.
    pub fn text(&self, route: &Route, decision: &Decision<'_>) -> Option<String> {
        let tokens = self.last_tokens(self.passed(&route.stops, Some(decision)), MAX_TOKENS + 1)?;
        let cut = usize::from(tokens.len() > MAX_TOKENS);
        Some(format!("{}{}", "… ".repeat(cut), samples::text(self.subject, &tokens[cut..])?))
    }
}
