//! The rules as a deterministic automaton over tokens and skips: the subset construction, made as it is needed.
//!
//! Its states are *contexts*. Each is all the configurations in which the parser can be after some tokens, so it knows
//! exactly which tokens are legal, and which skips may stand before each.

use std::cell::Cell;
use std::rc::Rc;

use descant_analyser::budget::Budget;
use descant_analyser::network::{
    self, Configuration, Explorer, Frame, Gap, GuardsId, ListId, Origin, Skips, StackId, Symbol,
};
use descant_frontend::resolve::{NodeId, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::{Id, IdVec, id};
use descant_frontend::support::map::Set;

use super::guards::Row;
use crate::Subject;

id!(ContextId);

/// A `take!` that is longer, or whose length Rust code gives, reads one byte instead.
const MAX_BYTES: usize = 256;

/// A bit for each list of skips, above the bit `NO_SKIPS` for the gaps of `#[no_skip]`.
pub type Lists = u64;
const NO_SKIPS: Lists = 1;

pub struct Machine<'a> {
    pub subject: Subject<'a>,
    pub explorer: Explorer<'a>,
    /// Set when the machine has answered a `peek` both ways, for not knowing how that cuts the text.
    pub has_guessed: bool,
    /// For each token, the lists of skips that have it.
    pub lists_with: IdVec<TokenId, Lists>,
    /// The contextual tokens on which `#[lookahead]` makes some choice.
    pub(super) looked_past: TokenSet,
    keys: Set<Key>,
    contexts: IdVec<ContextId, Option<Rc<Context>>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    configurations: Vec<Configuration>,
    /// The entry rule, until it has taken a token.
    start_of: Option<RuleId>,
    /// The lists that allow all the skips since the last token. `None` if there were none.
    after_skips: Option<Lists>,
}

#[derive(Default)]
pub struct Context {
    /// How many bytes `take!` reads before the next token or skip, and whether that number is only a stand-in.
    pub bytes: usize,
    has_stand_in_bytes: bool,
    /// In the order in which the parser tries them.
    pub moves: Vec<Move>,
    /// Each legal token and then each skip that is tried, with the context after it once that is known.
    pub edges: Vec<(TokenId, Cell<Option<ContextId>>)>,
    /// The tokens and skips of `edges`.
    pub legal: TokenSet,
    /// The tokens that a skip may part from the last one.
    pub spaced: TokenSet,
    /// The tokens that lie behind a decision with guards.
    pub guarded: TokenSet,
    pub lists: Lists,
    /// Whether something can come here that the machine does not follow.
    pub is_opaque: bool,
}

/// One way to take a token.
#[derive(Clone, Copy)]
pub struct Move {
    pub token: TokenId,
    pub node: NodeId,
    /// The stack under the token, and the configuration after it.
    pub stack: StackId,
    pub to: Configuration,
    pub gap_owner: NodeId,
    pub guards: Option<GuardsId>,
}

fn bit(list: ListId) -> Lists {
    2 << (list.index() % 63)
}

impl<'a> Machine<'a> {
    pub fn new(subject: Subject<'a>, budget: Budget) -> Self {
        let mut lists_with = subject.grammar.tokens.map(|_| 0);
        for (list, skips) in subject.analysis.network.lists.iter() {
            skips.iter().for_each(|skip| lists_with[skip] |= bit(list));
        }
        let mut looked_past = TokenSet::EMPTY;
        for decision in subject.analysis.decisions.values().flatten() {
            decision.lookahead.edges.iter().for_each(|(tokens, _)| _ = looked_past.add(tokens));
        }
        Self {
            lists_with,
            looked_past: looked_past.intersection(&subject.grammar.tokens_of(TokenKind::Contextual).collect()),
            subject,
            explorer: subject.explorer(budget).with_short_counts(),
            has_guessed: false,
            keys: Set::default(),
            contexts: IdVec::default(),
        }
    }

