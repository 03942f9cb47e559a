//! Patterns that match the same text, with nothing to say which wins.

use descant_analyser::lexer::Tie;
use descant_frontend::resolve::TokenSet;
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};

use descant_frontend::support::words;

use super::cures;
use super::{MAX_EXPLAINED, Subject};
use crate::shadows;
use crate::subject::shown;
use crate::trial::{Cure, Fault, Fork, Start, Trials, forks};
use crate::written::{peekable_terms, sequence};

/// How many characters of a tie are shown, and how many ties of one token.
const MAX_SHOWN: usize = 60;
const MAX_NOTED: usize = 6;
/// How many decisions are searched for an ambiguity.
const MAX_DECISIONS: usize = 4;

/// One error for each token that ties with others.
pub fn report<'a>(subject: Subject<'a>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
    let Some(lexer) = subject.lexer else { return };
    let mut counts = subject.grammar.tokens.map(|_| 0);
    for tie in &lexer.ties {
        counts[tie.tokens[0]] += 1;
        counts[tie.tokens[1]] += 1;
    }
    // The token with more ties most likely matches too much, so the error stands on it.
    let blamed = |tie: &Tie| tie.tokens[usize::from(counts[tie.tokens[1]] >= counts[tie.tokens[0]])];
    let mut reported = TokenSet::EMPTY;
    for token in lexer.ties.iter().map(blamed) {
        if !reported.insert(token) {
            continue;
        }
        let ties = Vec::from_iter(lexer.ties.iter().filter(|tie| blamed(tie) == token));
        let other = |tie: &&Tie| tie.tokens[usize::from(tie.tokens[0] == token)];
        let text = |tie: &Tie| words::shorten(&shown(&tie.text, subject.grammar), MAX_SHOWN);
        let (name, others) = (subject.token(token), ties.iter().map(other).collect());
        let note = |tie| {
            let line = subject.grammar.tokens[other(tie)].place.line_remark();
            format!("{name} and {}{line} both match `{}`", subject.token(other(tie)), text(tie))
        };
        let headline = format!("{name} can match the same text as {}", subject.all_of(&others));
        let mut error =
            Diagnostic::new(subject.grammar.tokens[token].place, headline).notes(ties.iter().take(MAX_NOTED).map(note));
        if reported.len() <= MAX_EXPLAINED {
            let faults = ties.iter().map(|tie| Fault::tie(tie.tokens, subject.grammar)).collect();
            let ties = Ties { subject, faults, example: text(ties[0]) };
            error = error.help(ties.help(&TokenSet::of(token), &others, trials));
        }
        diagnostics.error(error);
    }
}

/// The ties of one token.
struct Ties<'a> {
    subject: Subject<'a>,
    faults: Vec<Fault>,
    /// A text on which it ties.
    example: String,
}

impl<'a> Ties<'a> {
    fn help(&self, ours: &TokenSet, theirs: &TokenSet, trials: &mut Trials<'a>) -> String {
        for side in [ours, theirs, &ours.union(theirs)] {
            let cure = Cure::mark(self.subject, side, true, None);
            if !cure.edits.is_empty() && self.works(&cure, trials, &|_| true) {
                return cure.with_effect("a contextual token is tried only where a rule expects it").help;
            }
        }
        for cure in [Self::telling_peeks, Self::priority, Self::whole_peeks] {
            if let Some(help) = cure(self, ours, theirs, trials).or_else(|| cure(self, theirs, ours, trials)) {
                return help;
            }
        }
        let verdict = if trials.is_spent() {
            "the grammar is too large to try more cures"
        } else {
            "they can stand in the same place, and no `peek` or `priority` was found that keeps the inputs of both"
        };
        format!("{verdict}; you may have to make the patterns differ, or use one token and tell them apart in a block")
    }

