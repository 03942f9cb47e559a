//! `#[scannerless]`: each choice is made by an automaton over the text, and is proved to lose no reading.
//!
//! A PREDICT set says which token picks a branch. A PREDICT automaton says which *text* does. Most look at one byte:
//!
//! ```text
//! "a" X | "b" Y              a → 0, b → 1
//! (ID "@")? ID               letters, and then  @ → enter, anything else → leave
//! ```
//!
//! | file | job |
//! | --- | --- |
//! | `arrivals` | what can have come just before each decision |
//! | `threads`, `closure` | the readings of a text, followed side by side one character at a time |
//! | `contexts` | what a thread has assumed about the callers, and when one thread makes another needless |
//! | `subsets` | the subset construction, and its faults |
//! | `minimise` | the smallest automaton that decides alike, and as early as it can |

mod arrivals;
mod closure;
mod contexts;
mod minimise;
mod subsets;
mod threads;

use descant_frontend::limits;
use descant_frontend::resolve::{END, Grammar, Guard, NodeId, Role, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Map;
use minimise::{Draft, DraftState};
use subsets::{Contenders, Outcome, Question};
use threads::Simulator;

use crate::analysis::{Analysis, Branch, Decision, DecisionKind};
use crate::lexer::{Lexer, StateId};

/// The automata of all decisions. Their states are in the lexer's automaton.
pub struct Predictions {
    /// In the order of [`Analysis::decisions`].
    of: IdVec<NodeId, Vec<Prediction>>,
    /// For the states in which a token may begin: those that can, whoever the callers are.
    pub expected: Map<StateId, Vec<TokenId>>,
    pub findings: Vec<Finding>,
}

#[derive(Default)]
pub struct Prediction {
    /// The branches with a `peek` or a `when`, each with an automaton that gives it unless the text rules it out.
    pub guarded: Vec<(usize, Predictor)>,
    /// Chooses among the other branches.
    pub rest: Option<Predictor>,
    /// Whether more than the next byte, or a guard, is needed.
    pub looks_further: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Predictor {
    pub start: StateId,
    /// Whether it starts right after the last token, since its branches do not agree on the skips before the next.
    pub reads_gap: bool,
}

/// What is wrong with one decision, or worth a warning.
pub struct Finding {
    pub node: NodeId,
    decision: DecisionKind,
    pub kind: FindingKind,
    /// The branch that wins comes first.
    pub branches: Vec<usize>,
    /// The input that shows it, from the decision to the end.
    pub text: Vec<u8>,
    /// The calls inside which it does, from the innermost.
    pub callers: Vec<NodeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FindingKind {
    /// The best readings of two branches draw to the end.
    Ambiguous,
    /// The second branch wins no text.
    Unreachable,
    /// The choice would have to see past this call, `take!`, count, `#[extend]` token or `#[nonassoc]` operator.
    Obstacle(NodeId),
    /// The second branch is right inside these other calls, or in another round of a count.
    DependsOnCaller(Vec<NodeId>),
    TooManyStates,
    /// A warning: the second branch has a literal inside a longer pattern of the first.
    LiteralLoses,
    /// A warning: the `unless` of the first branch holds on all the texts of the second, which it reads too.
    BehindUnless,
    /// A warning: no text has a reading by the preferred branch and by another.
    IdlePrefer,
}

impl Predictions {
    pub fn of(&self, decision: &Decision<'_>, analysis: &Analysis<'_>) -> &Prediction {
        let index = analysis.decisions[decision.node].iter().take_while(|other| other.kind != decision.kind).count();
        &self.of[decision.node][index]
    }
}

impl Finding {
    fn new(decision: &Decision<'_>, kind: FindingKind, branches: Vec<usize>) -> Self {
        Self { node: decision.node, decision: decision.kind, kind, branches, text: Vec::new(), callers: Vec::new() }
    }

    pub fn decision<'a, 'g>(&self, analysis: &'a Analysis<'g>) -> &'a Decision<'g> {
        let decisions = &analysis.decisions[self.node];
        decisions.iter().find(|decision| decision.kind == self.decision).unwrap_or(&decisions[0])
    }

    pub fn is_error(&self) -> bool {
        !matches!(self.kind, FindingKind::LiteralLoses | FindingKind::BehindUnless | FindingKind::IdlePrefer)
    }
}

/// Adds the automata of all choices to `lexer`. The grammar must have no defects.
pub fn predict(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: &mut Lexer) {
    let mut simulator = Simulator::new(grammar, analysis, lexer);
    let mut findings = Vec::new();
    let drafts = analysis.decisions.map(|decisions| {
        Vec::from_iter(decisions.iter().map(|decision| drafts(decision, &mut simulator, &mut findings)))
    });

    let (mut starts, mut expected) = (Map::default(), Map::default());
    let of = drafts.map(|decisions| {
        let prediction = |drafts: &Vec<(Option<usize>, Draft)>| {
            let mut prediction = Prediction::default();
            for (guarded, draft) in drafts {
                let start = *starts.entry(draft.states.clone()).or_insert_with(|| draft.add_to(lexer, &mut expected));
                let predictor = Predictor { start, reads_gap: draft.reads_gap };
                prediction.looks_further |= guarded.is_some() || draft.looks_further();
                match *guarded {
                    Some(branch) => prediction.guarded.push((branch, predictor)),
                    None => prediction.rest = Some(predictor),
                }
            }
            prediction
        };
        decisions.iter().map(prediction).collect()
    });
    lexer.predictions = Some(Predictions { of, expected, findings });
}

/// An automaton for each branch whose guard can be false, and then one for the other branches.
fn drafts(
    decision: &Decision<'_>,
    simulator: &mut Simulator<'_>,
    findings: &mut Vec<Finding>,
) -> Vec<(Option<usize>, Draft)> {
    let may_be_false = |&branch: &usize| decision.branches[branch].guard.is_some_and(|guard| !guard.is_prefer());
    // The grammar is refused, and each further search that large would only make the user wait.
    if findings.last().is_some_and(|last| last.kind == FindingKind::TooManyStates) {
        return Vec::new();
    }
    if decision.branches.len() > limits::CHOICE_STATES {
        findings.push(Finding::new(decision, FindingKind::TooManyStates, Vec::new()));
        return Vec::new();
    }
    let (guarded, rest): (Vec<_>, Vec<_>) = decision.order().partition(may_be_false);
    let mut questions = Vec::new();
    for (index, &branch) in guarded.iter().enumerate() {
        findings.extend(behind_unless(decision, branch, &rest, simulator));
        questions.push((Some(branch), Contenders::guard(branch, [&guarded[index + 1..], &rest].concat())));
    }
    if !rest.is_empty() {
        questions.push((None, Contenders::choice(decision, rest, is_parsed(decision, simulator))));
    }
    let mut drafts = Vec::new();
    for (guarded, contenders) in questions {
        let question = Question { decision, contenders };
        let Outcome { draft, found } = match by_first_character(&question, simulator) {
            Some(draft) => Outcome { draft: Some(draft), found: Vec::from_iter(question.idle_prefer()) },
            None => subsets::answer(&question, simulator),
        };
        findings.extend(found);
        drafts.extend(draft.map(|draft| (guarded, draft)));
    }
    drafts
}

/// Those of the `others` that no text takes, since a true guard wins and that of the branch `guarded` cannot be false there.
fn behind_unless(
    decision: &Decision<'_>,
    guarded: usize,
    others: &[usize],
    simulator: &mut Simulator<'_>,
) -> Vec<Finding> {
    let (Simulator { grammar, analysis, lexer, .. }, ours) = (&*simulator, &decision.branches[guarded]);
    let is_alone = |guard: &&Guard<'_>| guard.peek.is_empty() && guard.recognizer.is_none() && guard.when.is_none();
    let Some(unless) = ours.guard.filter(is_alone).and_then(|guard| guard.unless.as_ref()) else { return Vec::new() };
    let bytes = |tokens: &TokenSet| lexer.first_bytes_of(tokens.iter());
    let (ruled_out, own) = (bytes(&analysis.sets.first[grammar.rules[unless.rule].body]), bytes(&ours.first));
    let is_at_risk = |&other: &usize| {
        let theirs = &decision.branches[other];
        !theirs.is_nullable && bytes(&theirs.first).meets(&own) && !bytes(&theirs.first).meets(&ruled_out)
    };
    let at_risk = Vec::from_iter(others.iter().copied().filter(is_at_risk));
    if at_risk.is_empty() || !simulator.has_uniform_gaps || !is_parsed(decision, simulator) {
        return Vec::new();
    }
    let contenders = Contenders::choice(decision, [&[guarded], &at_risk[..]].concat(), true);
    let mut found = subsets::answer(&Question { decision, contenders }, simulator).found;
    found.retain(|finding| finding.kind == FindingKind::Unreachable && finding.branches[0] == guarded);
    found.iter_mut().for_each(|finding| finding.kind = FindingKind::BehindUnless);
    found
}

/// Whether the choice gives a value to some parse. In a peek, any branch that has a reading will do.
fn is_parsed(decision: &Decision<'_>, simulator: &Simulator<'_>) -> bool {
    let rule = simulator.grammar.nodes[decision.node].rule;
    simulator.grammar.rules[rule].role == Role::Parser && simulator.analysis.sets.reached.contains(rule)
}

/// The automaton of a choice whose PREDICT sets start with different characters. That is most, and needs no search.
fn by_first_character(question: &Question<'_, '_>, simulator: &Simulator<'_>) -> Option<Draft> {
    let Question { decision, contenders } = question;
    let Simulator { grammar, analysis, lexer, .. } = *simulator;
    let branches = Vec::from_iter(contenders.all().map(|index| (index, &decision.branches[index])));
    let mut empty = branches.iter().filter(|(_, branch)| branch.is_nullable).map(|&(index, _)| index);
    let default = empty.next();
    let is_followed_alike = simulator.has_uniform_gaps && !analysis.sets.may_end_peek(decision.node, grammar);
    let asks_for_end = |(_, branch): &(usize, &Branch<'_>)| branch.first.contains(END);
    if empty.next().is_some() || (default.is_some() && !is_followed_alike) || branches.iter().any(asks_for_end) {
        return None;
    }
    let mut targets = vec![None; lexer.automaton.alphabet.class_count()];
    for &(index, branch) in &branches {
        for token in branch.predict.iter() {
            for (class, _) in &lexer.automaton.states[lexer.start(token)].edges {
                if targets[class.index()].replace(index).is_some_and(|other| other != index) {
                    return None;
                }
            }
        }
    }
    let mut states = vec![DraftState::undecided(default.and_then(|branch| contenders.verdict(branch)))];
    states.extend((0..decision.branches.len()).map(|branch| DraftState::decided(contenders.verdict(branch))));
    states[0].edges = targets.iter().enumerate().filter_map(|(class, &to)| Some((Id::new(class), 1 + to?))).collect();
    Some(Draft::minimal(states, false))
}
