//! The rules as an automaton over tokens and skips, whose states are made as they are needed.
//!
//! A state is all the places where the parser can be after some tokens, each with its own stack of calls. It knows
//! exactly which tokens are legal, and which skips may stand before each. Precedence does not change which rows of
//! tokens are valid, so an operator simply leads back to the operands of its rule.

use std::cell::Cell;
use std::rc::Rc;

use crate::analysis::Sets;
use crate::resolve::{Alternative, END, Grammar, Guard, NodeId, NodeKind, Repeat, RuleId, TokenId, TokenSet};
use crate::support::ids::{Id, IdVec, id};
use crate::support::map::Set;
use crate::syntax::{Bound, Count, Max, Spacing, Trailing};

id!(ContextId);
id!(FrameId);

/// How deep the search for the next tokens may go into groups and calls, and how many nodes it may visit.
const MAX_DEPTH: usize = 200;
const MAX_VISITS: usize = 20_000;
/// The index of the empty list in [`Machine::skip_lists`].
pub const NO_SKIPS: usize = 0;

pub struct Machine<'a> {
    grammar: &'a Grammar<'a>,
    sets: &'a Sets,
    pub skip_lists: Set<TokenSet>,
    pub frames: Set<Frame>,
    /// Each guard on the way to a token, with the one before it.
    pub guards: Vec<(&'a Guard<'a>, Guards)>,
    /// The threads of each context, and a bit for each list of skips that allows the skips passed so far.
    keys: Set<(Vec<Thread>, u64)>,
    contexts: IdVec<ContextId, Option<Rc<Context>>>,
    /// The nodes visited so far, which the search counts against its budget.
    pub work: usize,
}

/// The last of a chain in [`Machine::guards`].
pub type Guards = Option<usize>;

/// One open rule, or one round of a repetition with a count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame {
    /// The place after the call or repetition. An entry rule has none.
    pub caller: Option<Thread>,
    pub skips: usize,
    /// From 1, or 0 for a rule. Without an upper bound, counting stops at the lower one.
    pub round: usize,
}

/// The place after `node`, or before it at the start of the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Thread {
    pub node: NodeId,
    pub frame: FrameId,
    pub is_before: bool,
}

/// A state of the machine.
#[derive(Default)]
pub struct Context {
    /// Those with guards are in the order in which the parser tries them.
    pub moves: Vec<Move>,
    /// Each legal token and then each skip that is tried, with the context after it once that is known.
    pub edges: Vec<(TokenId, Cell<Option<ContextId>>)>,
    /// The tokens and skips of `edges`.
    pub legal: TokenSet,
    /// The tokens that may come after a skip.
    pub spaced: TokenSet,
    /// A bit for each list of skips among the moves.
    pub lists: u64,
    pub has_guards: bool,
    /// Whether something can come here that the machine does not follow.
    pub is_opaque: bool,
}

/// One way to take a token.
#[derive(Clone, Copy)]
pub struct Move {
    pub token: TokenId,
    pub to: Thread,
    /// The list of the skips that may stand before the token.
    pub gap: usize,
    pub guards: Guards,
}

/// What holds on the way down to a token.
#[derive(Clone, Copy)]
struct Way {
    frame: FrameId,
    gap: usize,
    guards: Guards,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub fn new(grammar: &'a Grammar<'a>, sets: &'a Sets) -> Self {
        let mut skip_lists = Set::new();
        skip_lists.insert(TokenSet::EMPTY);
        let (frames, keys, contexts) = (Set::new(), Set::new(), IdVec::default());
        Self { grammar, sets, skip_lists, frames, guards: Vec::new(), keys, contexts, work: 0 }
    }

    /// The context at the start of the input. `skips` stands in for the rule's own list.
    pub fn start(&mut self, entry: RuleId, skips: Option<&[TokenId]>) -> ContextId {
        let rule = &self.grammar.rules[entry];
        let skips = self.skip_list(skips.or(rule.skips.as_deref()).unwrap_or(&self.grammar.default_skips));
        let frame = FrameId::new(self.frames.intern(Frame { caller: None, skips, round: 0 }));
        self.intern(vec![Thread { node: rule.body, frame, is_before: true }], u64::MAX)
    }

    pub fn at(&mut self, thread: Thread) -> ContextId {
        let thread = self.settle(thread);
        self.intern(vec![thread], u64::MAX)
    }

