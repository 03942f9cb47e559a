//! A shortest input that brings the parser to a decision.

mod lengths;
mod route;
mod samples;

use descant_analyser::analysis::Decision;
use descant_frontend::resolve::{NodeId, TokenId};
use lengths::Lengths;
pub use route::Route;
pub use samples::{sample, sample_avoiding, text_without};

use crate::Subject;

/// How many tokens of an example are shown. Those nearest to the decision matter most.
const MAX_TOKENS: usize = 24;

pub struct Examples<'a> {
    subject: Subject<'a>,
    pub lengths: Lengths<'a>,
}

impl<'a> Examples<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        Self::with_rounds(subject, MAX_TOKENS + 1)
    }

    /// For inputs in which no count has more rounds than `most`.
    pub fn with_rounds(subject: Subject<'a>, most: usize) -> Self {
        Self { subject, lengths: Lengths::new(subject, most) }
    }

    /// A shortest way from a `pub` rule to `node`, along which `follower` can come right after it.
    pub fn route(&self, node: NodeId, follower: Option<TokenId>) -> Option<Route> {
        route::shortest(self.subject, &self.lengths, node, follower)
    }

    /// The input that leads along `route` to `decision`, unless it is too long to count or has a `take!`.
    pub fn text(&self, route: &Route, decision: &Decision<'_>) -> Option<String> {
        let tokens = self.lengths.last_tokens(self.lengths.passed(&route.stops, Some(decision)), MAX_TOKENS + 1)?;
        let mut tokens = tokens.into_iter().map(|(gap, token)| Some((gap, token?))).collect::<Option<Vec<_>>>()?;
        let is_cut = tokens.len() > MAX_TOKENS;
        tokens.drain(..usize::from(is_cut));
        Some(format!("{}{}", if is_cut { "… " } else { "" }, samples::text(self.subject, &tokens)))
    }
}