    /// Whether `cure` ends the ties, passes `check`, and leaves neither token hidden by the other.
    fn works(&self, cure: &Cure, trials: &mut Trials<'a>, check: &dyn Fn(Subject<'_>) -> bool) -> bool {
        let passed = trials.run(&cure.edits, &self.faults, &mut |edited, budget| {
            let is_cured_pair = |pair| self.faults.contains(&Fault::tie(pair, edited.grammar));
            (check(edited) && !shadows::hidden_pairs(edited, budget).into_iter().any(is_cured_pair)).then_some(())
        });
        passed.is_some()
    }

    /// Peeks that tell the branches of `ours` from all inputs of the other branches.
    fn telling_peeks(&self, ours: &TokenSet, theirs: &TokenSet, trials: &mut Trials<'a>) -> Option<String> {
        self.peeks(ours, theirs, trials, &|fork, trials| {
            cures::telling_peek(self.subject, fork.decision, fork.branch, &fork.others, None, trials)
        })
    }

    /// Peeks at whole branches, for inputs that fit both sides.
    fn whole_peeks(&self, ours: &TokenSet, theirs: &TokenSet, trials: &mut Trials<'a>) -> Option<String> {
        let help = self.peeks(ours, theirs, trials, &|fork, _| {
            let terms = peekable_terms(self.subject, fork.decision, fork.branch);
            (terms.len() > 1).then(|| format!("#[peek({})]", sequence(&terms)))
        })?;
        Some(help + ", and an input with both readings takes the guarded branch")
    }

    /// `ours` are tried first, and give the text back to `theirs` where their `peek` is false.
    fn peeks(
        &self,
        ours: &TokenSet,
        theirs: &TokenSet,
        trials: &mut Trials<'a>,
        peek_for: &dyn Fn(&Fork<'a>, &mut Trials<'a>) -> Option<String>,
    ) -> Option<String> {
        let guards = Cure::guards(self.subject, ours, theirs, &mut |fork| peek_for(fork, trials))?;
        let cure = Cure::mark(self.subject, ours, true, None)
            .and(guards)
            .with_effect(&format!("where the guard is false, the text is read as {}", self.subject.any_of(theirs)));
        self.works(&cure, trials, &|_| true).then_some(cure.help)
    }

    /// For a grammar that is ambiguous, if the `losers` still have texts of their own.
    fn priority(&self, winners: &TokenSet, losers: &TokenSet, trials: &mut Trials<'a>) -> Option<String> {
        let tokens = &self.subject.grammar.tokens;
        let old = self.subject.priority(winners.first()?);
        let priority = old.checked_add(1).filter(|_| self.is_ambiguous(winners, losers, trials))?;
        let cure = Cure::mark(self.subject, winners, true, Some(priority));
        let hides_nothing = |edited: Subject<'_>| {
            let (Some(lexer), legal_together) = (edited.lexer, &edited.analysis.contexts.legal_together) else {
                return false;
            };
            winners.iter().filter_map(|winner| edited.same_token(&tokens[winner])).all(|winner| {
                let loses_all = |other| lexer.ranks[winner] > lexer.ranks[other] && lexer.tokens.covers(winner, other);
                !legal_together.get(&winner).is_some_and(|others| others.iter().any(loses_all))
            })
        };
        let (example, winners) = (&self.example, self.subject.any_of(winners));
        let help =
            format!("{}, so that a text such as `{example}` is read as {winners} where both can stand", cure.help);
        self.works(&cure, trials, &hides_nothing).then_some(help)
    }

    /// Whether an input with one of the `losers` was found that is also sound with one of the `winners` in its place.
    fn is_ambiguous(&self, winners: &TokenSet, losers: &TokenSet, trials: &mut Trials<'a>) -> bool {
        for Fork { decision, branch, .. } in forks(self.subject, losers, winners).into_iter().take(MAX_DECISIONS) {
            let loser = decision.branches[branch].predict.intersection(losers).first();
            for mut sample in trials.samples(&[Start::Branch(decision, branch, loser)]) {
                for winner in winners.iter() {
                    sample.tokens[sample.start] = winner;
                    if trials.accepts(&sample) {
                        return true;
                    }
                }
            }
        }
        false
    }
}
