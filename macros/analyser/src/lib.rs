//! Computes a grammar's sets, decisions and token automata, and finds all that can refuse it.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

pub mod analysis;
pub mod budget;
pub mod guards;
pub mod lexer;
pub mod network;
pub mod scannerless;

use analysis::Analysis;
use descant_frontend::resolve::Grammar;
use lexer::Lexer;

/// All that is known of a grammar. Its faults are data, which the adviser puts into words.
pub struct Findings<'g> {
    /// `None` if the frontend has found an error, since the sets of broken rules would mislead.
    pub analysis: Option<Analysis<'g>>,
    pub lexer: Result<Lexer, Vec<lexer::Fault<'g>>>,
    pub guard_faults: Vec<guards::Fault>,
}

/// `is_whole` says that the frontend has found no error.
pub fn examine<'g>(grammar: &'g Grammar<'g>, is_whole: bool) -> Findings<'g> {
    let analysis = is_whole.then(|| analysis::analyse(grammar));
    let mut lexer = lexer::build(grammar);
    let mut guard_faults = Vec::new();
    if let Some(analysis) = &analysis {
        let needs_choices = analysis.defects.is_empty() && !grammar.syntax.header.sets_only;
        match &mut lexer {
            Ok(lexer) if !grammar.is_scannerless() => lexer.settle_ties(grammar, analysis),
            Ok(lexer) if needs_choices => scannerless::predict(grammar, analysis, lexer),
            _ => {}
        }
        if needs_choices {
            guard_faults = guards::faults(grammar, analysis, lexer.as_ref().ok());
        }
    }
    Findings { analysis, lexer, guard_faults }
}

impl<'g> Findings<'g> {
    /// What code is generated from, or `None` if the grammar is refused. Under `#[sets_only]`, the rules may have faults.
    pub fn accepted(&self, grammar: &Grammar<'_>) -> Option<(&Analysis<'g>, &Lexer)> {
        let (analysis, lexer) = (self.analysis.as_ref()?, self.lexer.as_ref().ok()?);
        let is_sound = analysis.defects.is_empty()
            && analysis.conflicts().next().is_none()
            && lexer.ties.is_empty()
            && !lexer.predictions.iter().flat_map(|it| &it.findings).any(scannerless::Finding::is_error)
            && !self.guard_faults.iter().any(guards::Fault::is_error);
        (is_sound || grammar.syntax.header.sets_only).then_some((analysis, lexer))
    }
}