    /// `None` once the budget is spent.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.explorer.budget.spend(steps.max(1)).ok()
    }

    pub fn start(&mut self, rule: RuleId) -> ContextId {
        let configurations = vec![self.explorer.entry(rule)];
        self.intern(Key { configurations, start_of: Some(rule), after_skips: None })
    }

    /// The context right after a token that has led to these configurations.
    pub fn at(&mut self, configurations: Vec<Configuration>) -> ContextId {
        self.intern(Key { configurations, start_of: None, after_skips: None })
    }

    pub fn configurations(&self, id: ContextId) -> &[Configuration] {
        &self.keys[id.index()].configurations
    }

    pub fn skips_passed(&self, id: ContextId) -> Option<Lists> {
        self.keys[id.index()].after_skips
    }

    /// The context after a legal token or skip. It has every branch that the guards may take on this token.
    pub fn after(&mut self, id: ContextId, token: TokenId) -> Option<ContextId> {
        let context = self.context(id);
        self.follow(id, &context, context.edges.iter().position(|edge| edge.0 == token)?)
    }

    /// The same, for the edge with this index.
    pub fn follow(&mut self, id: ContextId, context: &Context, index: usize) -> Option<ContextId> {
        let (token, known) = &context.edges[index];
        if known.get().is_none() {
            let lists = context.lists & self.lists_with[*token];
            known.set(Some(if lists == 0 {
                let choice = self.choose(context, Row { tokens: &[*token], may_go_on: true }, None)?;
                self.at(choice.outcomes.concat())
            } else if lists == context.lists && context.bytes == 0 {
                id
            } else {
                self.intern(Key { after_skips: Some(lists), ..self.keys[id.index()].clone() })
            }));
        }
        known.get()
    }

    /// The skips of each list that is in force in `context`.
    pub fn lists_in(&self, context: &Context) -> Vec<&'a TokenSet> {
        let all = self.explorer.network.lists.iter();
        all.filter(|&(id, _)| context.lists & bit(id) != 0).map(|(_, skips)| skips).collect()
    }

    /// Whether the machine has made up a length or a count that bears on this context.
    pub fn has_stand_in(&mut self, id: ContextId) -> bool {
        let is_made_up = |frame| matches!(frame, Frame::Rounds { node, .. } if self.explorer.rounds(node).is_stand_in);
        self.configurations(id).iter().any(|it| self.explorer.frames(it.stack).any(is_made_up))
            || self.context(id).has_stand_in_bytes
    }

    pub fn context(&mut self, id: ContextId) -> Rc<Context> {
        if let Some(context) = &self.contexts[id] {
            return context.clone();
        }
        let (key, mut context) = (self.keys[id.index()].clone(), Context::default());
        let moves = self.moves_past_bytes(&key, &mut context);
        context.is_opaque = moves.is_none() || self.explorer.network.lists.len() > 63;
        let first_gap = key.start_of.map(|rule| self.explorer.outer_gap(rule));
        for step in moves.unwrap_or_default() {
            let (Symbol::Token(token, node), Some(Gap { owner, skips })) = (step.symbol, step.gap.or(first_gap)) else {
                context.is_opaque = true;
                continue;
            };
            let (list, has_skips) = match skips {
                Some(Skips::List(list)) => (bit(list), !self.explorer.network.lists[list].is_empty()),
                _ => (NO_SKIPS, false),
            };
            if key.after_skips.is_some_and(|lists| lists & list == 0) {
                continue;
            }
            if context.legal.insert(token) {
                context.edges.push((token, Cell::new(None)));
            }
            if has_skips && context.bytes == 0 {
                context.spaced.insert(token);
            }
            if step.guards.is_some() {
                context.guarded.insert(token);
            }
            context.lists |= list;
            context.moves.push(Move {
                token,
                node,
                stack: step.stack,
                to: step.to,
                gap_owner: owner,
                guards: step.guards,
            });
        }
        for skip in self.lists_in(&context).into_iter().flat_map(TokenSet::iter) {
            if context.legal.insert(skip) {
                context.edges.push((skip, Cell::new(None)));
            }
        }
        self.contexts[id].insert(Rc::new(context)).clone()
    }

    /// No choice depends on a `take!`, so that is the only move where it comes. Its bytes are counted in `context`.
    fn moves_past_bytes(&mut self, key: &Key, context: &mut Context) -> Option<Vec<network::Move>> {
        let origin = if key.start_of.is_some() { Origin::StartOfRule } else { Origin::AfterToken };
        let mut moves = self.explorer.moves(&key.configurations, origin, None).ok()?;
        while let [network::Move { symbol: Symbol::Bytes(length, _), to, .. }] = moves[..] {
            // The bytes come before any skip, so after a skip they have been read.
            if key.after_skips.is_none() {
                let length = length.filter(|&length| length <= MAX_BYTES);
                context.bytes += length.unwrap_or(1);
                context.has_stand_in_bytes |= length.is_none();
            }
            moves = self.explorer.moves(&[to], Origin::AfterToken, None).ok()?;
        }
        Some(moves)
    }

    fn intern(&mut self, mut key: Key) -> ContextId {
        if key.configurations.len() > 1 {
            key.configurations.sort_unstable();
            key.configurations.dedup();
        }
        let index = self.keys.insert_full(key).0;
        if index == self.contexts.len() {
            self.contexts.push(None);
        }
        ContextId::new(index)
    }
}
