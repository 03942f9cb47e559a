//! A scanner for each family of tokens that start alike, generated when something first needs it.

use std::rc::Rc;

use proc_macro2::{Ident, Literal, TokenStream};

use super::flow::{Flow, Setting};
use super::moves::{self, Move, Moves};
use crate::expand::names::{self, TokenNames, number};
use crate::expand::tokens;
use crate::lexer::{ByteSet, Lexer, StateId};
use crate::resolve::{Grammar, Matcher, TokenId, TokenSet};
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdSet};
use crate::support::map::Map;
use crate::support::sort;

/// The most states that all scanners together have as code. The table serves the rest.
const CODE_BUDGET: usize = 500;
/// The most states of a scanner that is inlined wherever it is used.
const MAX_INLINED_STATES: usize = 2;
/// The most keywords that are told apart by a `match`, and not by a search.
const MAX_MATCHED_KEYWORDS: usize = 64;

pub struct Scanners<'g> {
    grammar: &'g Grammar<'g>,
    lexer: &'g Lexer,
    tokens: Rc<TokenNames>,
    moves: Moves<'g>,
    graph: Graph<StateId>,
    has_memory: bool,
    remembered: IdSet<StateId>,
    /// By the start of their automaton.
    families: Map<StateId, Rc<[Family]>>,
    generated: Map<(StateId, u8), Ident>,
    states_as_code: usize,
    pub functions: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scan {
    /// All looks at one place use the result of the first.
    Shared,
    Own,
}

/// First bytes after which an automaton goes through the same states.
pub struct Family {
    start: StateId,
    pub bytes: ByteSet,
    moves: Map<Move, ByteSet>,
    states: IdSet<StateId>,
    /// What it can match.
    tokens: TokenSet,
}

impl<'g> Scanners<'g> {
    pub fn new(grammar: &'g Grammar<'g>, lexer: &'g Lexer, has_memory: bool, tokens: Rc<TokenNames>) -> Self {
        let mut scanners = Self {
            grammar,
            lexer,
            tokens,
            moves: Moves::new(&lexer.automaton),
            graph: lexer.automaton.graph(),
            has_memory,
            remembered: if has_memory { lexer.far_from_a_match() } else { IdSet::EMPTY },
            families: Map::new(),
            generated: Map::new(),
            states_as_code: 0,
            functions: TokenStream::new(),
        };
        scanners.functions = scanners.keyword_function();
        scanners
    }

    pub fn families(&mut self, start: StateId) -> Rc<[Family]> {
        if let Some(families) = self.families.get(&start) {
            return Rc::clone(families);
        }
        let mut families: Vec<Family> = Vec::new();
        for (next, bytes) in self.moves.of(start) {
            let states = if let Move::To(state) = next { graph::reachable(&self.graph, [state]) } else { IdSet::EMPTY };
            let mut family = Family {
                start,
                moves: Map::from_iter([(next, bytes.clone())]),
                bytes,
                states,
                tokens: TokenSet::EMPTY,
            };
            let states = family.states.clone();
            for kin in families.extract_if(.., |other| other.states.meets(&states)) {
                family.bytes.add(&kin.bytes);
                family.states.add(&kin.states);
                family.moves.extend(kin.moves);
            }
            families.push(family);
        }
        for family in &mut families {
            let states =
                if family.states.is_empty() { graph::reachable(&self.graph, [start]) } else { family.states.clone() };
            family.tokens = states.iter().filter_map(|state| self.lexer.automaton.states[state].token()).collect();
        }
        Rc::clone(self.families.or_insert(start, families.into()))
    }

