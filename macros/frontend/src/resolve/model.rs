//! The grammar with its names resolved: tokens, rules, and one small tree of nodes for each rule.

use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};

use crate::support::diagnostic::Place;
use crate::support::ids::{IdSet, IdVec, id};
use crate::syntax::{self, Bounds, Code, Count, Fixity, Layout, Spacing, Speller, Trailing};

id! {
    /// A token or skip. Declared tokens come first, then those written in rules, then the skips.
    TokenId
}
id! {
    /// A rule, or one use of a generic rule. The parser's own rules come first, then those that serve peeks.
    RuleId
}
id! {
    /// The nodes of one rule are numbered in a row, each after its children.
    NodeId
}

pub type TokenSet = IdSet<TokenId>;

/// The end of input.
pub const END: TokenId = TokenId(0);

/// `tokens` in the order in which they are shown.
pub fn end_last(tokens: &TokenSet) -> impl Iterator<Item = TokenId> {
    tokens.iter().filter(|&token| token != END).chain(tokens.contains(END).then_some(END))
}

pub struct Grammar<'s> {
    pub syntax: &'s syntax::Grammar,
    pub tokens: IdVec<TokenId, Token<'s>>,
    pub rules: IdVec<RuleId, Rule<'s>>,
    pub nodes: IdVec<NodeId, Node<'s>>,
    /// The skips in force until a rule has its own list: the header's list, or else all. In the order of their ids.
    pub default_skips: Vec<TokenId>,
    pub indentation: Option<Indentation>,
}

/// The tokens that `#[indentation]` declares.
#[derive(Clone, Copy)]
pub struct Indentation {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
}

pub struct Token<'s> {
    /// As messages and `expected()` spell it.
    pub name: String,
    pub place: Place,
    pub matcher: Matcher<'s>,
    pub kind: TokenKind,
    pub declaration: Option<&'s syntax::TokenDeclaration>,
}

#[derive(Clone, Copy)]
pub enum Matcher<'s> {
    End,
    Literal {
        bytes: &'s [u8],
        ignore_case: bool,
    },
    Pattern(&'s syntax::Pattern),
    Rust(&'s TokenStream),
    /// Such a token is global, has no value, and is in no automaton.
    Layout(Layout),
    Broken,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Global,
    Contextual,
    Skip,
}

pub struct Rule<'s> {
    /// With its arguments, as in `list<ID>`.
    pub name: String,
    pub role: Role,
    /// For a `Peek`, the rule in which it is written.
    pub syntax: &'s syntax::Rule,
    /// The Rust values that it takes: its own, then those of the caller that its generic arguments use. A rule that
    /// serves a peek has none, unless a count or a length depends on them.
    pub parameters: Vec<Parameter<'s>>,
    /// The spelling of each argument.
    pub arguments: Vec<String>,
    pub ty: Type<'s>,
    pub body: NodeId,
    /// A `Sequence` for each of the syntax's alternatives, in the same order. A `Peek` has none.
    pub alternatives: Vec<NodeId>,
    /// The skips of its own `#[skip(...)]`, in the order of their ids.
    pub skips: Option<Vec<TokenId>>,
    pub(super) nodes: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Parser,
    /// A copy of a rule that a peek reaches. It has no value, runs no block, and does not recover.
    Recognizer,
    /// The items of a `#[peek(...)]`, as a recognizer. Anything may follow it.
    Peek,
}

#[derive(Clone)]
pub struct Parameter<'s> {
    pub name: &'s Ident,
    pub ty: Type<'s>,
    pub(super) passed_on: &'s Code,
}