    /// The threads of a context, and the lists of skips that are still in play.
    pub fn key(&self, id: ContextId) -> &(Vec<Thread>, u64) {
        &self.keys[id.index()]
    }

    /// The context after a legal token or skip, as if every guard could be true or false.
    pub fn after(&mut self, id: ContextId, token: TokenId) -> Option<ContextId> {
        let context = self.context(id);
        let mut index = 0;
        while context.edges.get(index)?.0 != token {
            index += 1;
        }
        Some(self.follow(id, &context, index))
    }

    /// The same, for the edge with this index.
    pub fn follow(&mut self, id: ContextId, context: &Context, index: usize) -> ContextId {
        let (token, known) = &context.edges[index];
        if let Some(target) = known.get() {
            return target;
        }
        let lists = context.lists & self.lists_with(*token);
        let target = match lists {
            0 => self.take(context, *token, &|_| true),
            _ if lists == context.lists => id,
            _ => self.intern(self.key(id).0.clone(), lists),
        };
        known.set(Some(target));
        target
    }

    /// The context after those moves on `token` whose guards pass `test`.
    pub fn take(&mut self, context: &Context, token: TokenId, test: &dyn Fn(Guards) -> bool) -> ContextId {
        let mut threads = Vec::new();
        for step in &context.moves {
            if step.token.0 == token.0 && test(step.guards) {
                let thread = self.settle(step.to);
                if !threads.contains(&thread) {
                    threads.push(thread);
                }
            }
        }
        self.intern(threads, u64::MAX)
    }

    /// A bit for each list that has `skip`.
    pub fn lists_with(&self, skip: TokenId) -> u64 {
        let mut lists = 0;
        for index in 1..self.skip_lists.len().min(64) {
            lists |= u64::from(self.skip_lists[index].contains(skip)) << index;
        }
        lists
    }

    pub fn context(&mut self, id: ContextId) -> Rc<Context> {
        if let Some(context) = &self.contexts[id] {
            return context.clone();
        }
        let (threads, lists) = self.key(id).clone();
        let mut found = Collector { limit: self.work + MAX_VISITS, machine: self, moves: Vec::new(), is_opaque: false };
        for thread in threads {
            found.go_on(thread);
        }
        let Collector { moves, is_opaque, .. } = found;
        let mut context = Context { is_opaque: is_opaque || self.skip_lists.len() > 64, ..Context::default() };
        let mut preferred: Vec<Move> = Vec::new();
        for mut step in moves {
            let list = 1 << (step.gap % 64);
            if lists & list == 0 || preferred.iter().any(|it| it.token == step.token && it.guards != step.guards) {
                continue;
            }
            if step.guards.is_some() && self.always_hold(step.guards) {
                preferred.push(step);
                step.guards = None;
            }
            if context.legal.insert(step.token) {
                context.edges.push((step.token, Cell::new(None)));
            }
            if step.gap != NO_SKIPS {
                context.spaced.insert(step.token);
            }
            context.lists |= list;
            context.has_guards |= step.guards.is_some();
            context.moves.push(step);
        }
        for index in 1..self.skip_lists.len().min(64) {
            for skip in self.skip_lists[index].iter() {
                if context.lists >> index & 1 == 1 && context.legal.insert(skip) {
                    context.edges.push((skip, Cell::new(None)));
                }
            }
        }
        self.contexts[id].insert(Rc::new(context)).clone()
    }

    fn always_hold(&self, mut guards: Guards) -> bool {
        while let Some(index) = guards
            && self.guards[index].0.is_prefer()
        {
            guards = self.guards[index].1;
        }
        guards.is_none()
    }

    fn intern(&mut self, threads: Vec<Thread>, lists: u64) -> ContextId {
        self.work += 4;
        let index = self.keys.intern((threads, lists));
        if index == self.contexts.len() {
            self.contexts.push(None);
        }
        ContextId::new(index)
    }

    fn skip_list(&mut self, skips: &[TokenId]) -> usize {
        let mut list = TokenSet::EMPTY;
        for &skip in skips {
            list.insert(skip);
        }
        self.skip_lists.intern(list)
    }

