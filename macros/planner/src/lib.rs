//! All that the parser will do, as plain data: the generator only prints it.
//!
//! This is where the rules meet the lexer. The analysis says which tokens can stand at each place, the automata say how
//! they start, and from the two comes the quickest sure way to find the next token there.
//!
//! The pass needs a grammar without errors. It knows neither wording nor Rust tokens.
//!
//! This crate is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change it.

mod brackets;
mod calls;
mod choices;
mod cuts;
mod display;
mod flow;
mod follows;
mod frames;
mod looks;
mod marks;
mod memory;
mod message_order;
mod moves;
mod openers;
mod predictors;
mod probes;
mod recovery;
pub mod repair;
mod scanners;
mod skips;
mod steps;
mod tables;
mod tree;

use brackets::Brackets;
pub use calls::{CallKind, Calls};
pub use choices::{After, Arm, Choice, Condition, Pattern, Target};
pub use cuts::Cut;
use descant_analyser::analysis::{Analysis, Walker};
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{Grammar, NodeId, RuleId, TokenId, TokenSet};
use descant_frontend::support::diagnostic::Place;
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::map::{Map, Set};
pub use flow::Flow;
pub use follows::{Follow, FollowSets, Outer};
pub use frames::{Frame, Frames, Hint};
use looks::LookPlanner;
pub use looks::{Contest, Find, Look, LookId, Looks, Predicts};
pub use marks::Label;
use marks::Marking;
pub use memory::{Memory, SHORT_WALK};
pub use message_order::MessageOrder;
pub use moves::Move;
pub use openers::HiddenOpeners;
pub use probes::{Answer, Probe};
pub use recovery::{Recovery, Role};
use repair::Repairs;
pub use scanners::{Scanner, ScannerId};
pub use skips::{InForce, SkipLists};
pub use steps::{Ahead, Gaps, Rounds, Step};
pub use tables::Reachable;
pub use tree::{Site, Tree};

/// Peeks over rules can fail at any number of places. This many of the furthest are kept.
const MISSES_OF_RULES: usize = 3;

pub struct Plan {
    pub steps: IdVec<NodeId, Step>,
    /// For each `pub` rule, what may come at the start of the input, and after the rule.
    pub entries: Map<RuleId, [Follow; 2]>,
    /// The rules that are told what may follow them apart from their own operators, since they may have to withdraw one.
    pub told_of_outside: IdSet<RuleId>,
    /// Whether the text may be read again for a count, after a rule has claimed its gap.
    pub counts_move_gaps: bool,
    /// What is outside such a rule when a parse starts there.
    pub outside_entries: Map<RuleId, Follow>,
    pub calls: Calls,
    pub frames: Frames,
    pub skip_lists: SkipLists,
    /// The constant parts of every [`Follow`], each with the rule that first needs it.
    pub follow_sets: Map<FollowSets, RuleId>,
    /// The number of words in a set.
    pub set_width: usize,
    pub labels: Vec<Label>,
    /// The marks that say that a `take!` or an `embed!` can come next.
    pub any_text: TokenSet,
    /// For each contextual word that can do without a word boundary, the bit that is legal where it does.
    pub unbounded: Map<TokenId, TokenId>,
    pub message_order: MessageOrder,
    pub hidden_openers: HiddenOpeners,
    /// For each `when`, the tokens that only its branch could take.
    pub refusals: Set<TokenSet>,
    /// The most tokens that a choice looks at, apart from peeks over rules.
    pub lookahead: usize,
    /// How many places ahead of the parser it remembers at which a peek has failed.
    pub miss_count: usize,
    /// Whether some choice can look past the next token, or has a guard that can be false.
    pub looks_ahead: bool,
    /// The automata by which peeks cut the text.
    pub cuts: Vec<Cut>,
    pub shortfalls: Vec<Shortfall>,
    /// Whether the text of a gap can be read again, and then end elsewhere.
    pub moves_gaps: bool,
    /// Under `#[scannerless]`: whether gaps differ, so that the one after an entry rule or a peek must be claimed too.
    pub claims_last_gap: bool,
    pub looks: Looks,
    pub reachable: Reachable,
    pub memory: Memory,
    pub recovery: Option<Recovery>,
    pub repairs: Option<Repairs>,
    pub tree: Option<Tree>,
}

impl Plan {
    /// Whether the parser needs none of the engine's larger features, so that it can share the engine with others.
    pub fn is_plain(&self, grammar: &Grammar<'_>) -> bool {
        let has_plain_lexer = !grammar.syntax.header.reads_tokens()
            && grammar.indentation.is_none()
            && !grammar.tokens.values().any(|token| token.is_opener())
            && !self.hidden_openers.at_end
            && self.looks.any.is_none();
        let has_plain_gaps = self.skip_lists.count() == 0
            && self.looks.space_tokens.is_empty()
            && self.memory.gap_trails == 0
            && !self.moves_gaps;
        let has_plain_rules =
            !self.looks_ahead && self.any_text.is_empty() && self.recovery.is_none() && self.tree.is_none();
        has_plain_lexer && has_plain_gaps && has_plain_rules
    }

    /// Whether a token that one look has scanned may be wanted by another. If no choice scans, each scan is followed by
    /// the taking of its token.
    pub fn shares_scans(&self, grammar: &Grammar<'_>) -> bool {
        let mut looks = self.steps.values().flat_map(|step| &step.choices).flat_map(Choice::looks);
        !grammar.is_scannerless() && (!self.is_plain(grammar) || looks.any(|look| self.looks.size(look) > 0))
    }
}

