//! Patterns that match the same text, with nothing to say which wins.

use descant_analyser::analysis::Decision;
use descant_analyser::lexer::Tie;
use descant_frontend::resolve::{TokenKind, TokenSet};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::support::words;

use super::fixes::{self, Fix};
use super::subject::shown;
use super::trial::{Edit, Fault, Goal, Start, Trials};
use super::written::Uses;
use super::{MAX_EXPLAINED, Subject};

/// How many characters of a tie are shown, and how many ties of one token.
const MAX_SHOWN: usize = 60;
const MAX_NOTED: usize = 6;
/// How many decisions get a `peek` in one suggestion, and are searched for an ambiguity.
const MAX_DECISIONS: usize = 4;

/// One error for each token that ties with others.
pub fn report<'a>(
    subject: Subject<'a>,
    decisions: &[Uses<'a>],
    trials: &mut Trials<'a>,
    diagnostics: &mut Diagnostics,
) {
    let Some(lexer) = subject.lexer else { return };
    let mut counts = subject.grammar.tokens.map(|_| 0);
    for tie in &lexer.ties {
        counts[tie.tokens[0]] += 1;
        counts[tie.tokens[1]] += 1;
    }
    // The token with more ties is the wider one, so the error stands there.
    let blamed = |tie: &Tie| tie.tokens[usize::from(counts[tie.tokens[1]] >= counts[tie.tokens[0]])];
    let mut reported = TokenSet::EMPTY;
    for token in lexer.ties.iter().map(blamed) {
        if !reported.insert(token) {
            continue;
        }
        let (mut others, mut goal, mut notes, mut example) = (TokenSet::EMPTY, Goal::default(), Vec::new(), None);
        for tie in &lexer.ties {
            if blamed(tie) == token {
                let other = tie.tokens[usize::from(tie.tokens[0] == token)];
                let text = words::shorten(&shown(&tie.text, subject.grammar), MAX_SHOWN);
                let line = subject.grammar.tokens[other].place.line_remark();
                notes.push(format!("{} and {}{line} both match `{text}`", subject.token(token), subject.token(other)));
                others.insert(other);
                goal.cures.push(Fault::tie(tie.tokens, subject.grammar));
                example.get_or_insert(text);
            }
        }
        notes.truncate(MAX_NOTED);
        let headline = format!("{} can match the same text as {}", subject.token(token), subject.all_of(&others));
        let mut error = Diagnostic::new(subject.grammar.tokens[token].place, headline).notes(notes);
        if reported.len() <= MAX_EXPLAINED {
            let ties = Ties { subject, decisions, goal, example: example.unwrap_or_default() };
            error = error.help(ties.help(&TokenSet::of(token), &others, trials));
        }
        diagnostics.error(error);
    }
}

/// The ties of one token.
struct Ties<'d, 'a> {
    subject: Subject<'a>,
    decisions: &'d [Uses<'a>],
    goal: Goal,
    /// A text on which it ties.
    example: String,
}

/// A decision in which one side of a tie leads into `branch`, and the other into the `others`.
struct Fork<'a> {
    decision: &'a Decision<'a>,
    branch: usize,
    others: Vec<usize>,
}

