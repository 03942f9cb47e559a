//! Where repairs and marked rules meet.
//!
//! A mistake that no repair could mend may have been a bracket, as when `end` is replaced by something else. Its partner
//! then causes an error far away, which is an echo.

use super::{Line, has_line_break};
use crate::Span;
use crate::engine::brackets::Bracket;
use crate::engine::{Config, END, Lexer, Role, State, Token, steps};

/// The offsets of mistakes that had no repair.
pub(super) struct Damage {
    /// The last one. It explains one bracket round it that is never closed.
    last: Option<usize>,
    /// The last one on a line that has a deeper one below it, but opens no bracket. It explains closers without an opener.
    before_block: Option<usize>,
}

impl Damage {
    pub(super) const NONE: Self = Self { last: None, before_block: None };
}

impl<L: Lexer, E> State<'_, L, E> {
    pub(super) fn note_damage(&mut self, start: usize) {
        let (before, after) = self.lexer.text().split_at_checked(start).unwrap_or_default();
        let has_block =
            Line::below(after).zip(Line::after(before)).is_some_and(|(below, line)| below.indent > line.indent);
        let lacks_opener = has_block && (self.bracket == Bracket::NONE || has_line_break(before, self.bracket.start()));
        let damage = &mut self.recovery().damage;
        *damage =
            Damage { last: Some(start), before_block: Some(start).filter(|_| lacks_opener).or(damage.before_block) };
    }

    /// Whether damage explains an error at the next `token`, where the bracket of this `opener` could have been closed.
    pub(super) fn is_due_to_damage(&mut self, token: Token, opener: Option<Span>) -> bool {
        if token == END {
            return opener.is_some_and(|opener| self.damage_explains_open(opener.start));
        }
        let is_closer = matches!(L::Config::ROLES.get(usize::from(token)), Some(Role::Closes));
        let Some(from) = self.recovery().damage.before_block.take_if(|_| is_closer) else { return false };
        // A line without indentation starts afresh.
        let (start, starts_afresh) = (self.lexer.start(), |pair: &[u8]| pair[0] == b'\n' && pair[1] > b' ');
        let between = self.lexer.text_before(start).get(from..).unwrap_or_default();
        steps::count(between.len());
        let is_explained = !between.windows(2).any(starts_afresh);
        self.recovery().damage.before_block = is_explained.then_some(start);
        is_explained
    }

    /// Whether damage explains that the bracket which starts at `opener` is not closed.
    pub(crate) fn damage_explains_open(&mut self, opener: usize) -> bool {
        self.recovery().damage.last.take_if(|damage| *damage >= opener).is_some()
    }
}

#[cfg(feature = "alloc")]
impl<L: Lexer, E> State<'_, L, E> {
    pub(crate) fn is_in_marked_rule(&mut self) -> bool {
        self.recovery().scope.outer != crate::engine::Set::EMPTY
    }

    /// Whether an error at the next `token` might be an echo. Such an error is left to the marked rules.
    pub(crate) fn would_echo(&mut self, token: Option<Token>) -> bool {
        let (progress, start, recovery) = (self.lexer.progress(), self.lexer.start(), self.recovery());
        progress < recovery.trusted_from
            || Some(start) < recovery.last_error
            || token.is_some_and(|token| recovery.excuses(token, L::Config::ROLES))
    }
}
