//! The grammar under discussion, and how messages name its parts.

use descant_analyser::analysis::{Analysis, Sets};
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, RuleId, TokenId, TokenKind, TokenSet, end_last};
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::words;
use descant_frontend::syntax::Speller;

/// How many characters of the grammar a message quotes in one piece.
const MAX_QUOTED: usize = 60;

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub grammar: &'a Grammar<'a>,
    pub analysis: &'a Analysis<'a>,
    pub sets: &'a Sets,
    pub lexer: Option<&'a Lexer>,
    /// For each node, the one that stands for all that were made from its text.
    pub sites: &'a IdVec<NodeId, NodeId>,
}

/// Grammar text on one line, and cut if it is long.
pub fn brief(text: &str) -> String {
    words::visible(&words::shorten(text, MAX_QUOTED))
}

pub fn quoted(text: &str) -> String {
    format!("`{}`", brief(text))
}

/// Input as it would be typed, with what cannot be seen escaped.
pub fn shown(text: &[u8], grammar: &Grammar<'_>) -> String {
    match str::from_utf8(text) {
        Ok(text) if text.is_ascii() || !grammar.syntax.header.reads_bytes() => words::visible(text),
        _ => text.escape_ascii().to_string(),
    }
}

impl<'a> Subject<'a> {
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
        if token == END { "the end of input".to_owned() } else { brief(&self.grammar.tokens[token].name) }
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
        let mut text = String::new();
        for &token in tokens {
            if !text.is_empty() {
                text.push_str(if token == END { " and then " } else { " " });
            }
            text.push_str(&self.token(token));
        }
        text
    }

    pub fn follow(self, node: NodeId) -> TokenSet {
        self.sets.follow(node, self.grammar)
    }

    /// `tokens`, and the contextual ones whose text a `peek` could take for one of them.
    pub fn with_lookalikes(self, tokens: &TokenSet) -> TokenSet {
        let contextual = self.grammar.tokens_of(TokenKind::Contextual);
        let Some(lexer) = self.lexer else { return tokens.union(&contextual.collect()) };
        let bytes = tokens.iter().map(|token| &lexer.first_bytes[token]).collect();
        tokens.union(&contextual.filter(|&token| lexer.first_bytes[token].meets(&bytes)).collect())
    }
}
