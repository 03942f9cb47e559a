//! Which branch of a choice the interpreter takes: PREDICT, the guards, and what a false guard withdraws.

use super::grammar::Sight;
use super::interpreter::{Goal, Interpreter};
use super::legal::Legal;
use super::{Branch, Stop, TokenSet};

impl<'a> Interpreter<'a> {
    pub fn decide(&mut self, choice: usize) -> Result<&'a Branch<'a>, Stop> {
        let branches = &self.program.choices[choice];
        if self.goal == Goal::Prefix {
            self.refuse_chain(branches)?;
        }
        let mut remaining = Vec::from_iter(branches.iter().filter(|branch| self.place.count_allows(branch)));
        if let [only] = remaining[..]
            && (only.guard.is_none() || only.step.is_some())
        {
            return Ok(only);
        }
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
            let gives_way = branch.guard.is_some() && self.gives_way(choice, branch, &remaining)?;
            if !gives_way && self.guard_holds(choice, branch)? {
                // An operator that binds too loosely is left to a caller, by the last branch.
                return Ok(if self.place.is_open(branch) { branch } else { branches.last().unwrap() });
            }
            if !self.is_peeking() {
                self.note_refused(self.program.sets.first(&branch.symbols));
            }
            if self.withdraw(choice, branch, &remaining)? {
                return self.decide(choice);
            }
        }
        // The token is wrong, unless a prefix ends here.
        match remaining.into_iter().find(|branch| self.program.may_be_empty(branch)) {
            Some(empty) if self.guard_holds(choice, empty)? => Ok(empty),
            _ => Err(self.unexpected()),
        }
    }

    /// A contextual operator that would chain is no candidate for the text, and yet a prefix does not end before it.
    fn refuse_chain(&mut self, branches: &[Branch<'_>]) -> Result<(), Stop> {
        let chaining = Vec::from_iter(branches.iter().filter(|branch| self.place.would_chain(branch)));
        let tokens = chaining.iter().flat_map(|branch| self.program.sets.first(&branch.symbols).iter()).collect();
        if chaining.is_empty() || !self.is_disputed(&self.next, self.legal, tokens)? {
            return Ok(());
        } else if self.is_peeking()
            || !self.withdrawn.is_empty()
            || chaining.iter().any(|branch| branch.guard.is_some())
        {
            return Err(Stop::Unspecified);
        }
        let next = self.read_again(self.legal.or_else(Legal::after_gap_of(&self.place, tokens)))?;
        let is_chain = next.is_in(tokens) && next.may_follow(self.place.list_of_gap());
        if is_chain && !self.next.is_in(self.legal.instead_of(&self.next)) { Err(self.unexpected()) } else { Ok(()) }
    }

    pub fn predicts(&self, choice: usize, branch: &Branch<'_>) -> bool {
        let sets = &self.program.sets;
        self.sees(sets.first(&branch.symbols))
            || (self.program.may_be_empty(branch) && self.next.is_in(sets.follow[choice]))
    }

    fn guard_holds(&mut self, choice: usize, branch: &Branch<'_>) -> Result<bool, Stop> {
        let Some(guard) = branch.guard else { return Ok(true) };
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
        let (misses, next) = (self.misses.len(), self.read_again(legal)?);
        let real = std::mem::replace(&mut self.next, next);
        let matches = match unless.items {
            0 => self.row_holds(choice, branch, &unless.row)?,
            _ => self.rules_hold(choice, branch, &branch.ruled_out)?,
        };
        self.next = real;
        self.misses.truncate(misses);
        Ok(matches)
    }

    /// If the next token is contextual, and none of the `remaining` branches can take it from the `refused` one, reads
    /// the text again without it and the others that only this branch could take. Says whether it did.
    fn withdraw(&mut self, choice: usize, refused: &Branch<'_>, remaining: &[&Branch<'_>]) -> Result<bool, Stop> {
        let (place, grammar) = (self.place.at_choice(choice), self.program.grammar);
        let legal = |branches: &[&Branch<'_>]| Legal::of(&place.ways_through(branches));
        let own = TokenSet::from_iter(legal(&[refused]).directly.iter().filter(|&it| grammar.is_contextual_token(it)));
        if !self.next.is_in(own - legal(remaining).instead_of(&self.next)) {
            return Ok(false);
        }
        self.miss();
        self.has_cut_twice = true;
        let all = place.open_branches(choice);
        let others = Vec::from_iter(all.iter().copied().filter(|&it| !std::ptr::eq(it, refused)));
        self.withdrawn |= (own - legal(&others).directly) | TokenSet::from_iter(self.next.token);
        self.next = self.read_again(legal(&all).without(self.withdrawn))?;
        Ok(true)
    }
}