impl<'a> Ties<'_, 'a> {
    fn help(&self, ours: &TokenSet, theirs: &TokenSet, trials: &mut Trials<'a>) -> String {
        for side in [ours, theirs, &ours.union(theirs)] {
            let Fix { help, edits, .. } = self.contextual(side);
            if !edits.is_empty() && trials.works(&edits, &self.goal) {
                return format!("{help}: a contextual token is tried only where a rule expects it");
            }
        }
        for cure in [Self::peek, Self::priority] {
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

    /// Marks those of `tokens` that are global.
    fn contextual(&self, tokens: &TokenSet) -> Fix {
        let (mut global, mut edits) = (TokenSet::EMPTY, Vec::new());
        for token in tokens.iter() {
            if self.subject.grammar.tokens[token].kind == TokenKind::Global {
                global.insert(token);
                edits.push(Edit::Contextual(token, None));
            }
        }
        Fix::new(format!("mark {} `#[contextual]`", self.subject.all_of(&global)), edits)
    }

    /// The `guarded` tokens are tried first, and give the text back where their `peek` is false.
    fn peek(&self, guarded: &TokenSet, others: &TokenSet, trials: &mut Trials<'a>) -> Option<String> {
        let (subject, mut texts) = (self.subject, Vec::new());
        let (forks, mut fix) = (self.forks(guarded, others), self.contextual(guarded));
        let marks = if fix.edits.is_empty() { String::new() } else { format!("{}, and ", fix.help) };
        if forks.is_empty() || forks.len() > MAX_DECISIONS {
            return None;
        }
        for Fork { decision, branch, others } in forks {
            if decision.branches[branch].guard.is_none() {
                let peek = fixes::telling_peek(subject, decision, branch, &others, None, trials)?;
                let (text, edit) = fixes::guarded(subject, decision, branch, &peek)?;
                texts.push(text);
                fix.edits.push(edit);
            }
        }
        let (texts, others) = (texts.join(" and "), subject.any_of(others));
        fix.help = format!("{marks}write {texts}: where the guard is false, the text is read as {others}");
        Some(fix).filter(|_| !texts.is_empty())?.tried(&self.goal, trials)
    }

    /// For a grammar that is ambiguous, if the `losers` still have texts of their own.
    fn priority(&self, winners: &TokenSet, losers: &TokenSet, trials: &mut Trials<'a>) -> Option<String> {
        let (subject, mut edits) = (self.subject, Vec::new());
        let tokens = &subject.grammar.tokens;
        let old = tokens[winners.first()?].declaration.map_or(0, |declaration| declaration.priority);
        let priority = old.checked_add(1).filter(|_| self.is_ambiguous(winners, losers, trials))?;
        let (mut changes, mut declared) = (Vec::new(), [TokenSet::EMPTY, TokenSet::EMPTY]);
        for token in winners.iter() {
            edits.push(Edit::Contextual(token, Some(priority)));
            if tokens[token].declaration.is_some() {
                declared[usize::from(tokens[token].kind == TokenKind::Contextual)].insert(token);
            } else {
                let text = format!("#[contextual] #[priority({priority})] token NAME = {};", tokens[token].name);
                changes.push(format!("declare {}, and use that name", fixes::suggested(&text)));
            }
        }
        for (tokens, contextual) in declared.iter().zip(["#[contextual] ", ""]) {
            if !tokens.is_empty() {
                changes.push(format!("mark {} `{contextual}#[priority({priority})]`", subject.all_of(tokens)));
            }
        }
        let kills_nothing = |edited: Subject<'_>| {
            let is_winner = |name: &String| winners.iter().any(|winner| tokens[winner].name == *name);
            let Some(lexer) = edited.lexer else { return false };
            edited.analysis.contexts.companions.iter().all(|(&token, companions)| {
                !is_winner(&edited.grammar.tokens[token].name)
                    || companions.iter().all(|other| !lexer.kills(token, other, edited.grammar))
            })
        };
        trials.outcome_if(&edits, &self.goal, &kills_nothing)?;
        let (example, winners) = (&self.example, subject.any_of(winners));
        Some(format!(
            "{}, so that a text such as `{example}` is read as {winners} where both can stand",
            changes.join(", and ")
        ))
    }

    /// Whether an input with one of the `losers` was found that is also sound with one of the `winners` in its place.
    fn is_ambiguous(&self, winners: &TokenSet, losers: &TokenSet, trials: &mut Trials<'a>) -> bool {
        for Fork { decision, branch, .. } in self.forks(losers, winners).into_iter().take(MAX_DECISIONS) {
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

    fn forks(&self, ours: &TokenSet, theirs: &TokenSet) -> Vec<Fork<'a>> {
        let mut forks = Vec::new();
        for uses in self.decisions {
            let known = forks.len();
            for &decision in uses {
                for (branch, others) in decision.forks(ours, theirs) {
                    if forks[known..].iter().all(|fork: &Fork<'_>| fork.branch != branch) {
                        forks.push(Fork { decision, branch, others });
                    }
                }
            }
        }
        forks
    }
}