#[derive(Clone)]
pub enum Type<'s> {
    Unit,
    /// A slice of the input.
    Text,
    Span,
    /// The user's type, with the types for which the parameters of a generic rule stand.
    Written(&'s syntax::Type, Rc<[(&'s str, Type<'s>)]>),
    Option(Rc<Type<'s>>),
    Vec(Rc<Type<'s>>),
    Array(Rc<Type<'s>>, usize),
    Tuple(Rc<[Type<'s>]>),
}

pub struct Node<'s> {
    pub kind: NodeKind<'s>,
    /// For a `Call`, an expression for each parameter of the called rule. They see the bindings to the node's left.
    /// An operator's right operand has none: it gets the values that its rule was given.
    pub arguments: Vec<&'s Code>,
    pub value: Value,
    /// How many `spanned!` stand around it. Each pairs the value with the node's span.
    pub spans: usize,
    pub rule: RuleId,
    pub parent: Option<NodeId>,
    pub place: Place,
    /// That of the rule in which the node is written, which for a generic rule's argument is the caller.
    pub spacing: Spacing,
    /// What the node was made from, for [`Grammar::spell`].
    pub source: Source<'s>,
    pub(super) scope: Rc<super::scope::Scope<'s>>,
}

#[derive(Clone, Copy)]
pub enum Source<'s> {
    Item(&'s syntax::Item),
    Alternative(&'s syntax::Alternative),
    Rule,
}

pub enum NodeKind<'s> {
    Token(TokenId),
    /// With an `Operand`, this is the right operand of one of the called rule's own operators.
    Call(RuleId, Option<Operand>),
    Action(&'s Code),
    /// Text that the user's expression measures. It starts with no token, and never counts as empty.
    Take(&'s Code, Taken),
    /// One alternative. Its own value is made of the unbound parts whose values are used.
    Sequence(Vec<Part<'s>>),
    /// Two or more alternatives, or one with a guard.
    Choice(Vec<Alternative<'s>>),
    Repeat(Repeat<'s>),
    /// The body of a rule with operators: one of the `operands`, prefix operators among them, then any `operators`.
    Operators {
        operands: NodeId,
        operators: Vec<Operator<'s>>,
    },
    /// The first part of an infix or postfix operator. It has been parsed already, so it counts as empty.
    LeftOperand,
    /// Stands for something that has an error.
    Broken,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Taken {
    /// `take!`: so many bytes, right after the last token.
    Bytes,
    /// `embed!`: what another parser reads, after the skips.
    Embedded,
}

/// What a node gives to its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Unused,
    /// The value that its kind has.
    Own,
    /// The text that it matched.
    Text,
    /// The text that is skipped before the next token. The node is an empty `Sequence`.
    Skipped,
    /// `()`, where a value is needed and there is neither one nor a text.
    Unit,
}

pub struct Part<'s> {
    pub node: NodeId,
    pub binding: Option<&'s TokenStream>,
}

pub struct Alternative<'s> {
    pub node: NodeId,
    pub guard: Option<Guard<'s>>,
}

pub struct Repeat<'s> {
    pub body: NodeId,
    /// With `bounds`, it is `Any` if they may allow no round, and else `AtLeastOne`.
    pub count: Count,
    pub bounds: Option<&'s Bounds>,
    pub separator: Option<(NodeId, Trailing)>,
    pub guard: Option<Guard<'s>>,
}

/// With no `peek`, `recognizer`, `unless` or `when`, it is `#[prefer]`.
pub struct Guard<'s> {
    pub place: Place,
    /// A `#[peek(...)]` that is a row of tokens, or of choices between tokens.
    pub peek: Vec<TokenSet>,
    /// Any other `#[peek(...)]`.
    pub recognizer: Option<Peek<'s>>,
    pub unless: Option<Peek<'s>>,
    pub when: Option<&'s Code>,
}

/// A call of a rule whose role is `Peek`.
pub struct Peek<'s> {
    pub rule: RuleId,
    pub arguments: Vec<&'s Code>,
}

/// An infix or postfix operator.
pub struct Operator<'s> {
    pub alternative: Alternative<'s>,
    pub fixity: Fixity,
    pub power: Power,
}

/// The rank of an operator's level among the levels of its rule, from 1. Any use of the rule but as an operand
/// extends down to 0.
pub type Power = usize;

#[derive(Clone, Copy)]
pub struct Operand {
    /// The fixity and power of the operator that it belongs to.
    pub fixity: Fixity,
    pub power: Power,
}

impl Operand {
    /// The power of the weakest operator over which the operand extends.
    pub fn weakest(self) -> Power {
        self.power + usize::from(self.fixity != Fixity::Right)
    }
}

impl<'s> Guard<'s> {
    /// The peeks over rules that it runs.
    pub fn peeks(&self) -> impl Iterator<Item = &Peek<'s>> {
        self.recognizer.iter().chain(&self.unless)
    }

    pub fn is_prefer(&self) -> bool {
        self.peek.is_empty() && !self.is_opaque()
    }

    /// Whether it may be false though the tokens of `peek` come.
    pub fn is_opaque(&self) -> bool {
        self.when.is_some() || self.peeks().next().is_some()
    }
}

impl Repeat<'_> {
    /// Whether the number of rounds is known before the first.
    pub fn is_exact(&self) -> bool {
        self.bounds.is_some_and(Bounds::is_exact)
    }

    /// The length of the array that it gives, if it gives no `Vec`.
    pub fn array_length(&self) -> Option<usize> {
        self.bounds?.array_length()
    }

    /// The separator, if one may stand after the last item.
    pub fn trailing_separator(&self) -> Option<NodeId> {
        if let Some((separator, Trailing::Allowed)) = self.separator { Some(separator) } else { None }
    }

    /// The greatest number of rounds, if the grammar shows it.
    pub fn most(&self) -> Option<usize> {
        if self.count == Count::Optional { Some(1) } else { self.bounds?.most() }
    }
}

impl<'s> Token<'s> {
    pub fn is_literal(&self) -> bool {
        matches!(self.matcher, Matcher::Literal { .. }) || self.declaration.is_some_and(|token| token.alias.is_some())
    }

    /// Whether a match is only the start of the token, whose end `#[extend]` finds.
    pub fn is_opener(&self) -> bool {
        self.extend().is_some()
    }

    pub fn ty(&self) -> Option<&'s syntax::Type> {
        self.declaration?.ty.as_ref()
    }

    /// Whether it has a type or a block, so that taking it runs code.
    pub fn has_code(&self) -> bool {
        self.declaration.is_some_and(|declaration| declaration.ty.is_some() || declaration.block.is_some())
    }

    /// Whether its value comes from `FromStr`.
    pub fn is_converted(&self) -> bool {
        self.declaration.is_some_and(|declaration| declaration.ty.is_some() && declaration.block.is_none())
    }

    pub fn extend(&self) -> Option<&'s TokenStream> {
        self.declaration?.extend.as_ref()
    }
}

