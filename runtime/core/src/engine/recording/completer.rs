//! Finds what can come at a cursor, from the events of a parse of the text before the half-typed word.
//!
//! After each token the lexer knows exactly which tokens may come next. So the answer is what it knows when it *arrives*:
//! when nothing but skips is left of its text, or when the rest is the start of one unfinished token.

use alloc::vec::Vec;
use core::mem;

use super::cutter::{Cutter, Memory};
use super::{Event, RuleNumber, SiteNumber, TreeTables};
use crate::engine::automaton::Point;
use crate::engine::{Bits, FollowSets, Found, Input, Invalid, Lexer, Scanners, Set, Text, Vocabulary};
use crate::{Completion, NodeKind, Span};

pub(crate) struct Completer {
    tables: &'static TreeTables,
    vocabulary: Option<&'static Vocabulary>,
    /// The text up to the cursor, of which the parser does not get the `word`.
    typed: Vec<u8>,
    word: Span,
    memory: Memory,
    /// Each open rule, and the site of its call.
    open: Vec<(RuleNumber, SiteNumber)>,
    site: SiteNumber,
    /// Where the text ends that the parser has been seen to take, or recovery to pass, up to the arrival.
    seen: usize,
    arrival: Option<Arrival>,
    /// What peeks have wanted at the word, and the rules that were open round the first of them.
    missed: Option<Arrival>,
    /// Under `#[scannerless]`: what the branches can begin of a choice that the text leaves open, and where.
    undecided: Option<(usize, Vec<u64>)>,
}

#[derive(Default)]
struct Arrival {
    start: usize,
    tokens: Vec<u64>,
    /// Those of them that a choice has offered, and so no later one can take away.
    kept: Vec<u64>,
    open: Vec<RuleNumber>,
    starting: Vec<RuleNumber>,
    /// Whether an `INDENT` or `DEDENT` still stands before the word.
    is_before_layout: bool,
}

impl Completer {
    pub(crate) fn new(input: &[u8], word: Span) -> Self {
        Self {
            tables: TreeTables::EMPTY,
            vocabulary: None,
            typed: input.slice(0, word.end).to_vec(),
            word,
            memory: Memory::for_length(word.end),
            open: Vec::new(),
            site: 0,
            seen: 0,
            arrival: None,
            missed: None,
            undecided: None,
        }
    }

    /// Gives the number of rules that were open before `event`. Peeks may have `wanted` other tokens here.
    pub(super) fn record<G: Scanners>(&mut self, event: Event, text: &mut Text<'_, G>, wanted: G::Follow) -> usize {
        let depth = self.open.len();
        match event {
            Event::Start(tables, rule) => {
                (self.tables, self.vocabulary) = (tables, Some(text.vocabulary()));
                self.open.push((rule, self.site));
                text.end_at_cursor();
                self.move_on(text, wanted);
                if let Some(arrival) = &mut self.arrival {
                    arrival.starting.insert(0, rule);
                }
            }
            Event::Reach(site) => self.site = site,
            Event::Enter(rule) => {
                self.open.push((rule, mem::replace(&mut self.site, self.tables.starts[usize::from(rule)])))
            }
            Event::Leave(depth) => {
                self.site = self.open.get(depth).map_or(self.site, |&(_, site)| site);
                self.open.truncate(depth);
                // If a peek got as far as the word, the error that recovery has passed was only for want of more text.
                if text.taken_end() > self.seen && self.arrival.is_none() && self.missed.is_none() {
                    self.move_on(text, wanted);
                }
            }
            Event::AfterToken | Event::AfterBytes => self.move_on(text, wanted),
            Event::Operator | Event::BeforeToken(_) | Event::Finish => {}
        }
        depth
    }