/// Where a grammar is too large for the parser to keep a promise in full. Each becomes a warning.
pub enum Shortfall {
    /// The peek at this place can meet the branches in too many ways to follow them all.
    Peek(Place),
    /// The branch with this guard shares too many rows of tokens with others for `#[lookahead(k)]` to compare them.
    Lookahead(Place),
    /// Scans can be in this many states of loops, which are more than the lexer has room to remember.
    Trails(usize),
}

/// The work in progress. Each file of this pass adds the methods for its part.
struct Planner<'g> {
    grammar: &'g Grammar<'g>,
    analysis: &'g Analysis<'g>,
    lexer: &'g Lexer,
    calls: &'g Calls,
    skip_lists: &'g SkipLists,
    brackets: &'g Brackets<'g>,
    marking: &'g Marking,
    follows: Map<FollowSets, RuleId>,
    looks: LookPlanner<'g>,
    told_of_outside: IdSet<RuleId>,
    changing_errors: IdSet<NodeId>,
    walker: Option<Walker<'g>>,
    refusals: Set<TokenSet>,
    lookahead: usize,
    looks_ahead: bool,
    cuts: Vec<Cut>,
    rule_symbols: Map<RuleId, TokenId>,
    running_code: IdSet<NodeId>,
    shortfalls: Vec<Shortfall>,
}

pub fn plan<'g>(grammar: &'g Grammar<'g>, analysis: &'g Analysis<'g>, lexer: &'g Lexer) -> Plan {
    let (calls, brackets) = (Calls::new(grammar), Brackets::new(grammar));
    let skip_lists = SkipLists::new(grammar, analysis, lexer);
    let marking = Marking::new(grammar, analysis, lexer);
    let contested = looks::contested(grammar, &analysis.contexts, lexer).union(&choices::revivable(grammar, analysis));
    let mut planner = Planner {
        grammar,
        analysis,
        lexer,
        calls: &calls,
        skip_lists: &skip_lists,
        brackets: &brackets,
        marking: &marking,
        follows: Map::default(),
        looks: LookPlanner::new(grammar, lexer, &contested),
        told_of_outside: choices::told_of_outside(grammar, analysis),
        changing_errors: choices::changing_errors(grammar, analysis),
        walker: None,
        refusals: Set::default(),
        lookahead: 1,
        looks_ahead: false,
        cuts: Vec::new(),
        rule_symbols: cuts::rule_symbols(grammar, &analysis.network, marking.bit_count),
        running_code: calls::running_code(grammar),
        shortfalls: Vec::new(),
    };
    let (steps, mut entries, mut outside_entries) = (planner.steps(), Map::default(), Map::default());
    for rule in grammar.entries() {
        entries.insert(rule, planner.around_entry(rule));
        if planner.told_of_outside.contains(rule) {
            outside_entries.insert(rule, planner.outside_entry(rule));
        }
    }
    let repairs = grammar.syntax.header.repairs.then(|| Repairs::new(&planner, lexer));
    let claims_last_gap = planner.claims_move_gaps();
    let counts_move_gaps = !grammar.is_scannerless() && steps.values().any(Step::narrows);
    let Planner { follows, looks, refusals, lookahead, looks_ahead, cuts, mut shortfalls, told_of_outside, .. } =
        planner;
    let peeks_over_rules = grammar.parser_rules().count() < grammar.rules.len();
    let mut arms = steps.values().flat_map(|step| &step.choices).flat_map(|choice| &choice.arms);
    let looks_at_any = arms.any(Arm::admits_strangers)
        || grammar.has_recovery()
        || (skip_lists.count() > 1 && !grammar.is_scannerless())
        || !cuts.is_empty();
    let rereads = looks_at_any || claims_last_gap || looks_ahead || steps.values().any(Step::narrows);
    let looks = looks.finish(looks_at_any);
    let reads_again = |step: &Step| step.narrows() || step.choices.iter().any(Choice::restarts);
    Plan {
        moves_gaps: !looks.skip_bytes.is_empty() && steps.values().any(reads_again) && !grammar.is_scannerless(),
        claims_last_gap,
        frames: Frames::new(grammar, &calls, &steps, &looks),
        looks,
        memory: Memory::new(grammar, lexer, &contested, rereads, &mut shortfalls),
        recovery: grammar.has_recovery().then(|| Recovery::new(grammar, &analysis.sets, &brackets)),
        repairs,
        tree: grammar.syntax.header.has_tree.then(|| Tree::new(grammar, lexer)),
        reachable: Reachable::new(grammar, lexer),
        hidden_openers: HiddenOpeners::new(lexer),
        message_order: MessageOrder::new(grammar, &analysis.sets, &brackets),
        set_width: marking.bit_count.div_ceil(64),
        labels: marking.labels(grammar, analysis),
        counts_move_gaps,
        any_text: marking.any_bytes.into_iter().chain(marking.embedded).collect(),
        unbounded: marking.unbounded,
        miss_count: if peeks_over_rules { lookahead + MISSES_OF_RULES } else { lookahead * usize::from(looks_ahead) },
        follow_sets: follows,
        steps,
        entries,
        told_of_outside,
        outside_entries,
        calls,
        skip_lists,
        refusals,
        lookahead,
        looks_ahead,
        cuts,
        shortfalls,
    }
}
