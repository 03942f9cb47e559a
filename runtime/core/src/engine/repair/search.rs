//! Which repair to make for a token that cannot come.

use alloc::vec::Vec;

use super::trial::{Outcome, Trial};
use super::{Duty, Repairer};
use crate::Span;
use crate::engine::lexer::SetOf;
use crate::engine::recovery::has_line_break;
use crate::engine::{Bits, Config, END, Examined, FollowSets, Found, Invalid, Lexer, Role, Set, State, Token};
use crate::error::{Mismatch, Repair};

/// A repair is made only if this many tokens after it are sound.
pub(super) const LEAST_SOUND: usize = 3;
/// All literals are compared over this many tokens.
const NEAR: usize = 64;
/// The best of them is compared with the other kinds of repair over this many.
const FAR: usize = 4096;
/// How many literals may be needed to finish one open rule.
const LITERALS_PER_CALL: usize = 16;

impl<L: Lexer, E> State<'_, L, E> {
    /// Mends the mistake that comes next, if some repair fits. Otherwise the parser will fail on it.
    pub(super) fn repair_mistake(&mut self, repairer: &mut Repairer<E>) -> Option<()> {
        let next = self.lexer.examine();
        let counts = self.lexer.expected().next().bits().first_shared(Bits(L::Config::REPAIR_TABLES.counted));
        if counts.is_some() || self.has_stopped_short() || self.would_echo(next.found.token()) {
            return None;
        }
        if repairer.last.as_ref().is_some_and(|last| last.stands_after(next.span.start)) {
            return None;
        }
        let progress = self.lexer.progress();
        let planned = repairer.ending.pop_if(|token| self.lexer.allows(*token));
        let repair = match next.found {
            _ if planned.is_some() => self.assumption(planned?).filter(|&repair| !self.changes_a_peek(repair))?,
            // The parser has gone another way than the last trial, and guessing again might never end.
            _ if progress < repairer.searches_from => return None,
            Found::End if self.lexer.reaches_cursor() => self.terminator_before_cursor(repairer)?,
            _ if self.lexer.reaches_cursor() => return None,
            Found::End => self.first_of_ending(repairer).or_else(|| self.best(repairer, next))?,
            _ => self.best(repairer, next)?,
        };
        // That is after all the literals of this repair, and one token of the text.
        repairer.searches_from = progress + repairer.ending.len() + 2;
        // The error may turn out to be an unclosed comment further back.
        let error = self.error_here().filter(|error| error.span().start >= next.span.start)?;
        self.make(repairer, error, repair)
    }

    /// The candidate that gets furthest. On a draw, one that keeps the text wins.
    fn best(&mut self, repairer: &mut Repairer<E>, next: Examined) -> Option<Repair> {
        // An opener between the closers of `f(x))` would invent an empty pair.
        let is_doubled =
            next.found.token().is_some_and(|token| is_closer::<L>(token) && token == repairer.here.token::<L>());
        let opens = |token: Token| matches!(L::Config::ROLES.get(usize::from(token)), Some(Role::Opens { .. }));
        let assumption =
            self.best_assumption(repairer).filter(|repair| !(is_doubled && repair.literal.is_some_and(opens)));
        let candidates = [self.removal(next), assumption, self.correction()];
        let horizon = if repairer.effort.is_spent() { NEAR } else { FAR };
        let fitting = candidates.into_iter().flatten().filter_map(|repair| {
            let outcome = self.judge(repairer, repair, horizon)?;
            repairer.effort.count(self.lexer.offset(), outcome.offset);
            Some((repair, outcome.tokens))
        });
        fitting.max_by_key(|&(_, tokens)| tokens).map(|(repair, _)| repair)
    }

    fn best_assumption(&mut self, repairer: &Repairer<E>) -> Option<Repair> {
        let (legal, mut fitting) = (self.legal(), Vec::new());
        for token in self.lexer.vocabulary().tokens().filter(|&token| legal.bits().contains(token)) {
            if let Some(repair) = self.assumption(token) {
                fitting.extend(self.judge(repairer, repair, NEAR).map(|it| (repair, it.tokens, it.duty)));
            }
        }
        let most = fitting.iter().map(|&(_, tokens, _)| tokens).max()?;
        fitting.retain(|&(_, tokens, _)| tokens == most);
        // Where a list allows several separators, the comma is the usual one.
        fitting.sort_by_key(|(repair, ..)| {
            repair.literal.map(|token| self.lexer.vocabulary().name(token)) != Some(r#"",""#)
        });
        let wants_value = legal.bits().first_shared(Bits(L::Config::REPAIR_TABLES.patterns)).is_some();
        let preferred = match fitting[..] {
            [(.., Duty::Value)] if wants_value => return None,
            [(repair, ..)] => return Some(repair),
            _ if self.is_on_new_line() => [Duty::Terminator, Duty::Separator, Duty::Closer],
            _ => [Duty::Separator, Duty::Terminator, Duty::Closer],
        };
        preferred.iter().find_map(|&duty| fitting.iter().find(|fit| fit.2 == duty)).map(|&(repair, ..)| repair)
    }

    /// How far `repair` gets among this many tokens, if it fits. A token that it drops or corrects counts too.
    fn judge(&mut self, repairer: &Repairer<E>, repair: Repair, horizon: usize) -> Option<Outcome> {
        let replaced = usize::from(repair.span.start < repair.span.end || repair.literal.is_none());
        let from = if self.lexer.text().is_empty() { self.lexer.offset() + replaced } else { repair.span.end };
        let outcome = self.try_repair(repairer, repair, from, horizon - replaced)?;
        let tokens = outcome.tokens.saturating_add(replaced);
        // Nothing speaks for dropping the last token before a cursor.
        let is_unproven = repair.literal.is_none() && outcome.offset <= from && self.lexer.ends_at_cursor();
        // A wrong repair leads to a second error, soon or at a bracket, where a marked rule would give only one.
        let may_be_wrong = !outcome.passed_terminator && (tokens < NEAR || is_closer::<L>(outcome.misfit));
        let fits = outcome.tokens >= LEAST_SOUND && !is_unproven && !(may_be_wrong && self.is_in_marked_rule());
        fits.then_some(Outcome { tokens, ..outcome })
    }

    /// Runs a trial with `repair`, unless a peek would then have chosen another way to get here.
    pub(super) fn try_repair(
        &mut self,
        repairer: &Repairer<E>,
        repair: Repair,
        from: usize,
        limit: usize,
    ) -> Option<Outcome> {
        (!self.changes_a_peek(repair)).then(|| {
            self.lexer.aside(|lexer| {
                lexer.patch(repair);
                Trial::new(lexer, repairer).run(from, limit)
            })
        })
    }

    /// Whether a peek that has stopped here wanted the token that is there, or the one that `repair` shows.
    fn changes_a_peek(&mut self, repair: Repair) -> bool {
        let Some(wanted) = self.unmet_here() else { return false };
        [None, Some(repair)].into_iter().any(|repair| {
            self.lexer.aside(|lexer| {
                repair.into_iter().for_each(|repair| lexer.patch(repair));
                lexer.reread(&lexer.expected().join(&wanted));
                wanted.next().bits().contains(lexer.look())
            })
        })
    }

    /// The first of the literals that finish the open rules, if literals can. The others are kept for later.
    fn first_of_ending(&mut self, repairer: &mut Repairer<E>) -> Option<Repair> {
        let ending = self.lexer.aside(|lexer| ending(Trial::new(lexer, repairer), repairer.calls.depth))?;
        let repair = self.assumption(*ending.first()?).filter(|&repair| !self.changes_a_peek(repair))?;
        repairer.ending = ending.into_iter().skip(1).rev().collect();
        Some(repair)
    }

    /// A word that is typed on a new line, where no word can come, starts whatever follows a missing terminator.
    fn terminator_before_cursor(&mut self, repairer: &Repairer<E>) -> Option<Repair> {
        let (token, duty) = Trial::new(&mut self.lexer, repairer).needed()?;
        let legal = self.legal();
        let mut words =
            self.lexer.vocabulary().literals.iter().filter(|it| it.text.iter().any(u8::is_ascii_alphabetic));
        let allows_word = words.any(|word| legal.bits().contains(word.token));
        self.assumption(token).filter(|_| duty == Duty::Terminator && !allows_word && self.is_on_new_line())
    }

    /// The keyword that the next word is close to.
    fn correction(&mut self) -> Option<Repair> {
        let (start, literals) = (self.lexer.start(), self.legal().intersection(L::Config::REPAIR_TABLES.literals));
        let wanted = Mismatch::new(Found::Undeclared, literals.bits(), self.lexer.vocabulary(), None);
        let keyword = wanted.suggestion(self.lexer.text(), start)?;
        let is_in_place = !self.lexer.is_before_layout();
        is_in_place
            .then_some(Repair { span: Span { start, end: start + keyword.length }, literal: Some(keyword.token) })
    }

    pub(super) fn assumption(&self, token: Token) -> Option<Repair> {
        assumption(&self.lexer, token)
    }

    /// Dropping the first token of a line would change its indentation.
    fn removal(&self, next: Examined) -> Option<Repair> {
        let is_droppable = match next.found {
            Found::Token(token) => token != END && L::Config::LAYOUT.is_none_or(|layout| !layout.has(token)),
            Found::Undeclared | Found::Invalid(Invalid::Stray(_) | Invalid::Rejected) => true,
            Found::End | Found::Invalid(_) => false,
        };
        (is_droppable && !self.lexer.starts_a_line()).then_some(Repair { span: next.span, literal: None })
    }

    fn legal(&self) -> SetOf<L> {
        self.lexer.legal(self.lexer.expected())
    }

    fn is_on_new_line(&self) -> bool {
        has_line_break(self.lexer.text_before(self.lexer.start()), self.lexer.taken_end())
    }
}

