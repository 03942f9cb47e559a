//! The rules as an automaton over tokens and skips, whose states are made as they are needed.
//!
//! A state is all the places where the parser can be after some tokens, each with its own stack of calls. It knows
//! exactly which tokens are legal, and which skips may stand before each. Precedence does not change which rows of
//! tokens are valid, so an operator simply leads back to the operands of its rule.

use std::cell::Cell;
use std::rc::Rc;

use descant_analyser::analysis::Sets;
use descant_frontend::resolve::{END, Grammar, Guard, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdVec, id};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::Count;

use super::moves::{self, Moves};

id!(ContextId);
id!(FrameId);

/// The index in [`Machine::skip_lists`] for the gaps of `#[no_skip]`. The empty list of `#[skip()]` has another: it
/// takes part in the contest for the shortest gap.
pub const NO_SKIPS: usize = 0;

pub struct Machine<'a> {
    pub grammar: &'a Grammar<'a>,
    pub sets: &'a Sets,
    pub skip_lists: Set<TokenSet>,
    pub frames: Set<Frame>,
    pub guards: Vec<GuardLink<'a>>,
    /// The threads of each context, and a bit for each list of skips that allows the skips passed so far.
    keys: Set<(Vec<Thread>, u64)>,
    contexts: IdVec<ContextId, Option<Rc<Context>>>,
    /// The nodes visited so far, which the search counts against its budget.
    pub work: usize,
}

/// The last of a chain in [`Machine::guards`].
pub type Guards = Option<usize>;

/// A guard on the way to a token.
#[derive(Clone, Copy)]
pub struct GuardLink<'a> {
    pub guard: &'a Guard<'a>,
    pub outer: Guards,
    /// The node that chooses by it.
    pub decision: NodeId,
    pub frame: FrameId,
}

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
    /// How many bytes `take!` reads before the next token or skip.
    pub bytes: usize,
    /// Those with guards are in the order in which the parser tries them.
    pub moves: Vec<Move>,
    /// Each legal token and then each skip that is tried, with the context after it once that is known.
    pub edges: Vec<(TokenId, Cell<Option<ContextId>>)>,
    /// The tokens and skips of `edges`.
    pub legal: TokenSet,
    /// The tokens that a skip may part from the last one.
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

impl<'a> Machine<'a> {
    pub fn new(grammar: &'a Grammar<'a>, sets: &'a Sets) -> Self {
        let mut skip_lists = Set::default();
        // No real list has `END`.
        skip_lists.insert(TokenSet::of(END));
        let (frames, keys, contexts) = (Set::default(), Set::default(), IdVec::default());
        Self { grammar, sets, skip_lists, frames, guards: Vec::new(), keys, contexts, work: 0 }
    }

    /// The context at the start of the input. `skips` stands in for the rule's own list.
    pub fn start(&mut self, entry: RuleId, skips: Option<&[TokenId]>) -> ContextId {
        let rule = &self.grammar.rules[entry];
        let skips = self.skip_list(skips.or(rule.skips.as_deref()).unwrap_or(&self.grammar.default_skips));
        let frame = FrameId::new(self.frames.insert_full(Frame { caller: None, skips, round: 0 }).0);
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
            _ if lists == context.lists && context.bytes == 0 => id,
            _ => self.intern(self.key(id).0.clone(), lists),
        };
        known.set(Some(target));
        target
    }

    /// The context after those moves on `token` whose guards pass `test`.
    pub fn take(&mut self, context: &Context, token: TokenId, test: &dyn Fn(Guards) -> bool) -> ContextId {
        let mut threads = Vec::new();
        self.work += context.moves.len() / 16;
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

    /// The thread's node, and then the calls that lead to it, from the innermost.
    pub fn stack(&self, thread: Thread) -> Vec<NodeId> {
        let (mut nodes, mut next) = (Vec::new(), Some(thread));
        while let Some(Thread { node, frame, .. }) = next {
            nodes.push(node);
            next = self.frames[frame.index()].caller;
        }
        nodes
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
        let Moves { bytes, all, is_opaque } = moves::of(self, &threads);
        // After a skip, the bytes are behind.
        let bytes = if lists == u64::MAX { bytes } else { 0 };
        let mut context = Context { bytes, is_opaque: is_opaque || self.skip_lists.len() > 64, ..Context::default() };
        let mut preferred: Vec<Move> = Vec::new();
        for mut step in all {
            let list = 1 << (step.gap % 64);
            let is_outdone = |it: &Move| it.token == step.token && !self.lies_within(step.guards, it.guards);
            if lists & list == 0 || preferred.iter().any(is_outdone) {
                continue;
            }
            if step.guards.is_some() && self.always_hold(step.guards) {
                preferred.push(step);
                step.guards = None;
            }
            if context.legal.insert(step.token) {
                context.edges.push((step.token, Cell::new(None)));
            }
            if step.gap != NO_SKIPS && !self.skip_lists[step.gap].is_empty() && bytes == 0 {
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

    /// Whether the chain `guards` goes through `outer`.
    fn lies_within(&self, mut guards: Guards, outer: Guards) -> bool {
        while let Some(index) = guards
            && guards != outer
        {
            guards = self.guards[index].outer;
        }
        guards == outer
    }

    fn always_hold(&self, mut guards: Guards) -> bool {
        while let Some(index) = guards
            && self.guards[index].guard.is_prefer()
        {
            guards = self.guards[index].outer;
        }
        guards.is_none()
    }

    fn intern(&mut self, threads: Vec<Thread>, lists: u64) -> ContextId {
        self.work += 4;
        let index = self.keys.insert_full((threads, lists)).0;
        if index == self.contexts.len() {
            self.contexts.push(None);
        }
        ContextId::new(index)
    }

    pub fn skip_list(&mut self, skips: &[TokenId]) -> usize {
        let mut list = TokenSet::EMPTY;
        for &skip in skips {
            list.insert(skip);
        }
        self.skip_lists.insert_full(list).0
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
