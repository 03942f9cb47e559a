//! The errors and warnings of a `#[scannerless]` grammar, and the offer of that attribute to other grammars.
//!
//! The analyser knows the text that follows a faulty choice. `witness` puts an input in front of that, and `readings`
//! reads the whole. So a message shows a text with two readings only if both were really found.

mod cures;
mod hidden;
mod offer;
mod readings;
mod witness;

use std::cell::LazyCell;

use descant_analyser::analysis::{Decision, DecisionKind, Way};
use descant_analyser::scannerless::{Finding, FindingKind};
use descant_frontend::limits;
use descant_frontend::resolve::{NodeId, NodeKind, Taken, TokenKind};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};

use descant_frontend::support::words;
use descant_frontend::syntax::Count;
pub use offer::offer;
use witness::Witness;

use crate::Subject;
use crate::example::Examples;
use crate::explain::{MAX_EXPLAINED, misread_prefer};
use crate::subject::shown;
use crate::trial::Trials;

/// How many other branches the error of one branch tells of.
const MAX_NOTED: usize = 6;

pub fn report<'a>(subject: Subject<'a>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
    let findings = subject.choice_findings();
    let examples = LazyCell::new(|| Examples::with_rounds(subject, witness::MAX_TOKENS));
    let (mut seen, mut count) = (subject.originals.map(|_| Vec::<&Finding>::new()), 0);
    for finding in findings {
        // The choices of one list, and those of all uses of a generic rule, are one in the source.
        let seen = &mut seen[subject.originals[finding.node]];
        if seen.iter().any(|it| it.is_error() == finding.is_error() && it.branches == finding.branches) {
            continue;
        }
        seen.push(finding);
        count += 1;
        let report = Report { subject, finding, decision: finding.decision(subject.analysis) };
        match finding.kind {
            FindingKind::IdlePrefer => diagnostics.warnings.extend(report.idle_prefer(findings)),
            _ if count > MAX_EXPLAINED && finding.is_error() => diagnostics.error(report.headline(None)),
            _ if count > MAX_EXPLAINED => {}
            _ => report.explain(&examples, trials, diagnostics),
        }
    }
    if diagnostics.errors.is_empty()
        && subject.analysis.defects.is_empty()
        && !subject.grammar.syntax.header.passed.allows_shadowed
    {
        diagnostics.warnings.extend(hidden::warnings(subject, trials));
    }
}

#[derive(Clone, Copy)]
struct Report<'a> {
    subject: Subject<'a>,
    finding: &'a Finding,
    decision: &'a Decision<'a>,
}

impl<'a> Report<'a> {
    fn explain(&self, examples: &Examples<'_>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
        let witness = Witness::find(self.subject, self.finding, examples);
        let (kind, witness) = (&self.finding.kind, witness.as_ref());
        if *kind == FindingKind::LiteralLoses && witness.is_none() {
            return;
        }
        let message = self
            .headline(witness)
            .notes(self.reason(witness))
            .notes(misread_prefer(self.subject, self.finding.node))
            .help(cures::help(self, witness, trials));
        if !self.finding.is_error() {
            return diagnostics.warning(message);
        }
        diagnostics.error(message.notes(self.losing_literals(examples)));
        // A short error on the other alternative lets an editor underline that too.
        if let (FindingKind::Ambiguous, [first, second]) = (kind, self.places())
            && first != second
        {
            let headline = format!("this shares a text with {}{}", self.subject.quote(first), self.subject.line(first));
            diagnostics.error(Diagnostic::new(self.subject.grammar.nodes[second].place, headline));
        }
    }

    /// A grammar with an error gets no warnings, so the error tells of those that the same choice would get.
    fn losing_literals(&self, examples: &Examples<'_>) -> Vec<String> {
        let (subject, mut notes) = (self.subject, Vec::new());
        for finding in subject.choice_findings() {
            if finding.kind == FindingKind::LiteralLoses
                && std::ptr::eq(finding.decision(subject.analysis), self.decision)
                && notes.len() < MAX_NOTED
                && let Some(witness) = Witness::find(subject, finding, examples)
            {
                let (other, text) = (Report { finding, ..*self }, witness.quote(subject));
                notes.push(format!(
                    "{} also loses {text} to {}; if it should win, give it a `prefer` too",
                    other.name(1),
                    other.name(0)
                ));
            }
        }
        notes
    }

