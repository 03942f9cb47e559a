//! The members of the parser's sets that are no tokens.
//!
//! A *mark* is one more bit in a set, present wherever the thing that it marks can come next. So the parser knows for
//! free which `#[label]`s to name in an error, where a word needs no boundary, and where a `take!` or an `embed!` comes.

use descant_analyser::analysis::{Analysis, Marks, Sets};
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{Grammar, NodeKind, RuleId, Taken, TokenId, TokenSet};
use descant_frontend::support::ids::Id;
use descant_frontend::support::map::{Map, Set};

pub struct Marking {
    marks: Marks,
    /// The text of each label, and whether it is that of a token.
    labels: Set<(String, bool)>,
    pub any_bytes: Option<TokenId>,
    pub embedded: Option<TokenId>,
    pub unbounded: Map<TokenId, TokenId>,
    /// The number of tokens and marks.
    pub bit_count: usize,
    /// The sets with marks, and with the rounds of a count apart, if the grammar has either.
    sets: Option<Sets>,
}

pub struct Label {
    pub text: String,
    pub bit: TokenId,
    /// The tokens and other labels that this one stands for.
    pub covers: TokenSet,
    pub is_of_token: bool,
}

impl Marking {
    pub fn new(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: &Lexer) -> Self {
        let (mut marks, mut labels, token_count) = (Marks::none(grammar), Set::default(), grammar.token_count());
        let mut mark = |text: Option<&String>, is_of_token| {
            Some(TokenId::new(token_count + labels.insert_full((text?.clone(), is_of_token)).0))
        };
        for (id, rule) in grammar.rules.iter() {
            marks.rules[id] = mark(rule.label(), false);
        }
        for (id, token) in grammar.tokens.iter() {
            marks.tokens[id] = mark(token.declaration.and_then(|token| token.label.as_ref()), true);
        }
        let bit_count = token_count + labels.len();
        let mut marking =
            Self { marks, labels, any_bytes: None, embedded: None, unbounded: Map::default(), bit_count, sets: None };
        let mut has_count = false;
        for (id, node) in grammar.nodes.iter() {
            has_count |= matches!(&node.kind, NodeKind::Repeat(repeat) if repeat.bounds.is_some());
            if let NodeKind::Take(_, taken) = node.kind {
                let unused = TokenId::new(marking.bit_count);
                let bit = if taken == Taken::Bytes { &mut marking.any_bytes } else { &mut marking.embedded };
                marking.bit_count += usize::from(bit.is_none());
                marking.marks.nodes[id] = Some(*bit.get_or_insert(unused));
            }
        }
        if grammar.syntax.header.is_contextual {
            marking.mark_unbounded_words(grammar, &analysis.sets, lexer);
        }
        if has_count || marking.bit_count > token_count {
            marking.sets = Some(Sets::new(grammar, &marking.marks).with_rounds_apart(grammar));
        }
        marking
    }

    /// The sets from which the parser's own are made.
    pub fn sets<'a>(&'a self, analysis: &'a Analysis<'_>) -> &'a Sets {
        self.sets.as_ref().unwrap_or(&analysis.sets)
    }

    /// The same, where what follows a round of a count is what follows a round of any repetition.
    pub fn whole_sets(&self, grammar: &Grammar<'_>) -> Sets {
        Sets::new(grammar, &self.marks)
    }

    pub fn of_rule(&self, rule: RuleId) -> Option<TokenId> {
        self.marks.rules[rule]
    }

    fn new_bit(&mut self) -> TokenId {
        self.bit_count += 1;
        TokenId::new(self.bit_count - 1)
    }

    /// Under `#[contextual]` on the header, a word needs its boundary only where a skip may follow it. Its other places
    /// get a mark. If it has no boundary anywhere, the token's own bit serves as that mark.
    fn mark_unbounded_words(&mut self, grammar: &Grammar<'_>, sets: &Sets, lexer: &Lexer) {
        let with_boundary = lexer.nodes_with_boundary(grammar, sets);
        let (mut bounded, mut unbounded) = (TokenSet::EMPTY, Vec::new());
        for (id, node) in grammar.nodes.iter() {
            match node.kind {
                NodeKind::Token(token) if with_boundary.contains(id) => _ = bounded.insert(token),
                NodeKind::Token(token) if lexer.has_boundary(token) => unbounded.push((id, token)),
                _ => {}
            }
        }
        for (node, token) in unbounded {
            if !self.unbounded.contains_key(&token) {
                let bit = if bounded.contains(token) { self.new_bit() } else { token };
                self.unbounded.insert(token, bit);
            }
            self.marks.nodes[node] = self.unbounded.get(&token).copied();
        }
    }

    pub fn labels(&self, grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> Vec<Label> {
        let token_count = grammar.token_count();
        let mut covers = vec![TokenSet::EMPTY; self.labels.len()];
        for (token, mark) in self.marks.tokens.iter() {
            if let Some(mark) = mark {
                covers[mark.index() - token_count].insert(token);
            }
        }
        for (rule, mark) in self.marks.rules.iter() {
            if let Some(mark) = mark {
                covers[mark.index() - token_count].add(&self.sets(analysis).first[grammar.rules[rule].body]);
            }
        }
        let mut labels = Vec::new();
        for (index, (text, is_of_token)) in self.labels.iter().enumerate() {
            let bit = TokenId::new(token_count + index);
            // Labels that stand for each other would both vanish from messages.
            let mut mutual = TokenSet::EMPTY;
            for (other, covered) in covers[..=index].iter().enumerate() {
                if covered.contains(bit) {
                    mutual.insert(TokenId::new(token_count + other));
                }
            }
            let covers = covers[index].difference(&mutual);
            labels.push(Label { text: text.clone(), bit, covers, is_of_token: *is_of_token });
        }
        labels
    }
}