    /// Sees whether the lexer has arrived. It does so again after each `INDENT` or `DEDENT` before the word.
    pub(crate) fn move_on<G: Scanners>(&mut self, text: &Text<'_, G>, wanted: G::Follow) {
        // Recovery from the error at the cursor may read the last gap again, and take it as a token.
        // An `embed!` that finds nothing to read takes that gap too, but then the host goes on at the cursor.
        if let Some(Arrival { start, tokens, .. }) = &self.arrival
            && (*start != text.start() || (self.seen != text.taken_end() && !G::takes_any_text(Bits(tokens))))
        {
            return;
        }
        self.seen = text.taken_end();
        if G::SCANNERLESS && self.undecided.is_none() && text.is_undecided_at_end() {
            let (start, tokens) = text.last_token_begun().unwrap_or((0, Set::EMPTY));
            self.undecided = Some((start, tokens.words().to_vec()));
        }
        let (start, mut legal) = (text.start(), text.legal(&text.expected().join(&wanted)));
        if let Some((_, tokens)) = self.undecided.as_ref().filter(|(begin, _)| *begin == start) {
            legal = legal.union(tokens);
        }
        let tokens =
            match if start == self.word.start { self.after_gap(text) } else { self.in_token(text, legal.bits()) } {
                Position::Earlier => return,
                Position::AtToken => legal,
                Position::AtEndOfComment => legal.intersection(self.tables.line_enders),
                Position::InStringOrComment => {
                    // A peek that has got past the start of an unclosed one has cut the text in another way.
                    let missed = self.missed.take().filter(|_| start < self.word.start);
                    self.arrival = Some(missed.unwrap_or(Arrival { start: self.word.start, ..Arrival::default() }));
                    return;
                }
            };
        let (open, starting) = self.rules(tokens.bits());
        let (tokens, is_before_layout) = (tokens.words().to_vec(), text.is_before_layout());
        self.arrival = Some(Arrival { start, tokens, kept: Vec::new(), open, starting, is_before_layout });
    }

    /// Where the cursor is, if the lexer has passed a gap up to the word.
    fn after_gap<G: Scanners>(&self, text: &Text<'_, G>) -> Position {
        let mut cutter = Cutter::new(text, self.tables, text.taken_end(), text.start());
        let (mut start, mut last) = (text.taken_end(), None);
        while start < text.start() {
            let skip = cutter.skip_at(start);
            (last, start) = ((skip.kind == NodeKind::Skip).then_some(start), skip.end);
        }
        let Some(stop) = last.map(|last| cutter.scan_skip(last).stop).filter(|stop| stop.offset == start) else {
            return Position::AtToken;
        };
        let word = self.typed.slice(self.word.start, self.word.end);
        let goes_on_with =
            |bytes| text.grammar.lexicon().automaton.advance(bytes, Point { offset: 0, ..stop }).is_some();
        match word {
            [] if goes_on_with(b"a") => Position::AtEndOfComment,
            _ if goes_on_with(word) => Position::InStringOrComment,
            _ => Position::AtToken,
        }
    }

    /// Where the cursor is, if the next token starts before the word.
    fn in_token<G: Scanners>(&mut self, text: &Text<'_, G>, legal: Bits<'_>) -> Position {
        let (start, mut cutter) = (text.start(), Cutter::new(text, self.tables, 0, 0));
        cutter.bytes = &self.typed;
        mem::swap(&mut cutter.memory, &mut self.memory);
        let next = cutter.examine(start, legal);
        self.memory = cutter.memory;
        let is_legal = next.found.token().is_some_and(|token| legal.contains(token));
        let rest = self.typed.slice(start, self.word.end);
        let mut literals = text.vocabulary().literals.iter().filter(|literal| legal.contains(literal.token));
        match next.found {
            _ if is_legal && next.span.end > self.word.start => Position::AtToken,
            _ if is_legal && self.word.start == self.word.end => Position::Earlier,
            _ if next.may_change && literals.any(|literal| literal.starts_with(rest)) => Position::AtToken,
            Found::Invalid(Invalid::Incomplete(_)) if next.may_change => Position::AtToken,
            _ if text.is_in_unclosed_skip() => Position::InStringOrComment,
            // No string or comment opens in the text of a `take!` or an `embed!`.
            _ if G::takes_any_text(legal) => Position::Earlier,
            Found::Invalid(Invalid::Unclosed(_)) if next.span.end == self.word.end => Position::InStringOrComment,
            _ => Position::Earlier,
        }
    }

    /// The rules that can go on with one of `tokens`, or hold one that can, and then those that can start with one.
    fn rules(&self, tokens: Bits<'_>) -> (Vec<RuleNumber>, Vec<RuleNumber>) {
        let can_come = |set| tokens.first_shared(Bits(set)).is_some();
        let (mut next, mut open, mut starting) = (self.site, 0, Vec::new());
        let mut is_listed = alloc::vec![false; self.tables.starts.len()];
        for (index, &(_, call)) in self.open.iter().enumerate().rev() {
            let site = &self.tables.sites[next as usize];
            if !site.is_open || can_come(site.tokens) {
                open = open.max(index + 1);
            }
            let (first_new, mut unvisited) = (starting.len(), site.rules.to_vec());
            while let Some(rule) = unvisited.pop() {
                let start = &self.tables.sites[self.tables.starts[usize::from(rule)] as usize];
                if can_come(start.tokens) && !mem::replace(&mut is_listed[usize::from(rule)], true) {
                    starting.push(rule);
                    unvisited.extend(start.rules);
                }
            }
            starting[first_new..].sort_unstable();
            if !site.is_open {
                break;
            }
            next = call;
        }
        (self.open[..open].iter().map(|&(rule, _)| rule).collect(), starting)
    }

