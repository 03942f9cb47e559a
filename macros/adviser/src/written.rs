//! From nodes back to the text that the user wrote, in which a generic rule stands once.

use descant_analyser::analysis::{Decision, DecisionKind, Way};
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, Source, TokenId};
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::map::Map;
use descant_frontend::syntax::{self, Count, Item, ItemKind, Speller, SyntaxId, Trailing, mentioned_names};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::HirKind;

use crate::Subject;

/// For each node, the first that was made from the same text. A generic rule has a copy of its nodes for each use.
pub fn originals(grammar: &Grammar<'_>) -> IdVec<NodeId, NodeId> {
    let (mut originals, mut first_from_text) = (IdVec::default(), Map::default());
    for (id, node) in grammar.nodes.iter() {
        let text = match node.source {
            Source::Item(item) => (item.id, false),
            Source::Alternative(alternative) => (alternative.id, false),
            // A rule's operators and the choice of its operands both stand for the whole rule.
            Source::Rule => (node.written_in().id, node.parent.is_some()),
        };
        let (rule, first) = (&grammar.rules[node.rule], *first_from_text.entry(text).or_insert(id));
        let is_copy = !rule.arguments.is_empty() || rule.role != Role::Parser;
        originals.push(if is_copy { first } else { id });
    }
    originals
}

/// One written decision, as it is in each use of its rule. There is at least one.
pub type Uses<'a> = Vec<&'a Decision<'a>>;

/// The decisions of a grammar, with those that are written once side by side.
pub fn decisions(subject: Subject<'_>) -> Vec<Uses<'_>> {
    let mut groups: Map<_, Uses<'_>> = Map::default();
    for decision in subject.analysis.decisions.values().flatten() {
        groups.entry((subject.originals[decision.node], decision.kind)).or_default().push(decision);
    }
    groups.into_values().collect()
}

/// An item of an alternative that matches input.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub node: NodeId,
    pub item: &'a Item,
}

/// An item with a suffix, taken apart.
pub struct Repetition<'a> {
    pub count: Count,
    pub body: Term<'a>,
    /// The body, without parentheses that hold only one alternative.
    pub item: Vec<Term<'a>>,
    pub separator: Option<(Term<'a>, Trailing)>,
}

impl Term<'_> {
    pub fn spell(self) -> String {
        Speller::AS_WRITTEN.item(self.item)
    }
}

/// `terms` as an alternative.
pub fn sequence(terms: &[Term<'_>]) -> String {
    if terms.is_empty() { "()".to_owned() } else { Vec::from_iter(terms.iter().map(|term| term.spell())).join(" ") }
}

/// `terms` as one item that can take a suffix.
pub fn primary(terms: &[Term<'_>]) -> String {
    match terms {
        [term] if !matches!(term.item.kind, ItemKind::Repeat(_)) => term.spell(),
        _ => format!("({})", sequence(terms)),
    }
}

pub fn is_same(ours: &[Term<'_>], theirs: &[Term<'_>]) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| ours.spell() == theirs.spell())
}

impl<'a> Subject<'a> {
    pub fn alternative(self, node: NodeId) -> Option<&'a syntax::Alternative> {
        if let Source::Alternative(alternative) = self.grammar.nodes[node].source { Some(alternative) } else { None }
    }

    /// The item of a `Repeat` node, and its parts.
    pub fn repeat(self, node: NodeId) -> Option<(&'a Item, &'a syntax::Repeat)> {
        match self.grammar.nodes[node].source {
            Source::Item(item @ Item { kind: ItemKind::Repeat(repeat), .. }) => Some((item, repeat)),
            _ => None,
        }
    }

    pub fn repetition(self, node: NodeId) -> Option<Repetition<'a>> {
        let (NodeKind::Repeat(repeat), (_, written)) = (self.kind(node), self.repeat(node)?) else { return None };
        let body = Term { node: repeat.body, item: &written.body };
        let is_sequence = matches!(&written.body.kind, ItemKind::Group(alternatives) if alternatives.len() == 1);
        let separator = repeat.separator.zip(written.separator.as_ref());
        Some(Repetition {
            count: repeat.count,
            body,
            item: if is_sequence { self.terms(repeat.body) } else { vec![body] },
            separator: separator.map(|((node, trailing), (item, _))| (Term { node, item }, trailing)),
        })
    }

    /// The parts of a term that is written with `?`, `*` or `+`, and has no guard and no count.
    pub fn plain_repetition(self, term: Term<'a>) -> Option<Repetition<'a>> {
        let ItemKind::Repeat(written) = &term.item.kind else { return None };
        self.repetition(term.node).filter(|_| written.guard.is_none() && written.bounds.is_none())
    }

    /// The items of an alternative, without its blocks. Any other node has none.
    pub fn terms(self, node: NodeId) -> Vec<Term<'a>> {
        let (NodeKind::Sequence(parts), Some(written)) = (self.kind(node), self.alternative(node)) else {
            return Vec::new();
        };
        let terms = parts.iter().zip(&written.elements).map(|(part, it)| Term { node: part.node, item: &it.item });
        terms.filter(|it| !matches!(it.item.kind, ItemKind::Action(_) | ItemKind::Empty | ItemKind::Skipped)).collect()
    }

    /// The items of the alternative in which a `Repeat` is written, and its index among them.
    pub fn neighbours(self, node: NodeId) -> Option<(Vec<Term<'a>>, usize)> {
        let (terms, (item, _)) = (self.terms(self.grammar.nodes[node].parent?), self.repeat(node)?);
        let index = terms.iter().position(|term| term.item.id == item.id)?;
        Some((terms, index))
    }
}

