//! Which branch of a choice the interpreter takes: PREDICT, the guards, and what a false guard withdraws.

use super::grammar::Condition;
use super::interpreter::{Interpreter, Miss};
use super::lexer::{self, Legal, Lexeme};
use super::{Branch, END, Stop, TokenSet, Way};
use crate::grammar::Spelling;

impl<'a> Interpreter<'a> {
    pub fn decide(&mut self, choice: usize) -> Result<&'a Branch<'a>, Stop> {
        let branches = &self.program.choices[choice];
        for branch in branches.iter().filter(|branch| self.place.would_chain(branch)) {
            // A contextual operator that would chain is not legal, and yet it may be found and refused.
            if self.next != self.read(self.next.gap_start, self.legal.with(self.program.sets.first(&branch.symbols))) {
                return Err(Stop::Unspecified);
            }
        }
        let (mut remaining, mut refused) = (Vec::from_iter(branches), Vec::new());
        while let Some(index) = remaining.iter().position(|branch| self.predicts(choice, branch)) {
            let branch = remaining.remove(index);
            if self.place.would_chain(branch) {
                return Err(self.unexpected());
            }
            if self.guard_holds(choice, branch)? {
                // An operator that binds too loosely is left to a caller, by the last branch.
                return Ok(if self.place.is_open(branch) { branch } else { branches.last().unwrap() });
            }
            refused.push(branch);
            self.withdraw(choice, &refused, &remaining)?;
        }
        // The token is wrong, unless a prefix ends here.
        match remaining.into_iter().find(|branch| self.program.sets.is_nullable(&branch.symbols)) {
            Some(empty) if self.guard_holds(choice, empty)? => Ok(empty),
            _ => Err(self.unexpected()),
        }
    }

    fn predicts(&self, choice: usize, branch: &Branch<'_>) -> bool {
        let sets = &self.program.sets;
        self.sees(sets.first(&branch.symbols))
            || (sets.is_nullable(&branch.symbols) && self.next.is_in(sets.follow[choice]))
    }

    fn guard_holds(&mut self, choice: usize, branch: &Branch<'_>) -> Result<bool, Stop> {
        let Some(guard) = branch.guard else { return Ok(true) };
        if guard.when == Some(Condition::NextIsShort) && !self.predicts(choice, branch) {
            // `next!()` is promised only for a token that predicts the branch.
            return Err(Stop::Unspecified);
        }
        let misses = self.misses.len();
        let peek_holds = self.peek_holds(choice, branch, &guard.peek)?;
        let Lexeme { start, end, .. } = self.next;
        if guard.when.is_none_or(|condition| condition.holds(&self.text[start..end], &self.text[start..])) {
            return Ok(peek_holds);
        }
        // Beside a false `when`, the peek may or may not have been tried.
        self.misses[misses..].iter_mut().for_each(|miss| miss.is_certain = false);
        Ok(false)
    }

