//! Finds a grammar's brackets: the literals that are always closed by another, such as `(` by `)` and `if` by `end`.

use descant_frontend::resolve::{Grammar, Matcher, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::map::Map;

use crate::recovery::{items_of, literal};

const PUNCTUATION: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

pub struct Brackets<'g> {
    grammar: &'g Grammar<'g>,
    /// By opener.
    pub pairs: Map<TokenId, Pair>,
    /// For each use of an opener, the item of the same sequence that is its closer, or ends in it.
    ends: Map<NodeId, NodeId>,
}

pub struct Pair {
    pub closer: TokenId,
    /// The items between the two, in all their uses.
    pub contents: Vec<NodeId>,
}

/// One use of an opener.
struct Enclosure {
    closer: TokenId,
    /// The items after the opener, up to and with the closer.
    items: Vec<NodeId>,
}

impl<'g> Brackets<'g> {
    pub fn new(grammar: &'g Grammar<'g>) -> Self {
        let mut uses: Map<TokenId, Vec<NodeId>> = Map::default();
        for node in grammar.nodes.ids() {
            literal(node, grammar).into_iter().for_each(|token| uses.entry(token).or_default().push(node));
        }
        let mut brackets = Self { grammar, pairs: Map::default(), ends: Map::default() };
        for (&opener, nodes) in uses.iter() {
            let Some(spans) = nodes.iter().map(|&node| span(opener, node, grammar)).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let closer = spans[0].closer;
            if spans.iter().all(|span| span.closer == closer) {
                let ends = spans.iter().filter_map(|span| span.items.last().copied());
                brackets.ends.extend(nodes.iter().copied().zip(ends));
                let items = spans.into_iter().flat_map(|span| span.items);
                let contents = items.filter(|&item| literal(item, grammar) != Some(closer)).collect::<Vec<_>>();
                brackets.pairs.insert(opener, Pair { closer, contents });
            }
        }
        brackets.without_void_pairs()
    }

    /// In `while .. do .. end`, only `do` counts. And a token has one role, so nothing both closes and opens.
    fn without_void_pairs(self) -> Self {
        let Self { grammar, pairs, ends } = self;
        let closers: TokenSet = pairs.values().map(|pair| pair.closer).collect();
        let is_void = |&(&opener, pair): &(&TokenId, &Pair)| {
            let mut inside = pair.contents.iter().filter_map(|&item| pairs.get(&literal(item, grammar)?));
            closers.contains(opener) || (is_word(opener, grammar) && inside.any(|inner| inner.closer == pair.closer))
        };
        let void: TokenSet = pairs.iter().filter(is_void).map(|(&opener, _)| opener).collect();
        let is_kept = |node| literal(node, grammar).is_some_and(|opener| !void.contains(opener));
        Self {
            grammar,
            pairs: pairs.into_iter().filter(|&(opener, _)| !void.contains(opener)).collect(),
            ends: ends.into_iter().filter(|&(node, _)| is_kept(node)).collect(),
        }
    }

    /// The closers, and the words such as `else` that are written only between two words that are brackets.
    pub fn closers(&self) -> TokenSet {
        let mut written_inside = IdSet::EMPTY;
        let of_words = self.pairs.iter().filter(|&(&opener, _)| is_word(opener, self.grammar));
        let mut stack = of_words.flat_map(|(_, pair)| pair.contents.iter().copied()).collect::<Vec<_>>();
        while let Some(node) = stack.pop() {
            if written_inside.insert(node) {
                stack.extend(self.grammar.nodes[node].kind.children());
            }
        }
        let words = |inside: bool| -> TokenSet {
            let nodes = self.grammar.nodes.ids().filter(|&node| written_inside.contains(node) == inside);
            nodes.filter_map(|node| literal(node, self.grammar)).filter(|&token| is_word(token, self.grammar)).collect()
        };
        words(true).difference(&words(false)).union(&self.pairs.values().map(|pair| pair.closer).collect())
    }

    /// If the token at `node` opens a bracket that an error can point to: the item that ends it, and the closer.
    /// Punctuation counts even if it is no bracket elsewhere, as `<` may be.
    pub fn opened_by(&self, node: NodeId) -> Option<(NodeId, TokenId)> {
        let opener = literal(node, self.grammar).filter(|&token| self.grammar.tokens[token].is_literal())?;
        let Some(Enclosure { closer, items }) = span(opener, node, self.grammar) else {
            return closed_inside(opener, node, self.grammar).or_else(|| quoted(opener, node, self.grammar));
        };
        (self.is_opener(node) || !is_word(opener, self.grammar)).then_some((*items.last()?, closer))
    }

    fn is_opener(&self, node: NodeId) -> bool {
        self.ends.contains_key(&node)
    }

    /// The nodes that the parser can pass from `roots` on without entering a bracket. Of a bracket, only its opener counts.
    pub fn level(&self, roots: &[NodeId]) -> IdSet<NodeId> {
        self.level_through(roots, |rule| Some(self.grammar.rules[rule].body))
    }

    /// The same for one rule, without the rules that it calls.
    pub fn own_level(&self, rule: RuleId) -> IdSet<NodeId> {
        self.level_through(&[self.grammar.rules[rule].body], |_| None)
    }

    fn level_through(&self, roots: &[NodeId], body_of: impl Fn(RuleId) -> Option<NodeId>) -> IdSet<NodeId> {
        let mut level = IdSet::EMPTY;
        let mut stack = self.outside(roots);
        while let Some(node) = stack.pop() {
            if level.insert(node) {
                match &self.grammar.nodes[node].kind {
                    NodeKind::Call(rule, _) => stack.extend(body_of(*rule)),
                    kind => stack.extend(self.outside(&kind.children())),
                }
            }
        }
        level
    }

