//! Which branch of a choice the interpreter takes: PREDICT, the guards, and what a false guard withdraws.

use super::grammar::{Condition, Sight};
use super::interpreter::{Goal, Interpreter};
use super::legal::Legal;
use super::{Branch, Stop, TokenSet};

impl<'a> Interpreter<'a> {
    pub fn decide(&mut self, choice: usize) -> Result<&'a Branch<'a>, Stop> {
        let branches = &self.program.choices[choice];
        for branch in branches.iter().filter(|branch| self.place.would_chain(branch)) {
            // A contextual operator that would chain is not legal, and yet it may be found and refused.
            if self.is_disputed(&self.next, self.legal, self.program.sets.first(&branch.symbols))? {
                return Err(Stop::Unspecified);
            }
        }
        let mut remaining = Vec::from_iter(branches.iter().filter(|branch| self.place.count_allows(branch)));
        if let [only] = remaining[..]
            && (only.guard.is_none() || only.step.is_some())
        {
            return Ok(only);
        }
        let mut refused = Vec::new();
        while let Some(index) = remaining.iter().position(|branch| self.predicts(choice, branch)) {
            let mut branch = remaining.remove(index);
            if self.place.would_chain(branch) {
                return Err(self.unexpected());
            }
            if branch.guard.is_none() {
                remaining.retain(|rival| self.predicts(choice, rival));
                branch = if remaining.is_empty() {
                    branch
                } else {
                    self.look_ahead(choice, &[&[branch], &remaining[..]].concat())?
                };
            }
            // A later branch that was refused before a withdrawal may still be one that the tokens fit.
            let position = |branch| self.program.index_of(choice, branch);
            let later = refused.iter().filter(|&&it| position(it) > position(branch));
            let rivals = Vec::from_iter(remaining.iter().chain(later).copied());
            let gives_way = branch.guard.is_some() && self.gives_way(choice, branch, &rivals)?;
            if !gives_way && self.guard_holds(choice, branch)? {
                // An operator that binds too loosely is left to a caller, by the last branch.
                return Ok(if self.place.is_open(branch) { branch } else { branches.last().unwrap() });
            }
            refused.push(branch);
            self.withdraw(choice, &refused, &remaining)?;
        }
        // The token is wrong, unless a prefix ends here.
        match remaining.into_iter().find(|branch| self.program.may_be_empty(branch)) {
            // No token predicts it, so after other guards its own may or may not be asked.
            Some(empty) if empty.guard.is_some() && !refused.is_empty() && self.goal == Goal::Prefix => {
                Err(Stop::Unspecified)
            }
            Some(empty) if self.guard_holds(choice, empty)? => Ok(empty),
            _ => Err(self.unexpected()),
        }
    }

    pub fn predicts(&self, choice: usize, branch: &Branch<'_>) -> bool {
        let sets = &self.program.sets;
        self.sees(sets.first(&branch.symbols))
            || (self.program.may_be_empty(branch) && self.next.is_in(sets.follow[choice]))
    }

    fn guard_holds(&mut self, choice: usize, branch: &Branch<'_>) -> Result<bool, Stop> {
        let Some(guard) = branch.guard else { return Ok(true) };
        if guard.when == Some(Condition::NextIsShort) && !self.predicts(choice, branch) {
            // `next!()` is promised only for a token that predicts the branch.
            return Err(Stop::Unspecified);
        }
        let misses = self.misses.len();
        let peek_holds =
            self.row_holds(choice, branch, &guard.peek)? && self.rules_hold(choice, branch, &branch.peeked)?;
        let is_ruled_out = self.unless_matches(choice, branch)?;
        let span = self.next.span.clone();
        let sight = Sight {
            skipped: &self.text[self.next.before.offset..span.start],
            rest: &self.text[span.start..],
            next: &self.text[span],
            argument: self.place.argument(),
        };
        if !is_ruled_out && guard.when.is_none_or(|condition| condition.holds(&sight)) {
            return Ok(peek_holds);
        }
        // Beside a false `when` or `unless`, the peek may or may not have been tried.
        self.misses[misses..].iter_mut().for_each(|miss| miss.is_certain = false);
        Ok(false)
    }

    /// Whether the items of an `unless` come next. Its first tokens need not be legal, and no error expects its tokens.
    fn unless_matches(&mut self, choice: usize, branch: &Branch<'_>) -> Result<bool, Stop> {
        let Some(unless) = branch.guard.and_then(|guard| guard.unless.as_ref()) else { return Ok(false) };
        let first = if unless.items == 0 { unless.row[0] } else { self.program.sets.first(&branch.ruled_out) };
        let legal = self.legal.without(self.withdrawn).or_else(Legal::after_gap_of(&self.place, first));
        let (misses, next) = (self.misses.len(), self.read(&self.next.before, legal)?);
        let real = std::mem::replace(&mut self.next, next);
        let matches = match unless.items {
            0 => self.row_holds(choice, branch, &unless.row)?,
            _ => self.rules_hold(choice, branch, &branch.ruled_out)?,
        };
        self.next = real;
        self.misses.truncate(misses);
        Ok(matches)
    }

    /// Withdraws the contextual tokens that only `refused` branches could take, and reads the text again.
    fn withdraw(
        &mut self,
        choice: usize,
        refused: &[&'a Branch<'a>],
        remaining: &[&'a Branch<'a>],
    ) -> Result<(), Stop> {
        let place = self.place.at_choice(choice);
        let legal = Legal::of(&place.ways_through(remaining));
        let lost = Legal::of(&place.ways_through(refused)).directly - legal.instead_of(&self.next);
        let lost = TokenSet::from_iter(lost.iter().filter(|&token| self.program.grammar.is_contextual_token(token)));
        if !self.next.is_in(lost) {
            return Ok(());
        }
        self.miss();
        self.has_cut_twice = true;
        // Another token of a branch that was refused earlier may stay in the running.
        let earlier = Legal::of(&place.ways_through(&refused[..refused.len() - 1])).directly;
        self.withdrawn |= (lost - earlier) | TokenSet::from_iter(self.next.token);
        let start = self.next.span.start;
        self.next = self.read(&self.next.before, legal)?;
        // The line is measured already, so no skip can take the place of its first token.
        if self.program.grammar.has_indentation && self.next.before.lines.is_at_start() && self.next.span.start != start
        {
            return Err(Stop::Unspecified);
        }

        // The new reading might suit a choice that is already made, or a guard that was already asked.
        let mut reopens = !self.next.is_cut_like(&self.read(&self.next.before, self.legal.without(self.withdrawn))?);
        for branch in refused {
            let is_tried = self.predicts(choice, branch) || self.program.may_be_empty(branch);
            reopens |= is_tried && !self.gives_way(choice, branch, remaining)? && self.guard_holds(choice, branch)?;
        }
        if reopens { Err(Stop::Unspecified) } else { Ok(()) }
    }
}
