//! From nodes back to the text that the user wrote, in which a generic rule stands once.

use descant_analyser::analysis::{Decision, DecisionKind, Way};
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, Source, TokenId};
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::words;
use descant_frontend::syntax::{self, Count, Item, ItemKind, Speller, SyntaxId, Trailing, mentioned_names};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::HirKind;

use crate::Subject;

/// What [`Subject::originals`] holds.
pub fn originals(grammar: &Grammar<'_>) -> IdVec<NodeId, NodeId> {
    let (mut originals, mut firsts) = (IdVec::default(), IdVec::<SyntaxId, [Option<NodeId>; 2]>::default());
    for (id, node) in grammar.nodes.iter() {
        let first = match node.source {
            Source::Item(item) => &mut firsts.or_default(item.id)[0],
            Source::Alternative(alternative) => &mut firsts.or_default(alternative.id)[0],
            // A rule's operators and the choice of its operands both stand for the whole rule.
            Source::Rule => &mut firsts.or_default(node.written_in().id)[usize::from(node.parent.is_some())],
        };
        let (rule, first) = (&grammar.rules[node.rule], *first.get_or_insert(id));
        let is_copy = !rule.arguments.is_empty() || rule.role != Role::Parser;
        originals.push(if is_copy { first } else { id });
    }
    originals
}

/// One written decision, as it is in each use of its rule. There is at least one.
pub type Uses<'a> = Vec<&'a Decision<'a>>;

/// The decisions of a grammar, with those that are written once side by side.
pub fn decisions(subject: Subject<'_>) -> Vec<Uses<'_>> {
    let (mut groups, mut by_node) = (Vec::<Uses<'_>>::new(), subject.originals.map(|_| Vec::<usize>::new()));
    for decision in subject.analysis.decisions.values().flatten() {
        let indices = &mut by_node[subject.originals[decision.node]];
        match indices.iter().find(|&&index| groups[index][0].kind == decision.kind) {
            Some(&index) => groups[index].push(decision),
            None => {
                indices.push(groups.len());
                groups.push(vec![decision]);
            }
        }
    }
    groups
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
    if terms.is_empty() { "()".to_owned() } else { words::joined(terms.iter().map(|term| term.spell()), " ") }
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
        terms.filter(|it| it.item.matches_input()).collect()
    }

    /// The items of the alternative in which a `Repeat` is written, and its index among them.
    pub fn neighbours(self, node: NodeId) -> Option<(Vec<Term<'a>>, usize)> {
        let (terms, (item, _)) = (self.terms(self.grammar.nodes[node].parent?), self.repeat(node)?);
        let index = terms.iter().position(|term| term.item.id == item.id)?;
        Some((terms, index))
    }
}

/// The items that a `peek` on this branch could list: those before the first that uses a binding, without `spanned!`.
pub fn peekable_terms<'a>(subject: Subject<'a>, decision: &Decision<'_>, index: usize) -> Vec<Term<'a>> {
    let mut terms = branch_terms(subject, decision, index);
    terms.truncate(terms.iter().position(|term| uses_a_binding(subject, term)).unwrap_or(usize::MAX));
    terms.iter_mut().for_each(|term| term.item = term.item.unspanned());
    terms
}

fn uses_a_binding(subject: Subject<'_>, term: &Term<'_>) -> bool {
    let mut bound = Vec::new();
    for pattern in subject.grammar.bindings_before(term.node) {
        bound.extend(mentioned_names(pattern));
    }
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
