//! A function for each scanner, which gives the longest match at a place where one of its first bytes is.

use descant_frontend::resolve::{Matcher, TokenId};
use descant_frontend::support::ids::Id;
use descant_planner::{Scanner, ScannerId};
use proc_macro2::{Literal, TokenStream};

use super::flow;
use crate::names::{self, Function, number};
use crate::printer::Printer;

/// The most keywords that are told apart by a `match`, and not by a search.
const MAX_MATCHED_KEYWORDS: usize = 64;

impl Printer<'_> {
    pub(super) fn scanner_name(&self, id: ScannerId) -> Function {
        Function::new(&format!("scan_{}", self.tokens.summary(&self.plan.looks.scanners[id].tokens)), id.index())
    }

    pub(super) fn scanner_functions(&self) -> TokenStream {
        let mut functions = self.keyword_function();
        for (id, scanner) in self.plan.looks.scanners.iter().filter(|(_, scanner)| scanner.is_used) {
            let (function, mut body) = (self.scanner_name(id), self.scan(scanner));
            let name = function.name();
            if scanner.has_keywords {
                body = code!(let found = 'scan: { #body }; __Code::__look_up_keyword(t, start, found));
            } else if let Some(word) = scanner.tokens.first().and_then(|token| self.word(token)) {
                body = code!(let found = 'scan: { #body }; #word);
            } else {
                body = code!('scan: { #body });
            }
            let inline = (scanner.is_inlined || self.plan.frames.is_flat).then(names::inline_in_release);
            functions.extend(code!(#inline fn #name(t: &mut __Lexer<'_>, start: __rt::usize) -> __rt::Match { #body }));
        }
        functions
    }

    /// The inside of the block `'scan`, whose value is the match.
    fn scan(&self, scanner: &Scanner) -> TokenStream {
        let state = number(scanner.start.index());
        let by_table = code!(t.by_table(#state, start));
        let Some(flow) = &scanner.flow else { return by_table };
        let leaves_trails = scanner.is_unbounded && self.plan.memory.scan_trails > 0;
        let check = leaves_trails.then(|| code!(if t.needs_trails() { break 'scan t.by_trails(#state, start); }));
        let is_converted = scanner.tokens.iter().any(|token| self.grammar.tokens[token].is_converted());
        let code = flow::code(flow, self, &by_table, is_converted);
        code!(#check #code)
    }

    /// What a contextual word makes of `found`, in which a further word character has vetoed it.
    fn word(&self, token: TokenId) -> Option<TokenStream> {
        let Matcher::Literal { bytes, .. } = self.grammar.tokens[token].matcher else { return None };
        let (name, length, unbounded) = (self.tokens.of(token), number(bytes.len()), self.unbounded(token));
        self.lexer.has_boundary(token).then(|| code!(t.word(found, #name, start + #length, #unbounded)))
    }

    fn unbounded(&self, token: TokenId) -> TokenStream {
        let bit = self.plan.unbounded.get(&token).map(|bit| number(bit.index()));
        if bit.is_some() { code!(#bit) } else { code!(__rt::NONE) }
    }

    fn keyword_function(&self) -> TokenStream {
        if self.lexer.keywords.is_empty() {
            return code!();
        }
        let mut arms = TokenStream::new();
        for (&host, keywords) in self.lexer.keywords.iter() {
            let (host, lookup) = (self.tokens.of(host), self.keyword_lookup(keywords));
            arms.extend(code!(#host => #lookup,));
        }
        code! {
            fn __look_up_keyword(t: &__Lexer<'_>, start: __rt::usize, found: __rt::Match) -> __rt::Match {
                let text = t.bytes(start, found.end);
                __rt::Match::new(match found.token { #arms other => other }, found.end)
            }
        }
    }

    fn keyword_lookup(&self, keywords: &[TokenId]) -> TokenStream {
        let mut arms = TokenStream::new();
        for &keyword in keywords {
            match self.grammar.tokens[keyword].matcher {
                Matcher::Literal { bytes, ignore_case: false } if keywords.len() <= MAX_MATCHED_KEYWORDS => {
                    let (text, token) = (Literal::byte_string(bytes), self.tokens.of(keyword));
                    arms.extend(code!(#text => #token,));
                }
                _ => return code!(__VOCABULARY.keyword(text).unwrap_or(found.token)),
            }
        }
        code!(match text { #arms _ => found.token })
    }
}
