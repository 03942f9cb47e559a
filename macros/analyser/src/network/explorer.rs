//! Configurations, and the single steps between them.

use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Repeat, Role, RuleId, TokenId};
use descant_frontend::support::ids::{Id, id};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::Max;

use super::moves::Guarded;
use super::{CountStep, DEFAULT_LIST, Edge, ListId, Network, PointId, Target};
use crate::analysis::Sets;
use crate::budget::Budget;

id! {
    /// A stack of frames. Equal stacks of one explorer have the same id.
    StackId
}

/// The longest count that [`Explorer::with_short_counts`] keeps.
pub const SHORT_COUNT: usize = 10;

/// All that decides what the parser can read next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Configuration {
    pub point: PointId,
    pub stack: StackId,
    pub skips: Skips,
}

/// The skips that are in force.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Skips {
    List(ListId),
    /// Whichever are in force in this rule, whose callers are not known.
    Inherited(RuleId),
}

/// The top of a stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Frame {
    /// The parse has started with this rule, so the end of input follows it.
    Entry(RuleId),
    /// The search has started in this rule, and does not know who has called it.
    Start(RuleId),
    /// The same, but the search has come here by leaving its first rule, or by forgetting a deep stack.
    Outside(RuleId),
    /// A call, and where the parser goes on after it.
    Call { node: NodeId, then: Configuration },
    /// A repetition with a count that has begun so many rounds. Without a greatest count, they stop at the least.
    Rounds { node: NodeId, rounds: usize, below: StackId },
}

/// Where a search cannot be exact, or need not be.
#[derive(Clone, Copy)]
pub struct Approximations {
    pub past_end: PastEnd,
    pub recursion: Recursion,
}

impl Approximations {
    /// As near to the parser as a search can be that may not know its callers.
    pub const NONE: Self = Self { past_end: PastEnd::AnyCaller, recursion: Recursion::Exact };
}

/// What to do at the end of a rule whose caller is not known, or of a round whose number is not known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PastEnd {
    /// Go on after every call of the rule, as FOLLOW does, and allow any number of rounds.
    AnyCaller,
    /// Stop, so that the search can make its own assumption.
    Stop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    /// Every call is on the stack, so a recursive grammar has endlessly many configurations.
    Exact,
    /// They are finitely many: a tail call is a jump, and a call that is open already forgets the stack below it.
    Finite,
    /// The same, but a call may be open twice. So inside one pair of brackets, what comes after them is still known.
    OneLevel,
}

/// What the parser does in one configuration.
pub enum Step<'a> {
    Token {
        node: NodeId,
        token: TokenId,
        to: Configuration,
    },
    Bytes {
        node: NodeId,
        length: Option<usize>,
        to: Configuration,
    },
    Gap {
        owner: NodeId,
        to: Configuration,
    },
    /// Goes into a rule, and puts a frame on the stack.
    Call {
        node: NodeId,
        to: Configuration,
        is_exact: bool,
    },
    /// Goes into a rule without a frame, for an operand or a tail call.
    Jump(Configuration),
    Return(Configuration),
    Decision {
        node: NodeId,
        branches: &'a [Target<'a>],
    },
    /// A step of a count. There are two ways if Rust code gives the count, or if the round is not known.
    Count(Configuration, Option<Configuration>),
    /// The entry rule has ended.
    EndOfInput(RuleId),
    /// This rule has ended, and its caller is not known.
    EndOfRule(RuleId),
    /// The round of this repetition is needed, and is not known. Only with [`PastEnd::Stop`].
    UnknownRound(NodeId),
}

pub struct Explorer<'a> {
    pub grammar: &'a Grammar<'a>,
    pub sets: &'a Sets,
    pub network: &'a Network<'a>,
    pub budget: Budget,
    /// A decision without guards whose branches the moves note too.
    pub also_notes: Option<PointId>,
    pub(super) approximations: Approximations,
    pub(super) guards: Set<Guarded>,
    stacks: Set<Frame>,
    has_short_counts: bool,
}

impl<'a> Explorer<'a> {
    pub fn new(
        grammar: &'a Grammar<'a>,
        sets: &'a Sets,
        network: &'a Network<'a>,
        approximations: Approximations,
        budget: Budget,
    ) -> Self {
        Self {
            grammar,
            sets,
            network,
            budget,
            approximations,
            also_notes: None,
            guards: Set::default(),
            stacks: Set::default(),
            has_short_counts: false,
        }
    }

