//! Advice is tried before it is given.
//!
//! A trial reads the grammar afresh, makes the [`Edit`]s, and runs the passes up to the analysis. The edits work if
//! the faults that they aim at are gone, no new one has come, and the sample inputs that the grammar took before are
//! still taken. The samples are random, so a loss can be missed, but one that is found is real.

mod edit;
mod faults;
mod recogniser;
mod sampler;

use descant_analyser::analysis;
use descant_frontend::resolve::{self, Role, TokenId, TokenKind};
use descant_frontend::support::diagnostic::Diagnostics;
pub use edit::Edit;
pub use faults::Fault;
use recogniser::Recogniser;
pub use sampler::Start;
use sampler::{Sampler, Sentence};

use super::{Subject, written};
use crate::shadows;
use descant_analyser::lexer;
use descant_frontend::syntax;

/// The steps of all trials of one grammar. They take a few seconds.
const BUDGET: usize = 4_000_000;
/// The steps that compiling one node, one state of the lexer and one peek over rules counts for.
const NODE_COST: usize = 30;
const STATE_COST: usize = 200;
const PEEK_COST: usize = 10_000;
/// The steps that a search for hidden tokens counts for.
const LEXING_COST: usize = 200_000;
/// How many inputs are drawn from each start.
const SAMPLES: usize = 32;

pub struct Trials<'a> {
    pub subject: Subject<'a>,
    /// These are built for the first trial, since a sound grammar needs none.
    sampler: Option<Sampler<'a>>,
    recogniser: Option<Recogniser<'a>>,
    /// The faults of the grammar as it is.
    before: Option<Vec<Fault>>,
    steps_left: usize,
}

/// What a change has to do.
#[derive(Clone, Default)]
pub struct Goal {
    pub cures: Vec<Fault>,
    /// Inputs that it must keep.
    pub keeps: Vec<Sentence>,
}

/// What becomes of a goal's inputs.
pub struct Outcome {
    pub kept: usize,
    /// The shortest of those that are refused now.
    pub lost: Option<Vec<TokenId>>,
}

impl<'a> Trials<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        Self { subject, sampler: None, recogniser: None, before: None, steps_left: BUDGET }
    }

    /// Whether trials fail only because there have been too many.
    pub fn is_spent(&self) -> bool {
        self.steps_left == 0
    }

    fn sampler(&mut self) -> &mut Sampler<'a> {
        self.sampler.get_or_insert_with(|| Sampler::new(self.subject))
    }

    /// Runs a search with a walker, and counts its steps.
    pub fn search<T>(&mut self, search: impl FnOnce(&mut Sampler<'a>) -> T) -> T {
        let budget = analysis::BUDGET.min(self.steps_left);
        self.sampler().walker.steps_left = budget;
        let found = search(self.sampler());
        self.steps_left -= budget - self.sampler().walker.steps_left;
        found
    }

    /// Inputs that the grammar takes, each by way of one of `starts`.
    pub fn samples(&mut self, starts: &[Start<'a>]) -> Vec<Sentence> {
        let mut samples = Vec::new();
        for start in starts {
            for boldness in 0..SAMPLES {
                // A guard can refuse what the rules alone describe.
                if let Some(sample) = self.search(|sampler| sampler.sentence(start, boldness))
                    && !samples.contains(&sample)
                    && self.accepts(&sample)
                {
                    samples.push(sample);
                }
            }
        }
        samples
    }

    /// Whether the grammar as it is was seen to take `sentence`.
    pub fn accepts(&mut self, sentence: &Sentence) -> bool {
        let subject = self.subject;
        let recogniser = self.recogniser.get_or_insert_with(|| Recogniser::new(subject, subject.grammar));
        recogniser.accepts(sentence, &mut self.steps_left) == Some(true)
    }

    /// Whether `edits` reach the goal and lose no input.
    pub fn works(&mut self, edits: &[Edit], goal: &Goal) -> bool {
        self.outcome(edits, goal).is_some_and(|outcome| outcome.lost.is_none())
    }

    /// `None` if `edits` leave one of the goal's faults, bring a new one, or could not be tried.
    pub fn outcome(&mut self, edits: &[Edit], goal: &Goal) -> Option<Outcome> {
        self.outcome_if(edits, goal, &|_| true)
    }

    /// As [`Self::outcome`], where the edited grammar must also pass `check`.
    pub fn outcome_if(&mut self, edits: &[Edit], goal: &Goal, check: &dyn Fn(Subject<'_>) -> bool) -> Option<Outcome> {
        let original = self.subject.grammar;
        let before = match self.before.take() {
            Some(before) => before,
            None => self.compile(&[], &mut |unchanged, _| Some(faults::of(unchanged)))?,
        };
        let outcome = self.compile(edits, &mut |edited, steps_left| {
            let after = faults::of(edited);
            if !faults::are_cured(&before, &goal.cures, &after) || !check(edited) {
                return None;
            }
            // Rows of tokens say nothing of how a text is cut. That can be searched once the grammar is sound.
            if after.is_empty() && matches!(goal.cures.first(), Some(Fault::Tie(_))) {
                *steps_left = steps_left.saturating_sub(LEXING_COST);
                for pair in shadows::hidden_pairs(edited.grammar, edited.analysis, edited.lexer?) {
                    if goal.cures.contains(&Fault::tie(pair, edited.grammar)) {
                        return None;
                    }
                }
            }
            let mut outcome = Outcome { kept: 0, lost: None };
            let mut recogniser = Recogniser::new(edited, original);
            for sample in &goal.keeps {
                if recogniser.accepts(sample, steps_left)? {
                    outcome.kept += 1;
                } else if outcome.lost.as_ref().is_none_or(|lost| sample.tokens.len() < lost.len()) {
                    outcome.lost = Some(sample.tokens.clone());
                }
            }
            Some(outcome)
        });
        self.before = Some(before);
        outcome
    }

    /// Gives `judge` the grammar with `edits`, unless that has an error before the analysis.
    fn compile<T>(&mut self, edits: &[Edit], judge: &mut dyn FnMut(Subject<'_>, &mut usize) -> Option<T>) -> Option<T> {
        let original = self.subject;
        // Without contextual tokens and ties, no change of the rules can matter to the lexer.
        let has_contextual = original.grammar.tokens_of(TokenKind::Contextual).next().is_some();
        let old_lexer = original.lexer.filter(|lexer| has_contextual || !lexer.ties.is_empty());
        let states = old_lexer.map_or(0, |lexer| lexer.automaton.states.len());
        self.spend(NODE_COST * original.grammar.nodes.len() + STATE_COST * states)?;

        let mut diagnostics = Diagnostics::default();
        let mut syntax = syntax::parse(original.grammar.syntax.input.clone(), &mut diagnostics);
        edit::apply(edits, &mut syntax, original.grammar)?;
        let grammar = &resolve::resolve(&syntax, &mut diagnostics);
        if !diagnostics.errors.is_empty() {
            return None;
        }
        let analysis = &analysis::analyse(grammar);
        let peeks = grammar.rules.values().filter(|rule| rule.role == Role::Peek).count();
        self.spend(analysis.lookahead_steps + PEEK_COST * peeks)?;
        let mut lexer = None;
        if old_lexer.is_some() {
            lexer.insert(lexer::build(grammar).ok()?).settle_ties(grammar, analysis);
        }
        let sites = &written::sites(grammar);
        judge(Subject { grammar, analysis, sets: &analysis.sets, lexer: lexer.as_ref(), sites }, &mut self.steps_left)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        (!self.is_spent()).then_some(())
    }
}
