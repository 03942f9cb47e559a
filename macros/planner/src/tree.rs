//! What `#[tree]` needs: for each place in a rule, the tokens and rules with which it can go on.
//!
//! The parser's own sets have only tokens. Completion finds the rules from these *sites* of the rules that are open.

use descant_analyser::analysis::{Marks, Sets};
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{Grammar, Matcher, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Set;

pub struct Tree {
    pub sites: Set<Site>,
    /// An index into `sites`, for the place after each token, call and `take!`.
    pub after: IdVec<NodeId, usize>,
    /// An index into `sites`, for the start of each rule of the parser.
    pub starts: IdVec<RuleId, usize>,
    /// The tokens that can come right after a line comment.
    pub line_enders: TokenSet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Site {
    pub tokens: TokenSet,
    /// Those that it calls itself. The sites at their starts lead on to the others.
    pub rules: Vec<usize>,
    /// Whether the rule may end here.
    pub is_open: bool,
}

impl Tree {
    pub fn new(grammar: &Grammar<'_>, lexer: &Lexer) -> Self {
        let (mut marks, token_count) = (Marks::none(grammar), grammar.token_count());
        for rule in grammar.parser_rules() {
            marks.rules[rule] = Some(TokenId::new(token_count + rule.index()));
            marks.local.insert(TokenId::new(token_count + rule.index()));
        }
        let sets = Sets::new(grammar, &marks);
        let mut tree = Self {
            sites: Set::default(),
            after: grammar.nodes.map(|_| 0),
            starts: IdVec::default(),
            line_enders: line_enders(grammar, lexer),
        };
        for id in grammar.parser_rules() {
            let rule = &grammar.rules[id];
            let start = Site::new(&sets.first[rule.body], sets.nullable[rule.body], token_count);
            tree.starts.push(tree.sites.insert_full(start).0);
            for node in rule.nodes() {
                if let NodeKind::Token(_) | NodeKind::Call(..) | NodeKind::Take(..) = grammar.nodes[node].kind {
                    let rest = &sets.rest[node];
                    let next = if rest.is_open { rest.next.union(&sets.operators[id]) } else { rest.next.clone() };
                    tree.after[node] = tree.sites.insert_full(Site::new(&next, rest.is_open, token_count)).0;
                }
            }
        }
        tree
    }
}

impl Site {
    /// `next` has the marks of rules after its `token_count` tokens.
    fn new(next: &TokenSet, is_open: bool, token_count: usize) -> Self {
        let mut site = Self { tokens: TokenSet::EMPTY, rules: Vec::new(), is_open };
        for member in next.iter() {
            match member.index().checked_sub(token_count) {
                Some(rule) => site.rules.push(rule),
                None => _ = site.tokens.insert(member),
            }
        }
        site
    }
}

fn line_enders(grammar: &Grammar<'_>, lexer: &Lexer) -> TokenSet {
    let mut enders = TokenSet::EMPTY;
    for (id, token) in grammar.tokens.iter().take(grammar.token_count()) {
        let bytes = &lexer.first_bytes[id];
        if matches!(token.matcher, Matcher::End | Matcher::Layout(_)) || bytes.contains(b'\n') || bytes.contains(b'\r')
        {
            enders.insert(id);
        }
    }
    enders
}