    /// For a search that writes inputs down: a count above [`SHORT_COUNT`], or one that Rust code gives, gets a small
    /// literal as a stand-in. Tokens meet in the same ways, but the parser may need another number of rounds.
    pub fn with_short_counts(self) -> Self {
        Self { has_short_counts: true, ..self }
    }

    /// The start of a parse with `rule`.
    pub fn entry(&mut self, rule: RuleId) -> Configuration {
        let skips = Skips::List(self.network.own_lists[rule].unwrap_or(DEFAULT_LIST));
        Configuration { point: self.start_of(rule), stack: self.stack(Frame::Entry(rule)), skips }
    }

    /// The start of a search at `point`, whoever has called its rule.
    pub fn at(&mut self, point: PointId) -> Configuration {
        let rule = self.network.rules[point];
        Configuration { point, stack: self.stack(Frame::Start(rule)), skips: self.skips_in(rule) }
    }

    /// The place after `call`, for a search that has left the called rule without knowing its callers.
    pub fn after_any(&mut self, call: NodeId) -> Configuration {
        let rule = self.grammar.nodes[call].rule;
        let stack = self.stack(Frame::Outside(rule));
        Configuration { point: self.network.after[call], stack, skips: self.skips_in(rule) }
    }

    pub fn stack(&mut self, top: Frame) -> StackId {
        StackId::new(self.stacks.insert_full(top).0)
    }

    pub fn top(&self, stack: StackId) -> Frame {
        self.stacks[stack.index()]
    }

    /// From the innermost. The last is an `Entry`, a `Start` or an `Outside`.
    pub fn frames(&self, stack: StackId) -> impl Iterator<Item = Frame> {
        std::iter::successors(Some(self.top(stack)), |frame| match *frame {
            Frame::Call { then: Configuration { stack: below, .. }, .. } | Frame::Rounds { below, .. } => {
                Some(self.top(below))
            }
            Frame::Entry(_) | Frame::Start(_) | Frame::Outside(_) => None,
        })
    }

    /// Whether the search has gone past the end of the rule in which it started.
    pub fn is_outside(&self, stack: StackId) -> bool {
        matches!(self.frames(stack).last(), Some(Frame::Outside(_)))
    }