    /// Cuts tokens as `branch` would. The tokens of other branches with the same start compete too.
    fn peek_holds(&mut self, choice: usize, branch: &Branch<'_>, positions: &[TokenSet]) -> Result<bool, Stop> {
        let Some((&first, later)) = positions.split_first() else { return Ok(true) };
        if !self.next.is_in(first) {
            return Ok(false);
        }
        let place = self.place.at_choice(choice);
        let (mut own, mut all) = (place.ways_through(&[branch]), place.ways_through(&place.open_branches(choice)));
        let mut is_exact = true;
        let mut lexeme = self.next;
        for (&before, &wanted) in positions.iter().zip(later) {
            (own, all) = (past(own, lexeme), past(all, lexeme));
            // Past the end of its rule a peek knows no caller, and after a choice of tokens it need not know which came.
            is_exact &= before.iter().count() == 1 && !all.iter().any(|way| way.after.has_left_rule_of(&place));
            let own_legal = Legal::of(&own);
            let (seen, unseen): (Vec<_>, _) =
                (0..self.program.grammar.tokens.len()).partition(|&it| self.competes(it, wanted, own_legal.directly));
            let legal = Legal::of(&all).without(TokenSet::from_iter(unseen));
            lexeme = self.read(lexeme.end, legal);
            let wider = [legal.with(wanted), legal.with(TokenSet::from_iter(seen) | wanted)];
            let rivals = wider.map(|legal| if is_exact { lexeme } else { self.read(lexeme.gap_start, legal) });
            let is_disputed = rivals != [lexeme; 2];
            let may_hold = lexeme.is_in(wanted) || rivals.iter().any(|rival| rival.is_in(wanted));
            if own.is_empty() || lexeme.is_in(wanted - own_legal.directly) || (is_disputed && may_hold) {
                return Err(Stop::Unspecified);
            }
            let acceptable = own_legal.instead_of(lexeme);
            if !lexeme.is_in(wanted & acceptable) {
                let (expected, perhaps) = (wanted & acceptable, wanted | acceptable);
                self.misses.push(Miss {
                    lexeme,
                    from: self.next.gap_start,
                    expected,
                    perhaps,
                    is_certain: !expected.is_empty() && !is_disputed,
                });
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a peek that wants one of `wanted` looks for `token`, which its `own` branch or another one can take.
    ///
    /// A peek for global tokens takes a contextual keyword for a name. It heeds only those contextual literals of other
    /// branches that cut the text in another way, as `"=="` does where it wants `"="`.
    fn competes(&self, token: usize, wanted: TokenSet, own: TokenSet) -> bool {
        if !self.is_contextual(token) || wanted.iter().any(|token| self.is_contextual(token)) {
            return true;
        }
        let tokens = &self.program.grammar.tokens;
        let Spelling::Literal { text, .. } = &tokens[token].spelling else { return false };
        let as_global = lexer::next(tokens, text, 0, Legal { directly: wanted, after_skip: TokenSet::default() });
        !(own.contains(token) || (as_global.is_in(wanted) && as_global.end == text.len()))
    }

    fn is_contextual(&self, token: usize) -> bool {
        token != END && self.program.grammar.tokens[token].is_contextual()
    }

    /// Withdraws the contextual tokens that only `refused` branches could take, and reads the text again.
    fn withdraw(&mut self, choice: usize, refused: &[&Branch<'_>], remaining: &[&Branch<'_>]) -> Result<(), Stop> {
        let place = self.place.at_choice(choice);
        let legal = Legal::of(&place.ways_through(remaining));
        let lost = Legal::of(&place.ways_through(refused)).directly - legal.instead_of(self.next);
        let lost = TokenSet::from_iter(lost.iter().filter(|&token| self.is_contextual(token)));
        if !self.next.is_in(lost) {
            return Ok(());
        }
        self.miss();
        // Another token of a branch that was refused earlier may stay in the running.
        let earlier = Legal::of(&place.ways_through(&refused[..refused.len() - 1])).directly;
        self.withdrawn |= (lost - earlier) | TokenSet::from_iter(self.next.token);
        self.next = self.read(self.next.gap_start, legal);

        // The new reading might suit a choice that is already made, or a guard that was already asked.
        let mut reopens = self.next != self.read(self.next.gap_start, self.legal.without(self.withdrawn));
        for branch in refused {
            let is_tried = self.predicts(choice, branch) || self.program.sets.is_nullable(&branch.symbols);
            reopens |= is_tried && self.guard_holds(choice, branch)?;
        }
        if reopens { Err(Stop::Unspecified) } else { Ok(()) }
    }
}

/// The ways on from those `ways` that take `lexeme`.
fn past(ways: Vec<Way<'_>>, lexeme: Lexeme) -> Vec<Way<'_>> {
    ways.into_iter().filter(|way| lexeme.fits(way)).flat_map(|way| way.after.ways()).collect()
}