impl<'s> Node<'s> {
    /// Whether its value is made from its span. A token and a `take!` know their own text.
    pub fn needs_start(&self) -> bool {
        self.is_sliced() || self.spans > 0
    }

    /// Whether its value is the text from its start to its end, cut from the input afterwards.
    pub fn is_sliced(&self) -> bool {
        self.value == Value::Text && !matches!(self.kind, NodeKind::Token(_) | NodeKind::Take(..))
    }

    /// The rule in whose text the node stands, which for a generic rule's argument is the caller.
    pub fn written_in(&self) -> &'s syntax::Rule {
        self.scope.rule
    }
}

impl<'s> Rule<'s> {
    pub fn is_entry(&self) -> bool {
        self.role == Role::Parser && self.syntax.is_entry
    }

    pub fn label(&self) -> Option<&'s String> {
        self.syntax.label.as_ref().filter(|_| self.role != Role::Peek)
    }

    /// Whether its arguments fit into the bits of a `u32`, by which a peek's answer is remembered.
    pub fn has_only_flags(&self) -> bool {
        let is_flag = |it: &Parameter<'_>| matches!(it.ty, Type::Written(ty, _) if ty.tokens.to_string() == "bool");
        self.parameters.len() <= 32 && self.parameters.iter().all(is_flag)
    }

    /// The value that stands in for the rule after an error.
    pub fn recover(&self) -> Option<&'s Code> {
        self.syntax.recover.as_ref().filter(|_| self.role == Role::Parser)
    }

    /// Each node after its children.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        self.nodes.clone().map(NodeId)
    }
}