    /// Leaves all that ends with the thread's node, so that equal places get one context.
    fn settle(&self, mut thread: Thread) -> Thread {
        loop {
            let Some(parent) = self.grammar.nodes[thread.node].parent else {
                let Some(caller) = self.frames[thread.frame.index()].caller else { return thread };
                thread = caller;
                continue;
            };
            match &self.grammar.nodes[parent].kind {
                NodeKind::Choice(_) => {}
                NodeKind::Repeat(repeat) if repeat.count == Count::Optional => {}
                NodeKind::Sequence(parts) => {
                    let mut last = parts.len() - 1;
                    while last > 0 && self.grammar.nodes[parts[last].node].kind.is_action() {
                        last -= 1;
                    }
                    if parts[last].node != thread.node {
                        return thread;
                    }
                }
                NodeKind::Operators { operands, .. } => return Thread { node: *operands, ..thread },
                _ => return thread,
            }
            thread.node = parent;
        }
    }
}

/// The least and the most rounds of a repetition with a count. `None` if Rust code gives either.
pub fn rounds(repeat: &Repeat<'_>) -> Option<(usize, Option<usize>)> {
    let bounds = repeat.bounds?;
    let Bound::Literal(least) = bounds.min else { return None };
    Some((least, if matches!(bounds.max, Max::Unbounded) { None } else { Some(bounds.most()?) }))
}

/// Finds the moves of one context.
struct Collector<'m, 'a> {
    machine: &'m mut Machine<'a>,
    moves: Vec<Move>,
    is_opaque: bool,
    /// The machine's `work` at which to give up.
    limit: usize,
}