    /// What to underline for the winning branch and for the losing one.
    fn places(&self) -> [NodeId; 2] {
        let place = |index: usize| {
            let way = self.finding.branches.get(index).and_then(|&branch| self.decision.branches[branch].way.node());
            way.filter(|_| self.subject.repeat(self.decision.node).is_none()).unwrap_or(self.decision.node)
        };
        match [place(0), place(1)] {
            // An operator's rival is the end of the expression, which has no place of its own.
            [only, whole] | [whole, only] if whole == self.decision.node => [only; 2],
            both => both,
        }
    }

    fn headline(&self, witness: Option<&Witness>) -> Diagnostic {
        let (subject, [winner, loser]) = (self.subject, self.places());
        let rule = subject.rule_of(self.decision.node);
        let (place, headline) = match (&self.finding.kind, witness) {
            (FindingKind::Ambiguous, Some(witness)) => {
                (winner, format!("this choice in {rule} can read {} in two ways", witness.quote(subject)))
            }
            (FindingKind::Ambiguous, None) => (winner, format!("this choice in {rule} cannot be proved to be clear")),
            (FindingKind::Unreachable | FindingKind::BehindUnless, _) => {
                (loser, format!("in {rule}, no text is ever read by {}", self.name(1)))
            }
            (&FindingKind::Obstacle(node), _) => {
                (winner, format!("this choice in {rule} would have to see past {}", self.obstacle(node)))
            }
            (FindingKind::DependsOnCaller(callers), _) if *callers == self.finding.callers => {
                (winner, format!("this choice in {rule} depends on what has come before it"))
            }
            (FindingKind::DependsOnCaller(_), _) => (winner, format!("this choice depends on who has called {rule}")),
            (FindingKind::TooManyStates, _) => {
                let limit = limits::CHOICE_STATES;
                (
                    self.decision.node,
                    format!("this choice in {rule} is past the limit of {limit} states for one choice"),
                )
            }
            (FindingKind::LiteralLoses, _) => (loser, format!("in {rule}, a literal loses to a longer pattern")),
            (FindingKind::IdlePrefer, _) => (winner, format!("this `prefer` changes nothing in {rule}")),
        };
        Diagnostic::new(subject.grammar.nodes[place].place, headline)
    }

    fn reason(&self, witness: Option<&Witness>) -> Option<String> {
        let (subject, finding) = (self.subject, self.finding);
        let rest = match &finding.text[..] {
            [] => "if the input ends here".to_owned(),
            text => format!("if `{}` comes next and ends the input", words::shorten(&shown(text, subject.grammar), 60)),
        };
        let name = |index| self.name(index);
        let table = |lead: &str| witness.map(|it| format!("{lead}:\n{}", it.table(subject, [0, 1].map(name))));
        match &finding.kind {
            FindingKind::Ambiguous => {
                let lead = "the two draw on every token, so neither wins; brackets show what each branch reads";
                Some(table(lead).unwrap_or_else(|| format!("{rest}, {} and {} both fit", name(0), name(1))))
            }
            FindingKind::Unreachable => {
                let text = witness.map_or(String::new(), |witness| format!(", as {} does", witness.quote(subject)));
                let lead = format!("each of its texts also has a reading that wins{text}");
                Some(table(&lead).unwrap_or(lead))
            }
            FindingKind::BehindUnless => Some(format!(
                "{} reads all its texts too, and a guard that holds takes its branch, even against a `prefer`",
                name(0)
            )),
            FindingKind::LiteralLoses => table(&format!(
                "{} has two readings, and the first wins since its token ends later",
                witness?.quote(subject)
            )),
            FindingKind::Obstacle(_) => Some(format!("up to there, a text can fit both {} and {}", name(0), name(1))),
            FindingKind::DependsOnCaller(theirs) => {
                let shared = finding.callers.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count();
                let (ours, theirs) = (self.context(&finding.callers, shared), self.context(theirs, shared));
                Some(match finding.callers.len() > shared || ours != theirs {
                    true => format!("{rest}, {} is right {ours}, and {} is right {theirs}", name(0), name(1)),
                    false => {
                        format!("{rest}, the round of a count or the gap before the choice says which branch is right")
                    }
                })
            }
            FindingKind::TooManyStates => Some(
                "its branches stay alike for so long, and in so many ways, that the search was given up".to_owned(),
            ),
            FindingKind::IdlePrefer => None,
        }
    }

