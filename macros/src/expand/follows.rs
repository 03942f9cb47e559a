//! What may come next at each point of a rule, as the constants that the parser joins at run time.
//!
//! A `#[label]` is one more member of these sets, present wherever something with that label can start.

use proc_macro2::TokenStream;

use super::names::{self, number};
use super::recovery;
use crate::analysis::{Analysis, Marks, Rest, Sets};
use crate::resolve::{END, Grammar, NodeId, NodeKind, Operand, RuleId, TokenId, TokenKind, TokenSet};
use crate::support::ids::Id;
use crate::support::map::Set;
use crate::syntax::{Fixity, Spacing};

pub struct Follows<'g> {
    grammar: &'g Grammar<'g>,
    plain: &'g Sets,
    /// The sets with labels, if there are any.
    labelled: Option<Sets>,
    labels: Set<Label<'g>>,
    marks: Marks,
    /// The number of words in a set.
    width: usize,
    /// Whether some gap between tokens allows no skip.
    pub has_glue: bool,
    has_recovery: bool,
    indices: Set<(TokenSet, TokenSet, TokenSet)>,
    constants: TokenStream,
}

#[derive(PartialEq, Eq, Hash)]
struct Label<'g> {
    text: &'g str,
    is_of_token: bool,
}

impl<'g> Follows<'g> {
    pub fn new(grammar: &'g Grammar<'g>, analysis: &'g Analysis<'g>) -> Self {
        let token_count = grammar.token_count();
        let mut labels = Set::new();
        let mut mark = |text: Option<&'g String>, is_of_token| {
            Some(TokenId::new(token_count + labels.intern(Label { text: text?, is_of_token })))
        };
        let rules = grammar.rules.map(|rule| mark(rule.syntax.label.as_ref(), false));
        let marks = Marks {
            rules,
            tokens: grammar.tokens.map(|token| mark(token.declaration.and_then(|token| token.label.as_ref()), true)),
        };
        Self {
            grammar,
            plain: &analysis.sets,
            labelled: (!labels.is_empty()).then(|| Sets::new(grammar, &marks)),
            width: (token_count + labels.len()).div_ceil(64),
            labels,
            marks,
            has_glue: analysis.contexts.has_glue(grammar),
            has_recovery: grammar.has_recovery(),
            indices: Set::new(),
            constants: TokenStream::new(),
        }
    }

    fn sets(&self) -> &Sets {
        self.labelled.as_ref().unwrap_or(self.plain)
    }

    /// A `&Follow` for the point after `node`. A call's includes the operators of the called rule.
    pub fn after(&mut self, node: NodeId) -> TokenStream {
        let rest = match self.grammar.nodes[node].kind {
            NodeKind::Call(rule, None) => self.with_operators(&self.sets().rest[node], rule),
            NodeKind::Call(rule, Some(operand)) if self.grammar.has_nonassoc(rule) => {
                return self.after_operand(node, rule, operand);
            }
            _ => self.sets().rest[node].clone(),
        };
        self.joined(&rest, &if self.has_recovery { recovery::awaited(node, self.grammar) } else { TokenSet::EMPTY })
    }

    /// The `&Follow`s for the start of the input, and for the end of the entry `rule`.
    pub fn around_entry(&mut self, rule: RuleId) -> (TokenStream, TokenStream) {
        let end = TokenSet::of(END);
        let mut first = self.sets().predict(self.grammar.rules[rule].body, &end);
        first.add(&TokenSet::from_iter(self.marks.rules[rule]));
        let end = self.with_operators(&Rest::default().or(&end, Spacing::Spaced), rule);
        let [first, end] =
            [Rest::default().or(&first, Spacing::Spaced), end].map(|rest| self.constant(&rest, &TokenSet::EMPTY));
        (code!(&#first), code!(&#end))
    }

    fn with_operators(&self, rest: &Rest, rule: RuleId) -> Rest {
        rest.or(&self.sets().operators[rule], self.grammar.rules[rule].syntax.spacing)
    }

    /// An outer operand may have banned operators that this one allows again.
    fn after_operand(&mut self, node: NodeId, rule: RuleId, operand: Operand) -> TokenStream {
        let first = |keep: &dyn Fn(usize) -> bool| -> TokenSet {
            let operators = self.grammar.operators(rule).iter().filter(|operator| keep(operator.power));
            operators.map(|operator| &self.sets().first[operator.alternative.node]).collect()
        };
        let banned = first(&|power| power == operand.power).difference(&first(&|power| power != operand.power));
        let rest =
            self.sets().rest[node].or(&first(&|power| power >= operand.weakest()), self.grammar.nodes[node].spacing);
        let follow = self.joined(&rest, &TokenSet::EMPTY);
        let banned = names::words(&banned, 0);
        if operand.fixity == Fixity::Nonassoc { code!(&(#follow).without(&#banned)) } else { follow }
    }

    fn joined(&mut self, rest: &Rest, awaited: &TokenSet) -> TokenStream {
        if rest.is_open && rest.next.is_empty() && awaited.is_empty() {
            return code!(follow);
        }
        let own = self.constant(rest, awaited);
        match (rest.is_open, self.has_recovery) {
            (true, _) => code!(&#own.or(follow)),
            (false, true) => code!(&#own.before(follow)),
            (false, false) => code!(&#own),
        }
    }

    fn constant(&mut self, rest: &Rest, awaited: &TokenSet) -> proc_macro2::Ident {
        let spaced = if self.has_glue { rest.spaced.clone() } else { TokenSet::EMPTY };
        let count = self.indices.len();
        let index = self.indices.intern((rest.next.clone(), spaced.clone(), awaited.clone()));
        let name = names::item("NEXT", index);
        if index == count {
            let [_, spaced_width, awaited_width] = self.widths();
            let [next, spaced, awaited] = [(&rest.next, self.width), (&spaced, spaced_width), (awaited, awaited_width)]
                .map(|(set, width)| names::words(set, width));
            self.constants
                .extend(code!(const #name: __Follow = __Follow { next: #next, spaced: #spaced, awaited: #awaited };));
        }
        name
    }

    /// A set that the grammar has no use for takes no room.
    fn widths(&self) -> [usize; 3] {
        [true, self.has_glue, self.has_recovery].map(|is_needed| if is_needed { self.width } else { 0 })
    }

    pub fn items(self) -> TokenStream {
        let widths = self.widths().map(number);
        let peek = number(Some(self.grammar.longest_peek()).filter(|&length| length > 1).unwrap_or(0));
        let names = self.grammar.tokens.values().take(self.grammar.token_count()).map(|token| &token.name);
        let labels = self.labels();
        let closers = names::words(&self.closers(), 0);
        let constants = &self.constants;
        code! {
            type __Follow = __rt::Follow<#(#widths),*>;
            type __State<'report, L, E> = __rt::State<'report, L, E, #(#widths),*, #peek>;
            static __VOCABULARY: __rt::Vocabulary = __rt::Vocabulary { names: &[#(#names),*], labels: &[#(#labels),*], closers: &#closers };
            #constants
        }
    }

    /// The end of input, and the literals that stand only after something else in their alternative.
    fn closers(&self) -> TokenSet {
        let mut starters = TokenSet::EMPTY;
        for (id, node) in self.grammar.nodes.iter() {
            if matches!(node.kind, NodeKind::Sequence(_)) {
                starters.add(&self.plain.first[id]);
            }
        }
        let is_closer = |&token: &TokenId| self.grammar.tokens[token].is_literal() && !starters.contains(token);
        self.grammar.tokens_of(TokenKind::Global).filter(is_closer).chain([END]).collect()
    }

    fn labels(&self) -> Vec<TokenStream> {
        let token_count = self.grammar.token_count();
        let mut covers = vec![TokenSet::EMPTY; self.labels.len()];
        for (token, mark) in self.marks.tokens.iter() {
            if let Some(mark) = mark {
                covers[mark.index() - token_count].insert(token);
            }
        }
        for (rule, mark) in self.marks.rules.iter() {
            if let Some(mark) = mark {
                covers[mark.index() - token_count].add(&self.sets().first[self.grammar.rules[rule].body]);
            }
        }
        let label = |(index, Label { text, is_of_token }): (usize, &Label<'_>)| {
            let bit = TokenId::new(token_count + index);
            // Labels that stand for each other would both vanish from messages.
            let is_mutual = |other: TokenId| {
                other
                    .index()
                    .checked_sub(token_count)
                    .is_some_and(|other| other <= index && covers[other].contains(bit))
            };
            let covers = names::words(&covers[index].iter().filter(|&other| !is_mutual(other)).collect(), 0);
            let bit = number(bit.index());
            code!(__rt::Label { text: #text, bit: #bit, covers: &#covers, is_of_token: #is_of_token })
        };
        self.labels.iter().enumerate().map(label).collect()
    }
}
