//! A shortest input that brings the parser to a decision.

mod lengths;
mod route;
mod samples;

use descant_analyser::analysis::{self, Decision};
use descant_frontend::resolve::{NodeId, RuleId, TokenId};
use descant_frontend::support::ids::IdVec;
use lengths::Lengths;
pub use route::Route;
use samples::Samples;

use super::Subject;

/// How many tokens of an example are shown. Those nearest to the decision matter most.
const MAX_TOKENS: usize = 24;

pub struct Examples<'a> {
    subject: Subject<'a>,
    pub lengths: Lengths<'a>,
    samples: Samples<'a>,
    callers: IdVec<RuleId, Vec<NodeId>>,
}

impl<'a> Examples<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        let callers = analysis::callers(subject.grammar, subject.sets);
        Self { subject, lengths: Lengths::new(subject), samples: Samples::new(subject), callers }
    }

    /// A shortest way from a `pub` rule to `node`, along which `follower` can come right after it.
    pub fn route(&self, node: NodeId, follower: Option<TokenId>) -> Option<Route> {
        route::shortest(self.subject, &self.lengths, &self.callers, node, follower)
    }

    /// The input that leads along `route` to `decision`, unless it is too long to count or has a `take!`.
    pub fn text(&mut self, route: &Route, decision: &Decision<'_>) -> Option<String> {
        let mut tokens = self.lengths.last_tokens(&route.stops, decision, MAX_TOKENS + 1)?;
        let is_cut = tokens.len() > MAX_TOKENS;
        tokens.drain(..usize::from(is_cut));
        Some(format!("{}{}", if is_cut { "… " } else { "" }, self.samples.text(&tokens)))
    }
}