    /// The item with which the bracket of `opener` ends, or else the node itself.
    pub fn end(&self, opener: NodeId) -> NodeId {
        self.ends.get(&opener).copied().unwrap_or(opener)
    }

    fn outside(&self, siblings: &[NodeId]) -> Vec<NodeId> {
        let mut outside = Vec::new();
        let mut siblings = siblings.iter();
        while let Some(&node) = siblings.next() {
            outside.push(node);
            if self.is_opener(node) {
                siblings.find(|&&sibling| sibling == self.end(node));
            }
        }
        outside
    }
}

/// What `opener` encloses in its use at `node`, if it is closed there.
fn span(opener: TokenId, node: NodeId, grammar: &Grammar<'_>) -> Option<Enclosure> {
    let mut items =
        items_of(grammar.nodes[node].parent?, grammar).skip_while(|&item| item != node).skip(1).collect::<Vec<_>>();
    let mut ends = items.iter().enumerate().filter_map(|(index, &item)| Some((index, last_literal(item, grammar)?)));
    let (index, closer) = match PUNCTUATION.iter().find(|(left, _)| text(opener, grammar).contains(*left)) {
        _ if !grammar.tokens[opener].is_literal() => {
            let layout = grammar.indentation?;
            ends.find(|&(_, closer)| opener == layout.indent && closer == layout.dedent)?
        }
        Some((_, right)) => ends.find(|&(index, closer)| {
            literal(items[index], grammar).is_some() && text(closer, grammar).contains(*right)
        })?,
        None => ends.next_back().filter(|&(_, closer)| is_word(opener, grammar) && is_word(closer, grammar))?,
    };
    items.truncate(index + 1);
    // Two words are brackets only if something can nest between them.
    let can_nest = items.iter().any(|&item| !matches!(grammar.nodes[item].kind, NodeKind::Token(_)));
    (closer != opener && (can_nest || !is_word(opener, grammar))).then_some(Enclosure { closer, items })
}

/// For punctuation whose closer ends every alternative of a later item, as in `"(" (")" | name ")")`: that item, and the
/// closer.
fn closed_inside(opener: TokenId, node: NodeId, grammar: &Grammar<'_>) -> Option<(NodeId, TokenId)> {
    let (_, right) = PUNCTUATION.iter().find(|(left, _)| text(opener, grammar).contains(*left))?;
    items_of(grammar.nodes[node].parent?, grammar).filter(|&item| item > node).find_map(|item| {
        let closer = always_last(item, grammar).filter(|&closer| closer != opener)?;
        text(closer, grammar).contains(*right).then_some((item, closer))
    })
}

/// For the quotation mark that starts a string which rules read: the item that ends the string, and its token.
fn quoted(opener: TokenId, node: NodeId, grammar: &Grammar<'_>) -> Option<(NodeId, TokenId)> {
    let mark = text(opener, grammar).chars().next_back().filter(|mark| "\"'`".contains(*mark))?;
    let items = Vec::from_iter(items_of(grammar.nodes[node].parent?, grammar));
    // After several marks, as in `"""`, a pattern may stand for the ways to close them.
    let closes = |item: NodeId, token: TokenId| match grammar.tokens[token].is_literal() {
        true => text(token, grammar).starts_with(mark),
        false => text(opener, grammar).len() > 1 && items.last() == Some(&item),
    };
    let mut tokens = items.iter().skip(2).filter_map(|&item| Some((item, grammar.nodes[item].kind.token()?)));
    tokens.find(|&(item, token)| items[0] == node && closes(item, token))
}

/// The literal in which every match of `item` ends. What ends a call of its own rule belongs to that call.
fn always_last(item: NodeId, grammar: &Grammar<'_>) -> Option<TokenId> {
    let (mut open, mut seen, mut last) = (vec![item], IdSet::EMPTY, None);
    while let Some(node) = open.pop() {
        match &grammar.nodes[node].kind {
            _ if !seen.insert(node) => {}
            NodeKind::Sequence(_) => open.push(items_of(node, grammar).last()?),
            kind @ NodeKind::Choice(_) => open.extend(kind.children()),
            NodeKind::Call(rule, None) if *rule != grammar.nodes[item].rule => open.push(grammar.rules[*rule].body),
            _ if *last.get_or_insert(literal(node, grammar)?) == literal(node, grammar)? => {}
            _ => return None,
        }
    }
    last
}

/// `item` if it is a literal, or the last item of the rule that it calls.
fn last_literal(item: NodeId, grammar: &Grammar<'_>) -> Option<TokenId> {
    match grammar.nodes[item].kind {
        NodeKind::Call(rule, _) => literal(items_of(grammar.rules[rule].body, grammar).last()?, grammar),
        _ => literal(item, grammar),
    }
}

pub fn is_word(token: TokenId, grammar: &Grammar<'_>) -> bool {
    grammar.tokens[token].is_literal() && text(token, grammar).ends_with(char::is_alphabetic)
}

fn text<'g>(token: TokenId, grammar: &'g Grammar<'_>) -> &'g str {
    let token = &grammar.tokens[token];
    match token.matcher {
        Matcher::Literal { bytes, .. } => str::from_utf8(bytes).unwrap_or_default(),
        _ => token.name.trim_matches('"'),
    }
}
