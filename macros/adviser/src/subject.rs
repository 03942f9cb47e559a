//! The grammar under discussion, and how messages name its parts.

use descant_analyser::analysis::{Analysis, Sets};
use descant_analyser::budget::Budget;
use descant_analyser::lexer::{Lexer, Unit};
use descant_analyser::network::{Approximations, Explorer};
use descant_analyser::scannerless::Finding;
use descant_analyser::{Findings, guards};
use descant_frontend::resolve::{
    END, Grammar, NodeId, NodeKind, Rule, RuleId, Token, TokenId, TokenKind, TokenSet, end_last,
};
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::words::{self, brief};
use descant_frontend::syntax::Speller;

/// How many characters a message has of grammar text that is there to be copied.
const MAX_SUGGESTED: usize = 400;

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub grammar: &'a Grammar<'a>,
    pub analysis: &'a Analysis<'a>,
    pub sets: &'a Sets,
    /// `None` if a pattern has a fault.
    pub lexer: Option<&'a Lexer>,
    pub guard_faults: &'a [guards::Fault],
    /// For each node, the first that was made from the same text. A generic rule has a copy of its nodes for each use.
    pub originals: &'a IdVec<NodeId, NodeId>,
}

pub fn quoted(text: &str) -> String {
    format!("`{}`", brief(text))
}

/// Grammar text that is there to be copied, in backticks.
pub fn suggested(text: &str) -> String {
    format!("`{}`", words::visible(&words::shorten(text, MAX_SUGGESTED)))
}

/// Input as it would be typed, with what cannot be seen escaped.
pub fn shown(text: &[u8], grammar: &Grammar<'_>) -> String {
    match str::from_utf8(text) {
        Ok(text) if text.is_ascii() || !grammar.syntax.header.reads_bytes() => words::visible(text),
        _ => text.escape_ascii().to_string(),
    }
}

impl<'a> Subject<'a> {
    /// `None` if the frontend has found an error.
    pub fn new(
        grammar: &'a Grammar<'a>,
        findings: &'a Findings<'a>,
        originals: &'a IdVec<NodeId, NodeId>,
    ) -> Option<Self> {
        let Findings { analysis, lexer, guard_faults } = findings;
        let analysis = analysis.as_ref()?;
        Some(Self { grammar, analysis, sets: &analysis.sets, lexer: lexer.as_ref().ok(), guard_faults, originals })
    }

    pub fn explorer(self, budget: Budget) -> Explorer<'a> {
        Explorer::new(self.grammar, self.sets, &self.analysis.network, Approximations::NONE, budget)
    }

    /// What is wrong with the choices of a `#[scannerless]` grammar.
    pub fn choice_findings(self) -> &'a [Finding] {
        self.lexer.and_then(|lexer| lexer.predictions.as_ref()).map_or(&[], |predictions| &predictions.findings)
    }

    pub fn kind(self, node: NodeId) -> &'a NodeKind<'a> {
        &self.grammar.nodes[node].kind
    }

    pub fn callee(self, node: NodeId) -> Option<RuleId> {
        if let NodeKind::Call(callee, _) = self.kind(node) { Some(*callee) } else { None }
    }

    /// `node` in backticks, without its guard.
    pub fn quote(self, node: NodeId) -> String {
        match self.repeat(node) {
            Some((_, repeat)) if repeat.guard.is_some() => quoted(&Speller::AS_WRITTEN.repeat(repeat)),
            _ => quoted(&self.grammar.spell(node)),
        }
    }

    pub fn line(self, node: NodeId) -> String {
        self.grammar.nodes[node].place.line_remark()
    }

    pub fn rule(self, rule: RuleId) -> String {
        quoted(&self.grammar.rules[rule].name)
    }

    pub fn rule_of(self, node: NodeId) -> String {
        self.rule(self.grammar.nodes[node].rule)
    }

    pub fn token(self, token: TokenId) -> String {
        match &self.grammar.tokens[token] {
            _ if token == END => "the end of input".to_owned(),
            skip if skip.kind == TokenKind::Skip => format!("the skip {}", brief(&skip.name)),
            token => brief(&token.name),
        }
    }

    /// The token as a rule or a `peek` must write it.
    pub fn spelling(self, token: TokenId) -> String {
        match self.grammar.nodes.ids().find(|&node| self.kind(node).token() == Some(token)) {
            _ if token == END => "$".to_owned(),
            Some(mention) => self.grammar.spell(mention),
            None => self.grammar.tokens[token].name.clone(),
        }
    }

    /// Our id for a token of another version of the grammar. An edit can change ids, but not names.
    pub fn same_token(self, token: &Token<'_>) -> Option<TokenId> {
        let is_skip = |token: &Token<'_>| token.kind == TokenKind::Skip;
        let tokens = &self.grammar.tokens;
        tokens.ids().find(|&ours| tokens[ours].name == token.name && is_skip(&tokens[ours]) == is_skip(token))
    }

    pub fn same_rule(self, rule: &Rule<'_>) -> Option<RuleId> {
        self.grammar.rules.ids().find(|&ours| self.grammar.rules[ours].name == rule.name)
    }

    /// `"a", "b" or the end of input`
    pub fn any_of(self, tokens: &TokenSet) -> String {
        words::list(end_last(tokens).map(|token| self.token(token)), "or")
    }

    /// `"a", "b" and "c"`
    pub fn all_of(self, tokens: &TokenSet) -> String {
        words::list(end_last(tokens).map(|token| self.token(token)), "and")
    }

    /// `"a" ID and then the end of input`
    pub fn sequence(self, tokens: &[TokenId]) -> String {
        let link = |index: usize| if index > 0 && tokens[index] == END { "and then " } else { "" };
        words::joined((0..tokens.len()).map(|index| link(index).to_owned() + &self.token(tokens[index])), " ")
    }

    /// The codes of an input as it would be typed.
    pub fn input(self, text: &[u32]) -> String {
        shown(&Unit::of(self.grammar).bytes(text), self.grammar)
    }

    /// A priority above that of every token.
    pub fn top_priority(self) -> Option<i64> {
        self.grammar.syntax.tokens.iter().fold(0, |top, token| token.priority.max(top)).checked_add(1)
    }

    /// The priority that is written on `token`, or 0.
    pub fn priority(self, token: TokenId) -> i64 {
        self.grammar.tokens[token].declaration.map_or(0, |it| it.priority)
    }

    pub fn follow(self, node: NodeId) -> TokenSet {
        self.sets.follow(node, self.grammar)
    }
}
