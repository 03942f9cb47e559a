//! What an editor shows for a name, below the user's doc comment: the definition and its sets.

use descant_analyser::analysis::Sets;
use descant_frontend::resolve::{Grammar, TokenSet};
use descant_frontend::syntax::{Matcher, Name, Rule, TokenDeclaration, TokenKind};
use proc_macro2::TokenStream;

use crate::docs::{self, MAX_PRODUCTION_LINES};

pub struct Hover<'a> {
    pub grammar: &'a Grammar<'a>,
    pub sets: &'a Sets,
    pub has_errors: bool,
}

/// Past this many uses of a generic rule, the sets of the others are left out.
const MAX_USES: usize = 8;

impl Hover<'_> {
    pub fn rule(&self, written: &Rule) -> TokenStream {
        let mut lines = docs::production(written);
        let mut uses = 0;
        for id in self.grammar.parser_rules() {
            let rule = &self.grammar.rules[id];
            if std::ptr::eq(rule.syntax, written) && uses < MAX_USES {
                uses += 1;
                lines.push(String::new());
                if !written.parameters.is_empty() {
                    lines.push(rule.name.clone());
                }
                lines.append(&mut docs::wrap("FIRST  ", docs::first_members(id, self.sets, self.grammar)));
                lines.append(&mut self.follow(&self.sets.rule_follow(id)));
            }
        }
        self.attributes(&written.passed.docs, lines, uses > 0)
    }

    pub fn token(&self, name: &Name, token: &TokenDeclaration) -> TokenStream {
        let keyword = match token.kind {
            TokenKind::Token => "token",
            TokenKind::Skip => "skip",
            TokenKind::Piece => "pattern",
        };
        let matched = match &token.matcher {
            Matcher::Literal(literal) => literal.name() + if literal.ignore_case { "i" } else { "" },
            Matcher::Pattern(pattern) => pattern.written.clone(),
            Matcher::Rust(pattern) => pattern.to_string(),
            Matcher::Layout(_) => "/* made by #[indentation] */".to_owned(),
            Matcher::Broken => "...".to_owned(),
        };
        let mut lines = vec![format!("{keyword} {} = {matched};", name.text)];
        let has_sets = token.kind == TokenKind::Token;
        if has_sets {
            lines.push(String::new());
            lines.append(&mut self.follow(&self.after_token(token)));
        }
        self.attributes(&token.docs, lines, has_sets)
    }

    fn after_token(&self, declaration: &TokenDeclaration) -> TokenSet {
        let mut follow = TokenSet::EMPTY;
        for (id, node) in self.grammar.nodes.iter() {
            if let Some(token) = node.kind.token()
                && self.grammar.tokens[token].declaration.is_some_and(|its| std::ptr::eq(its, declaration))
                && self.sets.reached.contains(node.rule)
            {
                follow.add(&self.sets.follow(id, self.grammar));
            }
        }
        follow
    }

    fn follow(&self, follow: &TokenSet) -> Vec<String> {
        docs::wrap("FOLLOW ", docs::members(follow, self.grammar))
    }

    fn attributes(&self, own: &TokenStream, lines: Vec<String>, has_sets: bool) -> TokenStream {
        let mut text = docs::listing(lines, MAX_PRODUCTION_LINES);
        if has_sets && self.has_errors {
            text.push_str("\nThe grammar has an error, so the sets may lack some tokens.");
        }
        code!(#own #[doc = ""] #[doc = #text])
    }
}