    /// Whether tokens that the grammar does not name can follow `rule`: it is a peek, or no `pub` rule reaches it.
    pub fn is_open_ended(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule].role == Role::Peek || !self.sets.reached.contains(rule)
    }

    pub fn step(&mut self, from: Configuration) -> Step<'a> {
        let at = |point| Configuration { point, ..from };
        match self.network.edges[from.point] {
            Edge::Token { node, token, to } => Step::Token { node, token, to: self.past_returns(at(to)) },
            Edge::Bytes { node, length, to } => Step::Bytes { node, length, to: self.past_returns(at(to)) },
            Edge::Gap { owner, to } => Step::Gap { owner, to: at(to) },
            Edge::Call { node, rule, to } => self.call(node, rule, at(to)),
            Edge::Operand { to } => Step::Jump(at(to)),
            Edge::Decision { node, ref branches, .. } => Step::Decision { node, branches },
            Edge::Count { node, step } => self.count(node, step, from),
            Edge::Return => match self.top(from.stack) {
                Frame::Call { then, .. } => Step::Return(then),
                Frame::Entry(rule) => Step::EndOfInput(rule),
                Frame::Start(rule) | Frame::Outside(rule) => Step::EndOfRule(rule),
                Frame::Rounds { below, .. } => Step::Count(Configuration { stack: below, ..from }, None),
            },
        }
    }

    /// Leaves the rules that have ended, so that ways which go on alike get one configuration.
    pub fn past_returns(&self, mut configuration: Configuration) -> Configuration {
        while let Edge::Return = self.network.edges[configuration.point]
            && let Frame::Call { then, .. } = self.top(configuration.stack)
        {
            configuration = then;
        }
        configuration
    }

    fn call(&mut self, node: NodeId, rule: RuleId, mut then: Configuration) -> Step<'a> {
        let (point, skips) = (self.start_of(rule), self.network.own_lists[rule].map_or(then.skips, Skips::List));
        let mut is_exact = true;
        if self.approximations.recursion != Recursion::Exact {
            if let Edge::Return = self.network.edges[then.point] {
                return Step::Jump(Configuration { point, skips, ..then });
            }
            let open =
                self.frames(then.stack).filter(|frame| matches!(frame, Frame::Call { node: it, .. } if *it == node));
            if open.count() > usize::from(self.approximations.recursion == Recursion::OneLevel) {
                (then.stack, is_exact) = (self.stack(Frame::Outside(self.grammar.nodes[node].rule)), false);
            }
        }
        Step::Call { node, to: Configuration { point, stack: self.stack(Frame::Call { node, then }), skips }, is_exact }
    }

    fn count(&mut self, node: NodeId, step: CountStep, from: Configuration) -> Step<'a> {
        let Rounds { least, most, is_exact, .. } = self.rounds(node);
        let known = match self.top(from.stack) {
            Frame::Rounds { node: counted, rounds, below } if counted == node => Some((rounds, below)),
            _ => None,
        };
        let go = |point, stack| Configuration { point, stack, ..from };
        match (step, known) {
            (CountStep::Begin(to), _) => {
                Step::Count(go(to, self.stack(Frame::Rounds { node, rounds: 0, below: from.stack })), None)
            }
            (CountStep::End(to), Some((_, below))) => Step::Count(go(to, below), None),
            (CountStep::NextRound(to), Some((rounds, below))) => {
                let rounds = most.unwrap_or(least).min(rounds + 1);
                Step::Count(go(to, self.stack(Frame::Rounds { node, rounds, below })), None)
            }
            (CountStep::Test { too_few, free, full }, Some((rounds, _))) => match free {
                _ if rounds < least => Step::Count(go(too_few, from.stack), None),
                _ if most.is_some_and(|most| rounds >= most) => Step::Count(go(full, from.stack), None),
                Some(free) if is_exact => Step::Count(go(free, from.stack), None),
                _ => Step::Count(go(too_few, from.stack), Some(go(free.unwrap_or(full), from.stack))),
            },
            _ if self.approximations.past_end == PastEnd::Stop => Step::UnknownRound(node),
            (CountStep::End(to) | CountStep::NextRound(to), None) => Step::Count(go(to, from.stack), None),
            (CountStep::Test { too_few, free, full }, None) => match most {
                Some(..=1) => Step::Count(go(full, from.stack), None),
                _ => Step::Count(go(too_few, from.stack), Some(go(free.unwrap_or(full), from.stack))),
            },
        }
    }

    /// The bounds of the repetition `node`.
    pub fn rounds(&self, node: NodeId) -> Rounds {
        let NodeKind::Repeat(Repeat { bounds: Some(bounds), .. }) = self.grammar.nodes[node].kind else {
            return Rounds { least: 0, most: None, is_exact: true, is_stand_in: false };
        };
        let (least, most) = (bounds.min.literal(), bounds.most());
        let is_exact = least.is_some() && (most.is_some() || matches!(bounds.max, Max::Unbounded));
        if !self.has_short_counts || is_exact && least <= Some(SHORT_COUNT) && most <= Some(SHORT_COUNT) {
            return Rounds { least: least.unwrap_or(0), most, is_exact, is_stand_in: false };
        }
        // With two rounds, an item meets both the next item and what follows the count.
        let short = least.map_or(most.unwrap_or(2).min(2), |least| least.min(SHORT_COUNT));
        let most = match bounds.max {
            Max::Same => Some(short),
            Max::Unbounded => None,
            _ if most.is_some() && most == least => Some(short),
            _ => Some(most.unwrap_or(usize::MAX).min(short + 2)),
        };
        Rounds { least: short, most, is_exact: true, is_stand_in: true }
    }

    fn start_of(&self, rule: RuleId) -> PointId {
        self.network.before[self.grammar.rules[rule].body]
    }

    fn skips_in(&self, rule: RuleId) -> Skips {
        self.network.own_lists[rule].map_or(Skips::Inherited(rule), Skips::List)
    }
}

pub struct Rounds {
    pub least: usize,
    pub most: Option<usize>,
    /// Whether the grammar shows both bounds. One that Rust code gives is taken as no bound.
    pub is_exact: bool,
    /// Whether [`Explorer::with_short_counts`] has made the bounds up.
    pub is_stand_in: bool,
}
