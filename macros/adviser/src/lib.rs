//! Words the faults that the analyser has found, warns of tokens that hide each other, and finds cures for both.
//!
//! | module | job |
//! | --- | --- |
//! | `explain` | the message for each fault: its reason, an example and a cure |
//! | `shadows` | the warnings about tokens that hide each other |
//! | `scannerless` | the messages of a `#[scannerless]` grammar |
//! | `trial` | makes a cure's edits in a copy of the grammar, and runs the real passes on it |
//! | `simulation` | reads a text or a row of tokens as the generated parser would |
//! | `example` | the shortest input that leads to a place |
//! | `subject`, `written` | the grammar under discussion, and its parts as the user wrote them |
//!
//! Nothing here decides whether a grammar compiles, so a search that runs out of budget only makes a message say less.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

mod example;
mod explain;
mod scannerless;
mod shadows;
mod simulation;
mod subject;
mod trial;
mod written;

use descant_analyser::Findings;
use descant_frontend::resolve::Grammar;
use descant_frontend::support::diagnostic::Diagnostics;
use subject::Subject;
use trial::Trials;

/// Adds an error for each fault that refuses the grammar, and the warnings.
pub fn advise(grammar: &Grammar<'_>, findings: &Findings<'_>, diagnostics: &mut Diagnostics) {
    match &findings.lexer {
        Ok(lexer) => diagnostics.warnings.extend(lexer.stopped_flags.iter().map(explain::stopped_flag)),
        Err(faults) => diagnostics.errors.extend(faults.iter().map(|fault| explain::pattern(fault, grammar))),
    }
    let originals = written::originals(grammar);
    let Some(subject) = Subject::new(grammar, findings, &originals) else { return };
    if !grammar.syntax.header.sets_only {
        let trials = &mut Trials::new(subject);
        explain::rules(subject, trials, diagnostics);
        if grammar.is_scannerless() {
            scannerless::report(subject, trials, diagnostics);
        } else if findings.accepted(grammar).is_some() {
            shadows::warn(subject, trials, diagnostics);
        }
    }
}