impl<'s> NodeKind<'s> {
    pub fn is_action(&self) -> bool {
        matches!(self, NodeKind::Action(_))
    }

    pub fn token(&self) -> Option<TokenId> {
        if let NodeKind::Token(token) = self { Some(*token) } else { None }
    }

    /// The guards of the node's own branches.
    pub fn guards(&self) -> Vec<&Guard<'s>> {
        match self {
            NodeKind::Choice(alternatives) => alternatives.iter().filter_map(|it| it.guard.as_ref()).collect(),
            NodeKind::Operators { operators, .. } => {
                operators.iter().filter_map(|it| it.alternative.guard.as_ref()).collect()
            }
            NodeKind::Repeat(repeat) => repeat.guard.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn peeks_mut(&mut self) -> Vec<&mut Peek<'s>> {
        let mut peeks = Vec::new();
        let mut add = |guard| {
            if let &mut Some(Guard { ref mut recognizer, ref mut unless, .. }) = guard {
                peeks.extend(recognizer);
                peeks.extend(unless);
            }
        };
        match self {
            NodeKind::Choice(alternatives) => alternatives.iter_mut().for_each(|it| add(&mut it.guard)),
            NodeKind::Operators { operators, .. } => operators.iter_mut().for_each(|it| add(&mut it.alternative.guard)),
            NodeKind::Repeat(repeat) => add(&mut repeat.guard),
            _ => {}
        }
        peeks
    }

    pub fn children(&self) -> Vec<NodeId> {
        match self {
            NodeKind::Sequence(parts) => parts.iter().map(|part| part.node).collect(),
            NodeKind::Choice(alternatives) => alternatives.iter().map(|alternative| alternative.node).collect(),
            NodeKind::Repeat(Repeat { body, separator: Some((separator, _)), .. }) => vec![*body, *separator],
            NodeKind::Repeat(repeat) => vec![repeat.body],
            NodeKind::Operators { operands, operators } => {
                [*operands].into_iter().chain(operators.iter().map(|operator| operator.alternative.node)).collect()
            }
            NodeKind::Token(_)
            | NodeKind::Call(..)
            | NodeKind::Action(_)
            | NodeKind::Take(..)
            | NodeKind::LeftOperand
            | NodeKind::Broken => Vec::new(),
        }
    }
}