impl<'a> Collector<'_, 'a> {
    /// Goes outwards from `thread` for as long as all that comes next can be empty.
    fn go_on(&mut self, Thread { mut node, frame, is_before }: Thread) -> Option<()> {
        let grammar = self.machine.grammar;
        let mut way = Way { frame, gap: self.machine.frames[frame.index()].skips, guards: None, depth: 0 };
        if is_before {
            way.guards = self.enter(node, way)?;
        }
        loop {
            let Frame { caller, skips, round } = self.machine.frames[way.frame.index()];
            let Some(parent) = grammar.nodes[node].parent else {
                let Some(caller) = caller else {
                    self.add(END, node, Way { gap: skips, ..way });
                    return None;
                };
                (node, way.frame) = (caller.node, caller.frame);
                continue;
            };
            way.gap = if grammar.nodes[parent].spacing == Spacing::Spaced { skips } else { NO_SKIPS };
            match &grammar.nodes[parent].kind {
                NodeKind::Sequence(parts) => {
                    for part in parts {
                        if part.node > node {
                            way.guards = self.enter(part.node, way)?;
                        }
                    }
                }
                NodeKind::Repeat(repeat) if repeat.bounds.is_some() => {
                    let (least, most) = rounds(repeat)?;
                    let next = Frame {
                        caller,
                        skips,
                        round: if most.is_some() { round + 1 } else { least.max(1).min(round + 1) },
                    };
                    let may_trail = matches!(repeat.separator, Some((_, Trailing::Allowed)));
                    let guard = repeat.guard.as_ref().filter(|_| node == repeat.body && round >= least);
                    let inner = self.guarded(guard, way);
                    match repeat.separator {
                        Some((separator, _)) if node == repeat.body && (may_trail || most != Some(round)) => {
                            self.is_opaque |= self.enter(separator, inner).is_some();
                        }
                        _ if most != Some(round) => _ = self.enter_frame(repeat.body, next, inner),
                        _ => {}
                    }
                    (round >= least && (node == repeat.body || may_trail)).then_some(())?;
                    way.frame = caller?.frame;
                }
                NodeKind::Repeat(repeat) if node != repeat.body => {
                    let passed = self.enter(repeat.body, way);
                    if passed.is_some() {
                        self.again(parent, way);
                    }
                    if matches!(repeat.separator, Some((_, Trailing::Forbidden))) {
                        way.guards = passed?;
                    }
                }
                NodeKind::Repeat(_) => self.again(parent, way),
                NodeKind::Operators { operators, .. } => {
                    self.choose(operators.len(), &|index| &operators[index].alternative, way);
                }
                _ => {}
            }
            node = parent;
        }
    }

    /// Adds the tokens with which `node` can start. If it can be empty, gives the guards on the way through it.
    fn enter(&mut self, node: NodeId, mut way: Way) -> Option<Guards> {
        let Machine { grammar, sets, .. } = *self.machine;
        self.machine.work += 1;
        way.depth += 1;
        if way.depth > MAX_DEPTH || self.machine.work > self.limit {
            self.is_opaque = true;
            return None;
        }
        match &grammar.nodes[node].kind {
            NodeKind::Token(token) => {
                self.add(*token, node, way);
                None
            }
            NodeKind::Call(callee, None) => {
                let (rule, caller) = (&grammar.rules[*callee], Thread { node, frame: way.frame, is_before: false });
                let skips = match &rule.skips {
                    Some(skips) => self.machine.skip_list(skips),
                    None => self.machine.frames[way.frame.index()].skips,
                };
                self.enter_frame(rule.body, Frame { caller: Some(caller), skips, round: 0 }, way)
            }
            NodeKind::Call(callee, Some(_)) => self.enter(grammar.rules[*callee].body, way),
            NodeKind::Sequence(parts) => {
                for part in parts {
                    way.guards = self.enter(part.node, way)?;
                }
                Some(way.guards)
            }
            NodeKind::Choice(alternatives) => self.choose(alternatives.len(), &|index| &alternatives[index], way),
            NodeKind::Repeat(repeat) => {
                let guard = repeat.guard.as_ref().filter(|guard| {
                    repeat.count != Count::AtLeastOne && (repeat.separator.is_none() || guard.is_prefer())
                });
                let inner = self.guarded(guard, way);
                if repeat.bounds.is_some() {
                    let caller = Some(Thread { node, frame: way.frame, is_before: false });
                    let first = Frame { caller, round: 1, ..self.machine.frames[way.frame.index()] };
                    self.is_opaque |= match rounds(repeat) {
                        Some((_, most)) => most != Some(0) && self.enter_frame(repeat.body, first, inner).is_some(),
                        None => true,
                    };
                } else if self.enter(repeat.body, inner).is_some() {
                    self.again(node, way);
                }
                sets.nullable[node].then_some(way.guards)
            }
            NodeKind::Operators { operands, operators } => {
                way.guards = self.enter(*operands, way)?;
                self.choose(operators.len(), &|index| &operators[index].alternative, way);
                Some(way.guards)
            }
            NodeKind::Action(_) | NodeKind::LeftOperand => Some(way.guards),
            _ => {
                self.is_opaque = true;
                None
            }
        }
    }

    fn enter_frame(&mut self, node: NodeId, frame: Frame, way: Way) -> Option<Guards> {
        let frame = FrameId::new(self.machine.frames.intern(frame));
        self.enter(node, Way { frame, ..way })
    }

    /// Enters `count` alternatives, those with a guard first.
    fn choose(&mut self, count: usize, get: &dyn Fn(usize) -> &'a Alternative<'a>, way: Way) -> Option<Guards> {
        let mut passed = None;
        for has_guard in [true, false] {
            for index in 0..count {
                let Alternative { node, guard } = get(index);
                if guard.is_some() == has_guard {
                    let inner = self.guarded(guard.as_ref(), way);
                    if let Some(guards) = self.enter(*node, inner) {
                        // With two empty alternatives, neither one's guard has to hold.
                        passed = Some(if passed.is_some() { way.guards } else { guards });
                    }
                }
            }
        }
        passed
    }

    /// Starts a further round of the repetition `node`.
    fn again(&mut self, node: NodeId, way: Way) {
        let NodeKind::Repeat(repeat) = &self.machine.grammar.nodes[node].kind else { return };
        let way = self.guarded(repeat.guard.as_ref(), way);
        let passed = match repeat.separator {
            _ if repeat.count == Count::Optional => None,
            Some((separator, _)) => self.enter(separator, way),
            None => Some(way.guards),
        };
        if let Some(guards) = passed {
            self.enter(repeat.body, Way { guards, ..way });
        }
    }

    fn guarded(&mut self, guard: Option<&'a Guard<'a>>, way: Way) -> Way {
        let Some(guard) = guard else { return way };
        self.machine.guards.push((guard, way.guards));
        Way { guards: Some(self.machine.guards.len() - 1), ..way }
    }

    fn add(&mut self, token: TokenId, node: NodeId, Way { frame, gap, guards, .. }: Way) {
        self.moves.push(Move { token, to: Thread { node, frame, is_before: false }, gap, guards });
    }
}