    /// The arms of a look, for those of `bytes` on which the automaton at `start` goes anywhere.
    pub fn look_arms(&mut self, start: StateId, bytes: &ByteSet, scan: Scan) -> TokenStream {
        let families = self.families(start);
        let method = if scan == Scan::Shared { code!(scan_once) } else { code!(scan_now) };
        let arm = |family: &Family| {
            let pattern = moves::pattern(&family.bytes.intersection(bytes));
            if let Some(token) = self.lone_byte(family) {
                let token = self.tokens.of(token);
                return code!(#pattern => t.single(#token),);
            }
            let scanner = self.scanner(family);
            if self.has_opener(family) {
                code!(#pattern => t.#method(|t, start| { let opener = #scanner(t, start); t.extended(start, opener) }),)
            } else {
                code!(#pattern => t.#method(#scanner),)
            }
        };
        families.iter().filter(|family| family.bytes.meets(bytes)).map(arm).collect()
    }

    /// Whether `token` is one byte, after which its automaton cannot go on.
    pub fn is_lone_byte(&self, token: TokenId) -> bool {
        let Matcher::Literal { bytes: text @ [_], .. } = self.grammar.tokens[token].matcher else { return false };
        self.lexer.automaton.states[self.lexer.automaton.run(self.lexer.start(token), text)].edges.is_empty()
    }

    /// The token of which the family's first byte is all.
    fn lone_byte(&self, family: &Family) -> Option<TokenId> {
        let state = &self.lexer.automaton.states[family.states.first()?];
        state.token().filter(|_| {
            family.states.len() == 1 && state.edges.is_empty() && !self.has_opener(family) && !self.has_keywords(family)
        })
    }

    pub fn has_opener(&self, family: &Family) -> bool {
        family.tokens.iter().any(|token| self.grammar.tokens[token].is_opener())
    }

    /// Whether all that the family matches is one literal, which takes a single comparison.
    fn is_one_word(&self, family: &Family) -> bool {
        let is_exact =
            |token: TokenId| matches!(self.grammar.tokens[token].matcher, Matcher::Literal { ignore_case: false, .. });
        family.tokens.len() == 1 && family.tokens.iter().all(is_exact)
    }

    fn has_keywords(&self, family: &Family) -> bool {
        self.lexer.keywords.keys().any(|&host| family.tokens.contains(host))
    }

    /// A function that gives the longest match at a place where one of the family's bytes is, with keywords looked up.
    pub fn scanner(&mut self, family: &Family) -> Ident {
        let key = (family.start, family.bytes.first().unwrap_or(0));
        if let Some(name) = self.generated.get(&key) {
            return name.clone();
        }
        let name = names::item("scan", self.generated.len());
        let mut body = self.body(family);
        if self.has_keywords(family) {
            body = code!(let found = (|| { #body })(); __keyword(t, start, found));
        }
        let is_small = family.states.len() <= MAX_INLINED_STATES && !self.has_keywords(family);
        let inline = (is_small || self.is_one_word(family)).then(names::inline_in_release);
        self.functions
            .extend(code!(#inline fn #name(t: &mut __Lexer<'_>, start: __rt::usize) -> __rt::Match { #body }));
        self.generated.insert(key, name.clone());
        name
    }

    fn body(&mut self, family: &Family) -> TokenStream {
        let automaton = &self.lexer.automaton;
        let state = number(family.start.index());
        let by_table = code!(t.walk(#state, start));
        let has_room = self.states_as_code < CODE_BUDGET && !family.states.is_empty();
        let Some(flow) = has_room.then(|| Flow::new(family.moves.clone(), &self.moves, automaton)).flatten() else {
            return by_table;
        };
        self.states_as_code += flow.len();
        let reread = self.has_memory.then(|| code!(if t.has_read(start) { return #by_table; }));
        let is_converted = family.tokens.iter().any(|token| tokens::is_converted(token, self.grammar));
        let code = flow.code(&Setting {
            is_converted,
            automaton,
            tokens: &self.tokens,
            by_table,
            remembered: &self.remembered,
        });
        code!(#reread #code)
    }

    /// `Scanners::scan`, through which the runtime's general rule reaches the scanners if it `is_hot`.
    pub fn general_scan(&mut self, is_hot: bool) -> TokenStream {
        let body = if is_hot {
            let arms = self.general_arms();
            code!(match (state, t.byte(start)) { #arms _ => __rt::Match::NONE })
        } else if self.lexer.keywords.is_empty() {
            return code!();
        } else {
            code!(let found = t.walk(state, start); __keyword(t, start, found))
        };
        code!(fn scan(t: &mut __Lexer<'_>, state: __rt::StateId, start: __rt::usize) -> __rt::Match { #body })
    }

    /// An arm for each family of each automaton.
    fn general_arms(&mut self) -> TokenStream {
        let starts = [self.lexer.global, self.lexer.skips].into_iter().chain(self.lexer.contextual.values().copied());
        let mut arms = TokenStream::new();
        for start in starts {
            for family in self.families(start).iter() {
                let (state, pattern) = (number(start.index()), moves::pattern(&family.bytes));
                let found = match self.lone_byte(family).map(|token| self.tokens.of(token)) {
                    Some(token) => code!(__rt::Match::new(#token, start + 1)),
                    None => {
                        let scanner = self.scanner(family);
                        code!(#scanner(t, start))
                    }
                };
                arms.extend(code!((#state, __rt::Some(#pattern)) => #found,));
            }
        }
        arms
    }

    fn keyword_function(&self) -> TokenStream {
        if self.lexer.keywords.is_empty() {
            return code!();
        }
        let arms = self.lexer.keywords.iter().map(|(&host, keywords)| {
            let host = self.tokens.of(host);
            let lookup = self.keyword_lookup(keywords);
            code!(#host => #lookup,)
        });
        code! {
            fn __keyword(t: &__Lexer<'_>, start: __rt::usize, found: __rt::Match) -> __rt::Match {
                let text = t.bytes(start, found.end);
                __rt::Match::new(match found.token { #(#arms)* other => other }, found.end)
            }
        }
    }

    fn keyword_lookup(&self, keywords: &[TokenId]) -> TokenStream {
        let spelling = |&token: &TokenId| match self.grammar.tokens[token].matcher {
            Matcher::Literal { bytes, ignore_case } => Some((bytes, ignore_case, token)),
            _ => None,
        };
        let mut keywords: Vec<_> = keywords.iter().filter_map(spelling).collect();
        sort::by_key(&mut keywords, |(text, ..)| (text.len(), text.to_ascii_lowercase()));
        let texts = keywords.iter().map(|(text, ..)| Literal::byte_string(text));
        let tokens = keywords.iter().map(|&(.., token)| self.tokens.of(token));
        if keywords.len() <= MAX_MATCHED_KEYWORDS && keywords.iter().all(|&(_, ignore_case, _)| !ignore_case) {
            return code!(match text { #(#texts => #tokens,)* _ => found.token });
        }
        let cases = keywords.iter().map(|&(_, ignore_case, _)| ignore_case);
        code!({
            static KEYWORDS: &[__rt::Keyword] = &[#(__rt::Keyword { text: #texts, token: #tokens, ignore_case: #cases }),*];
            __rt::Keyword::find(KEYWORDS, text).unwrap_or(found.token)
        })
    }
}