impl<'s> Grammar<'s> {
    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.rules.iter().filter(|(_, rule)| rule.is_entry()).map(|(id, _)| id)
    }

    /// The rules that `GRAMMAR` and the documentation show.
    pub fn parser_rules(&self) -> impl Iterator<Item = RuleId> + Clone {
        self.rules.ids().take_while(|&rule| self.rules[rule].role == Role::Parser)
    }

    pub fn tokens_of(&self, kind: TokenKind) -> impl Iterator<Item = TokenId> {
        self.tokens.iter().filter(move |&(id, token)| token.kind == kind && id != END).map(|(id, _)| id)
    }

    /// The number of tokens, with the end of input and without the skips.
    pub fn token_count(&self) -> usize {
        self.tokens.len() - self.tokens_of(TokenKind::Skip).count()
    }

    /// How many tokens the choices of `node` may look at, by the rule in which it is written or else by the header.
    pub fn lookahead(&self, node: NodeId) -> usize {
        let asked = self.nodes[node].written_in().lookahead.or(self.syntax.header.lookahead);
        asked.filter(|_| !self.is_scannerless()).unwrap_or(1)
    }

    pub fn is_scannerless(&self) -> bool {
        self.syntax.header.is_scannerless
    }

    pub fn has_skips(&self) -> bool {
        self.tokens.values().next_back().is_some_and(|token| token.kind == TokenKind::Skip)
    }

    /// Whether the same skips may stand between any two tokens.
    pub fn has_uniform_gaps(&self) -> bool {
        let is_plain =
            |node: &Node<'_>| node.spacing == Spacing::Skips && !matches!(node.kind, NodeKind::Take(_, Taken::Bytes));
        !self.has_skips()
            || (self.rules.values().flat_map(|rule| &rule.skips).all(|skips| *skips == self.default_skips)
                && self.nodes.values().all(is_plain))
    }

    /// The infix and postfix operators of `rule`.
    pub fn operators(&self, rule: RuleId) -> &[Operator<'s>] {
        match &self.nodes[self.rules[rule].body].kind {
            NodeKind::Operators { operators, .. } => operators,
            _ => &[],
        }
    }

    /// Whether every alternative of `rule` is an infix or postfix operator.
    pub fn lacks_operands(&self, rule: RuleId) -> bool {
        self.rules[rule].role != Role::Peek && self.rules[rule].alternatives.len() == self.operators(rule).len()
    }

    pub fn has_nonassoc(&self, rule: RuleId) -> bool {
        self.operators(rule).iter().any(|operator| operator.fixity == Fixity::Nonassoc)
    }

    pub fn has_recovery(&self) -> bool {
        self.syntax.header.repairs || self.rules.values().any(|rule| rule.recover().is_some())
    }

    /// The rules that each rule calls, its peeks among them.
    pub fn calls(&self) -> IdVec<RuleId, Vec<RuleId>> {
        let mut calls = self.rules.map(|_| Vec::new());
        for node in self.nodes.values() {
            if let NodeKind::Call(callee, _) = node.kind {
                calls[node.rule].push(callee);
            }
            for guard in node.kind.guards() {
                calls[node.rule].extend(guard.peeks().map(|peek| peek.rule));
            }
        }
        calls
    }

    pub fn rule_of(&self, node: NodeId) -> &Rule<'s> {
        &self.rules[self.nodes[node].rule]
    }

    /// Whether `part` is one of those that make the value of their sequence.
    pub fn gives_value(&self, part: &Part<'_>) -> bool {
        part.binding.is_none() && self.nodes[part.node].value != Value::Unused
    }

    /// `node`, then the nodes around it.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// `node` with its parent, then that with its own, and so on.
    pub fn steps_outward(&self, node: NodeId) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.ancestors(node).filter_map(|inner| Some((inner, self.nodes[inner].parent?)))
    }

    /// The patterns of the bindings that code at the start of `node` sees, the latest first.
    pub fn bindings_before(&self, node: NodeId) -> Vec<&'s TokenStream> {
        let mut bindings = Vec::new();
        for (inner, outer) in self.steps_outward(node) {
            if let NodeKind::Sequence(parts) = &self.nodes[outer].kind {
                for part in parts.iter().rev().filter(|part| part.node < inner) {
                    bindings.extend(part.binding);
                }
            }
        }
        bindings
    }

    /// `node` as grammar text, without bindings, blocks and its own attributes, and with arguments filled in.
    pub fn spell(&self, node: NodeId) -> String {
        let Node { source, scope, rule, .. } = &self.nodes[node];
        match source {
            Source::Item(item) => scope.speller().item(item),
            Source::Alternative(alternative) => scope.speller().sequence(alternative),
            Source::Rule => self.rules[*rule].name.clone(),
        }
    }

    /// Spells the alternatives of `rule`, with arguments filled in.
    pub fn speller(&self, rule: RuleId) -> Speller<'_> {
        Speller { parameters: &self.rules[rule].syntax.parameters, arguments: &self.rules[rule].arguments }
    }
}
