//! The best reading of one text, found by trying them all. It serves messages, so its texts are short.

use std::rc::Rc;

use descant_analyser::budget::{Budget, OutOfBudget};
use descant_analyser::lexer::{ClassId, DEAD, Lexer, keywords_before_skips};
use descant_analyser::network::{Configuration, Explorer, Gap, Move, Origin, PointId, Skips, StackId, Symbol};
use descant_frontend::resolve::{END, NodeId, RuleId, TokenId, TokenSet};
use descant_frontend::support::map::Map;

use crate::Subject;

/// The steps of one search, over all its texts.
const BUDGET: usize = 300_000;
/// The most characters of a text. The search recurses for each token.
const MAX_LENGTH: usize = 300;

/// A token in a text, whose offsets count characters.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: TokenId,
    pub node: NodeId,
    pub start: usize,
    pub end: usize,
    pub stack: StackId,
    /// The owner of the gap before it.
    pub owner: NodeId,
    /// The stack at the [`Passage`], if that comes just before it.
    pub passage: Option<StackId>,
}

/// It ends in the end of input.
pub type Reading = Vec<Lexeme>;

/// A branch that a reading must take, after the token that ends at `offset`.
#[derive(Clone, Copy)]
pub struct Passage {
    pub decision: PointId,
    pub branch: usize,
    pub offset: usize,
}

/// The search, with the moves that it has met so far.
pub struct Readings<'a> {
    pub explorer: Explorer<'a>,
    lexer: &'a Lexer,
    keywords: TokenSet,
    moves: Map<(Configuration, Origin), Rc<[Move]>>,
    /// Set when a reading may exist that depends on Rust code.
    pub is_unsure: bool,
}

struct Run<'t> {
    entry: RuleId,
    text: &'t [u32],
    passage: Option<Passage>,
    best: Map<Place, Option<Reading>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    at: Configuration,
    offset: usize,
    follows_keyword: bool,
}

impl<'a> Readings<'a> {
    pub fn new(subject: Subject<'a>) -> Option<Self> {
        let explorer = subject.explorer(Budget::new(BUDGET));
        let keywords = keywords_before_skips(subject.grammar);
        Some(Self { explorer, lexer: subject.lexer?, keywords, moves: Map::default(), is_unsure: false })
    }

    /// Guards are not asked, as they are not by the choices before their own.
    pub fn best(
        &mut self,
        entry: RuleId,
        text: &[u32],
        passage: Option<Passage>,
    ) -> Result<Option<Reading>, OutOfBudget> {
        if text.len() > MAX_LENGTH {
            return Err(OutOfBudget);
        }
        let decision = passage.map(|passage| passage.decision);
        if std::mem::replace(&mut self.explorer.also_notes, decision) != decision {
            self.moves.clear();
        }
        self.is_unsure = false;
        let start = Place { at: self.explorer.entry(entry), offset: 0, follows_keyword: false };
        self.best_from(start, &mut Run { entry, text, passage, best: Map::default() })
    }

    /// What readings are compared by, token by token. The greater wins.
    pub fn strength(&self, reading: &[Lexeme]) -> Vec<(usize, usize)> {
        reading.iter().map(|lexeme| (lexeme.end, self.lexer.ranks[lexeme.token])).collect()
    }

    fn moves(&mut self, at: Configuration, is_at_start: bool) -> Result<Rc<[Move]>, OutOfBudget> {
        let origin = if is_at_start { Origin::StartOfRule } else { Origin::AfterToken };
        if let Some(known) = self.moves.get(&(at, origin)) {
            return Ok(known.clone());
        }
        let moves = self.explorer.moves(&[at], origin, None)?;
        Ok(self.moves.entry((at, origin)).or_insert(moves.into()).clone())
    }

    /// The skips that may stand in `gap`.
    fn skips(&self, gap: Gap) -> &'a TokenSet {
        const NONE: &TokenSet = &TokenSet::EMPTY;
        if let Some(Skips::List(list)) = gap.skips { &self.explorer.network.lists[list] } else { NONE }
    }

    fn class(&self, code: u32) -> ClassId {
        self.lexer.automaton.alphabet.class(code)
    }

    fn best_from(&mut self, place: Place, run: &mut Run<'_>) -> Result<Option<Reading>, OutOfBudget> {
        if let Some(known) = run.best.get(&place) {
            return Ok(known.clone());
        }
        let mut best: Option<Reading> = None;
        for &step in self.moves(place.at, place.offset == 0)?.iter() {
            self.explorer.budget.spend(2)?;
            let Some(lexeme) = self.read(step, place, run) else { continue };
            let follows_keyword = self.keywords.contains(lexeme.token);
            let rest = match step.symbol {
                Symbol::Token(END, _) => Some(Vec::new()),
                _ => self.best_from(Place { at: step.to, offset: lexeme.end, follows_keyword }, run)?,
            };
            let reading = rest.map(|rest| [vec![lexeme], rest].concat());
            if reading.as_ref().map(|it| self.strength(it)) > best.as_ref().map(|it| self.strength(it)) {
                best = reading;
            }
        }
        run.best.insert(place, best.clone());
        Ok(best)
    }

    fn read(&mut self, step: Move, Place { offset, follows_keyword, .. }: Place, run: &Run<'_>) -> Option<Lexeme> {
        let Symbol::Token(token, node) = step.symbol else {
            self.is_unsure = true;
            return None;
        };
        let gap = step.gap.unwrap_or(self.explorer.outer_gap(run.entry));
        let (skips, mut start) = (self.skips(gap), offset);
        let is_letter = |&code: &u32| self.lexer.word_classes.contains(&self.class(code));
        if follows_keyword && !skips.is_empty() && run.text.get(offset).is_some_and(is_letter) {
            return None;
        }
        while let Some(end) = skips.iter().filter_map(|skip| self.longest(skip, run.text, start)).max() {
            start = end;
        }
        let end = if token == END {
            Some(start).filter(|&it| it == run.text.len())?
        } else {
            self.longest(token, run.text, start)?
        };
        if step.obstacle.is_some() {
            self.is_unsure = true;
            return None;
        }
        let passage = match run.passage {
            Some(passage) if offset == passage.offset => {
                let mut taken = self.explorer.guards(step.guards);
                Some(
                    taken
                        .find(|it| it.decision.point == passage.decision && it.branch == passage.branch)?
                        .decision
                        .stack,
                )
            }
            Some(passage) if offset < passage.offset && (end > passage.offset || token == END) => return None,
            _ => None,
        };
        Some(Lexeme { token, node, start, end, stack: step.stack, owner: gap.owner, passage })
    }

    /// Where the longest match of `token` from `start` ends.
    fn longest(&mut self, token: TokenId, text: &[u32], start: usize) -> Option<usize> {
        let (mut state, mut end) = (self.lexer.tokens.starts[token], None);
        for (offset, &code) in text.iter().enumerate().skip(start) {
            state = self.lexer.tokens.automaton.step(state, self.class(code));
            if state == DEAD {
                break;
            }
            end = if self.lexer.tokens.accepts(state) { Some(offset + 1) } else { end };
        }
        let is_extended = end.is_some() && self.explorer.grammar.tokens[token].is_opener();
        self.is_unsure |= is_extended;
        end.filter(|_| !is_extended)
    }
}