    pub(crate) fn is_at_word(&self, start: usize) -> bool {
        start == self.word.start
    }

    /// A peek that has come to `start` wanted `tokens`.
    pub(super) fn note_miss(&mut self, start: usize, is_before_layout: bool, tokens: &[u64]) {
        if start != self.word.start {
            return;
        }
        // A peek that has passed a change of indentation is nearer to the word than a parser that has not.
        self.arrival.take_if(|arrival| arrival.is_before_layout && !is_before_layout);
        if self.arrival.is_some() {
            return;
        }
        let missed = self.missed.get_or_insert_with(|| Arrival {
            start,
            tokens: tokens.to_vec(),
            open: self.open.iter().map(|&(rule, _)| rule).collect(),
            ..Arrival::default()
        });
        missed.tokens.iter_mut().zip(tokens).for_each(|(ours, theirs)| *ours |= theirs);
    }

    pub(crate) fn keep(&mut self, tokens: &[u64]) {
        if let Some(Arrival { tokens: offered, kept, .. }) = &mut self.arrival {
            kept.resize(offered.len(), 0);
            kept.iter_mut().zip(offered).zip(tokens).for_each(|((kept, offered), new)| *kept |= *offered & new);
        }
    }

    /// Only `tokens` can come at `start` after all.
    pub(super) fn narrow(&mut self, start: usize, tokens: &[u64]) {
        if let Some(arrival) = self.arrival.as_mut().filter(|_| start == self.word.start) {
            let kept = tokens.iter().chain([&0].into_iter().cycle());
            arrival.tokens.iter_mut().zip(kept).for_each(|(ours, kept)| *ours &= kept);
            arrival.tokens.iter_mut().zip(&arrival.kept).for_each(|(ours, kept)| *ours |= kept);
        }
    }

    pub(crate) fn into_completion(self) -> Completion {
        let (tokens, literals, rules, starting_rules) = Default::default();
        let mut completion = Completion { span: self.word, tokens, literals, rules, starting_rules };
        let (Some(arrival), Some(vocabulary)) = (self.arrival.as_ref().or(self.missed.as_ref()), self.vocabulary)
        else {
            return completion;
        };
        completion.span.start = arrival.start;
        let missed = self.missed.as_ref().filter(|missed| missed.start == arrival.start);
        let missed = Bits(missed.map_or(&[], |missed| &missed.tokens));
        let can_come = |&token: &_| Bits(&arrival.tokens).contains(token) || missed.contains(token);
        completion.tokens.extend(vocabulary.tokens().filter(can_come).map(|token| vocabulary.name(token)));

        let word = &self.typed[completion.span];
        let mut literals = Vec::from_iter(vocabulary.literals.iter().filter(|literal| can_come(&literal.token)));
        literals.retain(|literal| literal.starts_with(word));
        literals.sort_unstable_by_key(|literal| literal.token);
        completion.literals.extend(literals.iter().filter_map(|literal| str::from_utf8(literal.text).ok()));

        // A count or a guard may have ruled tokens out since the arrival.
        let first = |rule: RuleNumber| self.tables.sites[self.tables.starts[usize::from(rule)] as usize].tokens;
        let can_start = |&&rule: &&RuleNumber| Bits(&arrival.tokens).first_shared(Bits(first(rule))).is_some();
        let starting = arrival.starting.iter().filter(can_start);
        completion.rules = self.names(arrival.open.iter().chain(starting.clone()));
        completion.starting_rules = self.names(starting);
        completion
    }

    /// Names each rule once.
    fn names<'a>(&self, rules: impl Iterator<Item = &'a RuleNumber>) -> Vec<&'static str> {
        let mut is_named = alloc::vec![false; self.tables.names.rules.len()];
        let rules = rules.filter(|&&rule| !mem::replace(&mut is_named[usize::from(rule)], true));
        rules.map(|&rule| self.tables.names.of(NodeKind::Rule, rule)).collect()
    }
}

/// Where the cursor is, seen from the start of the next token.
enum Position {
    /// The lexer has not arrived yet.
    Earlier,
    /// At that start, or in the unfinished token there.
    AtToken,
    /// Whatever is typed there would become a part of the comment, but for a line break.
    AtEndOfComment,
    InStringOrComment,
}