    /// The first of `callers` that is not among the `shared` ones.
    fn context(&self, callers: &[NodeId], shared: usize) -> String {
        let subject = self.subject;
        match callers.get(shared) {
            Some(&call) => {
                let around = subject.grammar.nodes[call].parent.unwrap_or(call);
                format!("in {}{}", subject.quote(around), subject.line(call))
            }
            None => format!(
                "when the parse starts with {}",
                subject.rule_of(*callers.last().unwrap_or(&self.decision.node))
            ),
        }
    }

    fn obstacle(&self, node: NodeId) -> String {
        let (subject, line) = (self.subject, self.subject.line(node));
        let is_extended = |token| subject.grammar.tokens[token].is_opener();
        match subject.kind(node) {
            NodeKind::Call(rule, _) => format!("{}{line}, which can nest to any depth", subject.rule(*rule)),
            NodeKind::Take(_, Taken::Embedded) => format!("{}{line}, which another parser reads", subject.quote(node)),
            NodeKind::Take(..) => format!("the bytes of {}{line}", subject.quote(node)),
            NodeKind::Repeat(repeat) if repeat.bounds.is_some_and(|bounds| !bounds.expressions().is_empty()) => {
                format!("{}{line}, whose count is an expression", subject.quote(node))
            }
            NodeKind::Token(token) if is_extended(*token) => format!("the `#[extend]` token {}", subject.token(*token)),
            NodeKind::Operators { .. } if subject.grammar.has_nonassoc(subject.grammar.nodes[node].rule) => {
                format!("the operators of {}, some of which are `#[nonassoc]`", subject.rule_of(node))
            }
            _ => {
                let skips = subject.grammar.tokens_of(TokenKind::Skip).filter(|&skip| is_extended(skip));
                format!("{}, which has `#[extend]`", subject.any_of(&skips.collect()))
            }
        }
    }

    /// The branch with this index in the finding, as the subject of a sentence.
    fn name(&self, index: usize) -> String {
        let (subject, Decision { node, kind, branches, .. }) = (self.subject, self.decision);
        let is_option = matches!(subject.kind(*node), NodeKind::Repeat(repeat) if repeat.count == Count::Optional);
        match (branches[self.finding.branches[index]].way, kind) {
            (Way::Into(inner), DecisionKind::Alternatives | DecisionKind::Operator) => subject.quote(inner),
            (Way::Leave, DecisionKind::Operator) => format!("ending {}", subject.rule_of(*node)),
            (Way::Into(_), _) if is_option => format!("taking {}", subject.quote(*node)),
            (Way::Leave, _) if is_option => format!("leaving out {}", subject.quote(*node)),
            (Way::Into(_), _) => format!("going on in {}", subject.quote(*node)),
            (Way::Leave, _) => format!("ending {}", subject.quote(*node)),
        }
    }

    /// A `prefer` is idle only if it is so in every choice that it is part of.
    fn idle_prefer(&self, all: &[Finding]) -> Option<Diagnostic> {
        let (subject, written) = (self.subject, self.subject.originals[self.decision.node]);
        let is_alike = |node: NodeId| subject.originals[node] == written;
        let has_prefer =
            |decision: &&Decision<'_>| decision.branches.iter().any(|it| it.guard.is_some_and(|it| it.is_prefer()));
        let choices = subject.analysis.decisions.values().flatten().filter(|it| is_alike(it.node)).filter(has_prefer);
        let idle = all.iter().filter(|it| it.kind == FindingKind::IdlePrefer && is_alike(it.node));
        let is_allowed = subject.grammar.nodes[written].written_in().passed.allows_unused;
        let is_hidden = all.iter().any(|it| it.kind == FindingKind::BehindUnless && is_alike(it.node));
        let has_other_guard = self.decision.branches.iter().any(|it| it.guard.is_some_and(|it| !it.is_prefer()));
        let reason = match has_other_guard {
            true => {
                "it does not win against a guard that holds, and no other branch of this choice shares a text with it"
            }
            false => "it speaks only for this one choice, where no text has a reading by two branches",
        };
        (choices.count() == idle.count() && !is_allowed && !is_hidden)
            .then(|| self.headline(None).note(reason).help("remove `#[prefer]`"))
    }
}