/// Assumes `token` right after the last one. At the start of a line, that would be in front of the indentation.
fn assumption<L: Lexer>(lexer: &L, token: Token) -> Option<Repair> {
    let (end, is_literal) = (lexer.taken_end(), Bits(L::Config::REPAIR_TABLES.literals).contains(token));
    (is_literal && !lexer.starts_a_line()).then_some(Repair { span: Span { start: end, end }, literal: Some(token) })
}

/// The end of input closes the whole.
pub(super) fn is_closer<L: Lexer>(token: Token) -> bool {
    token == END || matches!(L::Config::ROLES.get(usize::from(token)), Some(Role::Closes))
}

/// The literals with which a `trial` that has this many open `calls` comes to the end of input.
fn ending<L: Lexer>(mut trial: Trial<'_, L>, calls: usize) -> Option<Vec<Token>> {
    let mut literals = Vec::new();
    while literals.len() < LITERALS_PER_CALL * calls {
        let next = trial.lexer.look();
        if trial.lexer.allows(next) {
            return (trial.run(0, NEAR).tokens >= LEAST_SOUND).then_some(literals);
        }
        let (token, _) = trial.needed()?;
        trial.lexer.patch(assumption(trial.lexer, token)?);
        if !trial.lexer.allows(token) || !trial.step(token, 0) {
            return None;
        }
        literals.push(token);
    }
    None
}
