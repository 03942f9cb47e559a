//! Advice is tried before it is given.
//!
//! Every [`Cure`] is a list of [`Edit`]s. A trial makes them in a second reading of the grammar, and runs the frontend
//! and the analyser on it. The faults that the cure aims at must be gone, and no new one may have come. Then a judge
//! looks for inputs that are lost. That search can miss one, but one that it finds is real.

mod cure;
mod edit;
mod faults;
mod sampler;

pub use cure::{Cure, Fork, before_every_round, forks, guarded, unguarded};
use descant_analyser::budget::Budget;
use descant_frontend::resolve::{self, RuleId, TokenId};
use descant_frontend::support::diagnostic::Diagnostics;
pub use edit::Edit;
pub use faults::Fault;
use sampler::Sentence;
pub use sampler::{Sampler, Start};

use crate::simulation::Machine;
use crate::{Subject, written};

/// The steps that all trials of one grammar may take, which is a few seconds of work, and those of one search.
const BUDGET: usize = 4_000_000;
const SEARCH_BUDGET: usize = 300_000;
/// What a trial costs in steps, for each node of the grammar and each state of its lexer.
const NODE_COST: usize = 30;
const STATE_COST: usize = 50;
/// How many inputs are drawn from each start.
const SAMPLES: usize = 32;

pub struct Trials<'a> {
    subject: Subject<'a>,
    /// These are built for the first trial, since a sound grammar needs none.
    sampler: Option<Sampler<'a>>,
    machine: Option<Machine<'a>>,
    budget: Budget,
}

/// What a cure has to do.
#[derive(Default)]
pub struct Goal {
    /// Faults that it must end.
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

impl Cure {
    /// Its help, if it reaches `goal` and loses no input. A cure without edits always passes.
    pub fn tried(self, goal: &Goal, trials: &mut Trials<'_>) -> Option<String> {
        (self.edits.is_empty() || trials.outcome(&self.edits, goal)?.lost.is_none()).then_some(self.help)
    }
}

impl<'a> Trials<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        Self { subject, sampler: None, machine: None, budget: Budget::new(BUDGET) }
    }

    /// Whether the budget of all trials is used up, so that each further one fails.
    pub fn is_spent(&self) -> bool {
        self.budget.left() == 0
    }

    /// Gives `judge` the grammar with `edits`. `None` if they leave one of the faults in `cures` or bring a new one.
    pub fn run<T>(
        &mut self,
        edits: &[Edit],
        cures: &[Fault],
        judge: &mut dyn FnMut(Subject<'_>, &mut Budget) -> Option<T>,
    ) -> Option<T> {
        let states = self.subject.lexer.map_or(0, |lexer| lexer.automaton.states.len());
        self.budget.spend(NODE_COST * self.subject.grammar.nodes.len() + STATE_COST * states).ok()?;
        let (syntax, mut diagnostics) = (edit::apply(edits, self.subject)?, Diagnostics::default());
        let grammar = &resolve::resolve(&syntax, &mut diagnostics);
        let findings = descant_analyser::examine(grammar, diagnostics.errors.is_empty());
        let originals = written::originals(grammar);
        let edited = Subject::new(grammar, &findings, &originals)?;
        self.budget.spend(edited.analysis.lookahead_steps).ok()?;
        let breaks_a_pattern = self.subject.lexer.is_some() && edited.lexer.is_none();
        if breaks_a_pattern || !faults::are_cured(&Fault::all(self.subject), cures, &Fault::all(edited)) {
            return None;
        }
        judge(edited, &mut self.budget)
    }

    /// As [`Self::run`], where the judge reads the goal's inputs.
    pub fn outcome(&mut self, edits: &[Edit], goal: &Goal) -> Option<Outcome> {
        let original = self.subject.grammar;
        self.run(edits, &goal.cures, &mut |edited, budget| {
            let (mut machine, mut outcome) = (Machine::new(edited, *budget), Outcome { kept: 0, lost: None });
            let same_tokens = original.tokens.map(|token| edited.same_token(token));
            for sample in &goal.keeps {
                let rule = edited.same_rule(&original.rules[sample.rule])?;
                let tokens = sample.tokens.iter().map(|&token| same_tokens[token]).collect::<Option<Vec<_>>>();
                let is_kept = tokens.map_or(Some(false), |tokens| accepts(&mut machine, rule, &tokens));
                *budget = machine.explorer.budget;
                if is_kept? {
                    outcome.kept += 1;
                } else if outcome.lost.as_ref().is_none_or(|lost| sample.tokens.len() < lost.len()) {
                    outcome.lost = Some(sample.tokens.clone());
                }
            }
            Some(outcome)
        })
    }

    /// Runs a search with the sampler, and counts its steps.
    pub fn search<T>(&mut self, search: impl FnOnce(&mut Sampler<'a>) -> T) -> T {
        let sampler = self.sampler.get_or_insert_with(|| Sampler::new(self.subject));
        sampler.explorer.budget = self.budget.lend(SEARCH_BUDGET);
        sampler.walker.explorer.budget = self.budget.lend(SEARCH_BUDGET);
        let found = search(sampler);
        self.budget.take_back(sampler.walker.explorer.budget);
        self.budget.take_back(sampler.explorer.budget);
        found
    }

    /// Inputs that the grammar takes, each by way of one of `starts`.
    pub fn samples(&mut self, starts: &[Start<'a>]) -> Vec<Sentence> {
        let mut samples = Vec::new();
        for start in starts {
            for walk_number in 0..SAMPLES {
                // A guard can refuse what the rules alone describe.
                if let Some(sample) = self.search(|sampler| sampler.sentence(start, walk_number))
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
        let machine = self.machine.get_or_insert_with(|| Machine::new(self.subject, Budget::new(0)));
        machine.explorer.budget = self.budget.lend(SEARCH_BUDGET);
        let is_accepted = accepts(machine, sentence.rule, &sentence.tokens);
        self.budget.take_back(machine.explorer.budget);
        is_accepted == Some(true)
    }
}

/// A grammar with a defect such as left recursion cannot be run, so it counts as taking what its rules describe.
fn accepts(machine: &mut Machine<'_>, rule: RuleId, tokens: &[TokenId]) -> Option<bool> {
    if machine.subject.analysis.defects.is_empty() { machine.accepts(rule, tokens) } else { Some(true) }
}