/// The items that a `peek` on this branch would see, up to one that needs a binding. It has no use for spans.
pub fn peekable_terms<'a>(subject: Subject<'a>, decision: &Decision<'_>, index: usize) -> Vec<Term<'a>> {
    let mut row = branch_terms(subject, decision, index);
    row.truncate(row.iter().position(|term| uses_a_binding(subject, term)).unwrap_or(usize::MAX));
    row.into_iter().map(|term| Term { item: term.item.unspanned(), ..term }).collect()
}

fn uses_a_binding(subject: Subject<'_>, term: &Term<'_>) -> bool {
    let bound = Vec::from_iter(subject.grammar.bindings_before(term.node).into_iter().flat_map(mentioned_names));
    let mut uses_one = false;
    term.item.visit(&mut |item| {
        for expression in item.expressions() {
            uses_one |= expression.variables().iter().any(|variable| bound.contains(variable));
        }
    });
    uses_one
}

/// On a list, a guard decides only whether to go on after an item.
fn branch_terms<'a>(subject: Subject<'a>, decision: &Decision<'_>, index: usize) -> Vec<Term<'a>> {
    let Way::Into(node) = decision.branches[index].way else { return Vec::new() };
    let Some(repetition) = subject.repetition(decision.node) else {
        let mut terms = subject.terms(node);
        terms.retain(|term| !matches!(subject.kind(term.node), NodeKind::LeftOperand));
        return terms;
    };
    match repetition.separator {
        None => repetition.item,
        Some((separator, _)) if decision.kind == DecisionKind::Again => [vec![separator], repetition.item].concat(),
        Some(_) => Vec::new(),
    }
}

/// For a pattern such as `r"[a-z]+"` that is written at `node`: its item, and `r"[a-z]"`. A rule can repeat that in its
/// place, unless skips would then come between the characters.
pub fn one_round(subject: Subject<'_>, node: NodeId) -> Option<(SyntaxId, String)> {
    let Source::Item(Item { id, kind: ItemKind::Pattern(pattern), .. }) = subject.grammar.nodes[node].source else {
        return None;
    };
    let round = pattern.regex.strip_suffix('+').filter(|_| !subject.grammar.has_skips())?;
    let parsed = ParserBuilder::new().utf8(false).build().parse(round).ok()?;
    matches!(parsed.kind(), HirKind::Class(_)).then(|| (*id, pattern.written.replacen(&pattern.regex, round, 1)))
}

/// Whether `#[allow(shadowed)]` stands on `token`, or on each rule that has it.
pub fn allows_shadowed(grammar: &Grammar<'_>, token: TokenId) -> bool {
    grammar.tokens[token].declaration.is_some_and(|it| it.allows_shadowed)
        || is_only_in(grammar, token, &|rule| rule.passed.allows_shadowed)
}

/// Whether `token` is written in some rules, and all of them pass `test`.
pub fn is_only_in(grammar: &Grammar<'_>, token: TokenId, test: &dyn Fn(&syntax::Rule) -> bool) -> bool {
    let mut mentions = grammar.nodes.values().filter(|node| node.kind.token() == Some(token)).peekable();
    mentions.peek().is_some() && mentions.all(|node| test(node.written_in()))
}
