//! proto3 with grmtools: `lrlex` cuts the text, and `lrpar` repairs it with its default algorithm, CPCT+.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use cfgrammar::{RIdx, Span};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{Lexeme, RTParserBuilder};
use lrtable::{Minimiser, StateTable};

pub struct Proto {
    lexer: LRNonStreamingLexerDef<DefaultLexerTypes>,
    grammar: YaccGrammar,
    table: StateTable<u32>,
}

pub enum Node {
    Token(Span),
    Rule(RIdx<u32>, Vec<Node>),
}

impl Default for Proto {
    /// Builds the tables, which is no part of any parse.
    fn default() -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::GenericParseTree);
        let grammar = YaccGrammar::new(kind, include_str!("proto.y")).expect("proto.y is sound");
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("proto.y has a table");
        assert!(table.conflicts().is_none(), "proto.y has conflicts");
        let mut lexer = LRNonStreamingLexerDef::from_str(include_str!("proto.l")).expect("proto.l is sound");
        let ids = grammar.tokens_map().into_iter().map(|(name, id)| (name, id.0)).collect();
        assert_eq!(lexer.set_rule_ids(&ids), (None, None), "proto.l and proto.y name the same tokens");
        Self { lexer, grammar, table }
    }
}

impl Proto {
    /// The tree, unless an error could not be repaired, and the errors.
    pub fn parse(&self, text: &str) -> (Option<Node>, Vec<String>) {
        let lexer = self.lexer.lexer(text);
        let parser = RTParserBuilder::new(&self.grammar, &self.table);
        let (tree, errors) = parser.parse_map(&lexer, &|lexeme| Node::Token(lexeme.span()), &Node::Rule);
        (tree, errors.iter().map(ToString::to_string).collect())
    }

    /// Adds the depth, kind and name of each definition in `node`, in the order of the text.
    pub fn list_definitions(&self, node: &Node, text: &str, depth: usize, list: &mut Vec<(usize, String, String)>) {
        let Node::Rule(rule, children) = node else { return };
        let rule = self.grammar.rule_name_str(*rule);
        let is_definition = rule.starts_with(char::is_lowercase);
        if is_definition {
            list.push((depth, rule.split('_').take(1).collect(), String::new()));
        } else if let Some((.., name)) = list.last_mut().filter(|_| rule.starts_with("Defined")) {
            *name = node.text(text);
        }
        children.iter().for_each(|child| self.list_definitions(child, text, depth + usize::from(is_definition), list));
    }
}

impl Node {
    /// A token that a repair has inserted has no text.
    fn text(&self, source: &str) -> String {
        match self {
            Node::Token(span) => source[span.start()..span.end()].to_owned(),
            Node::Rule(_, children) => children.iter().map(|child| child.text(source)).collect(),
        }
    }
}
