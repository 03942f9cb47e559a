//! Looking past the next token: peeks of a row of tokens, peeks over rules, and `#[lookahead(k)]`.

use super::interpreter::{Goal, Interpreter, Miss};
use super::legal::Legal;
use super::lexer::{Lexeme, Lexer, Position};
use super::program::{Symbol, terminal};
use super::value::Builder;
use super::{BYTES, Branch, DEDENT, END, NEWLINE, Stop, TokenSet, Way};
use crate::grammar::Spelling;
use crate::lookahead::Front;

impl<'a> Interpreter<'a> {
    /// Cuts tokens as `branch` would. The tokens of other branches with the same start compete too.
    pub fn row_holds(&mut self, choice: usize, branch: &Branch<'_>, positions: &[TokenSet]) -> Result<bool, Stop> {
        let Some((&first, later)) = positions.split_first() else { return Ok(true) };
        if !self.next.is_in(first) {
            return Ok(false);
        }
        let place = self.place.at_choice(choice);
        let (mut own, mut all) = (place.ways_through(&[branch]), place.ways_through(&place.open_branches(choice)));
        // For some other caller, a branch that is empty may lead to the same token.
        let (sets, mut lexeme) = (&self.program.sets, self.next.clone());
        let mut is_exact = !lexeme.is_in(sets.follow[choice]) || !sets.is_nullable(&[Symbol::Choice(choice)]);
        for &wanted in later {
            (own, all) = (past(own, &lexeme), past(all, &lexeme));
            // Past the end of its rule a peek knows no caller, and it never knows a count.
            is_exact &= !all.iter().any(|way| way.after.has_left_rule_of(&place) || way.after.has_counted);
            let own_legal = Legal::of(&own);
            is_exact &= (wanted - own_legal.directly).is_empty();
            let (seen, unseen): (Vec<_>, _) =
                (0..self.program.grammar.tokens.len()).partition(|&it| self.competes(it, wanted, own_legal.directly));
            let legal = Legal::of(&all).without(TokenSet::from_iter(unseen));
            lexeme = self.read(&lexeme.after, legal)?;
            let (mut is_disputed, mut may_hold) = (false, lexeme.is_in(wanted));
            for rivals in [wanted, TokenSet::from_iter(seen.into_iter().chain([NEWLINE, DEDENT])) | wanted]
                .into_iter()
                .filter(|_| !is_exact)
            {
                let mut wider = legal.with(rivals, self.program.skip_lists.len());
                if self.program.grammar.is_contextual {
                    wider.perhaps_unbounded |= wanted;
                }
                let rival = self.read(&lexeme.before, wider)?;
                is_disputed |= !rival.is_cut_like(&lexeme);
                may_hold |= rival.is_in(wanted);
            }
            let acceptable = own_legal.instead_of(&lexeme);
            let is_unsure = if is_exact { TokenSet::default() } else { wanted - acceptable };
            if own.is_empty()
                || own_legal.directly.contains(BYTES)
                || lexeme.is_in(is_unsure)
                || (is_disputed && may_hold)
            {
                return Err(Stop::Unspecified);
            }
            if !lexeme.is_in(wanted & acceptable) {
                let (expected, perhaps) = (wanted & acceptable, wanted | acceptable);
                let (binds, is_certain) = (self.progress()..=self.progress(), !expected.is_empty() && !is_disputed);
                self.misses.push(Miss { lexeme, binds, expected, perhaps, is_certain });
                return Ok(false);
            }
            self.peeked.push(lexeme.clone());
        }
        Ok(true)
    }

    /// Whether a peek that wants one of `wanted` looks for `token`, which its `own` branch or another one can take.
    ///
    /// A peek for global tokens takes a contextual keyword for a name. It heeds only those contextual literals of other
    /// branches that cut the text in another way, as `"=="` does where it wants `"="`.
    fn competes(&self, token: usize, wanted: TokenSet, own: TokenSet) -> bool {
        let grammar = self.program.grammar;
        let is_contextual = |token| grammar.is_contextual_token(token);
        if grammar.is_contextual || !is_contextual(token) || wanted.iter().any(is_contextual) {
            return true;
        }
        let Spelling::Literal { text, .. } = &grammar.tokens[token].spelling else { return false };
        let lexer = Lexer { program: self.program, text, legal: Legal::default().with(wanted, 0) };
        let as_global = lexer.next(&Position::default()).filter(|it| it.is_in(wanted) && it.span.end == text.len());
        !own.contains(token) && as_global.is_none()
    }

    /// Runs the peek over rules of `branch`, if it has one.
    pub fn rules_hold(&mut self, choice: usize, branch: &Branch<'_>) -> Result<bool, Stop> {
        if branch.peeked.is_empty() {
            return Ok(true);
        }
        let place = self.place.at_choice(choice);
        let mut peek = Interpreter {
            goal: Goal::Prefix,
            place: place.peeking(&branch.peeked),
            next: self.next.clone(),
            misses: Vec::new(),
            beside: Some(place.ways_through(&place.open_branches(choice))),
            builder: Builder::default(),
            tokens: Vec::new(),
            peeked: Vec::new(),
            looked_ahead_to: 0,
            ..*self
        };
        let outcome = peek.run();
        let (here, has_left_a_miss) =
            (self.progress(), peek.misses.iter().any(|it| it.binds.contains(&peek.progress())));
        for miss in peek.misses.into_iter().filter(|miss| miss.lexeme.before.progress() > here) {
            let (expected, perhaps) = (miss.expected - TokenSet::of(END), miss.expected | miss.perhaps);
            self.misses.push(Miss { binds: here..=here, expected, perhaps, ..miss });
        }
        match outcome {
            Ok(()) => Ok(true),
            Err(Stop::Syntax(_) | Stop::SyntaxSomewhere) => {
                // Where the bytes of a `take!` are missing, an error may stand at their start or at the end of input.
                if !has_left_a_miss {
                    let (expected, perhaps) = Default::default();
                    self.misses.push(Miss {
                        lexeme: peek.next,
                        binds: here..=here,
                        expected,
                        perhaps,
                        is_certain: false,
                    });
                }
                Ok(false)
            }
            Err(stop) => Err(stop),
        }
    }

    /// In a peek over rules, follows the parser's own ways past the token just `taken`.
    pub fn keep_beside(&mut self, taken: &Lexeme) -> Result<(), Stop> {
        let Some(ways) = self.beside.take() else { return Ok(()) };
        let ways = past(ways, taken);
        let theirs = self.read(&taken.after, Legal::of(&ways))?;
        self.beside = Some(ways);
        let is_taken = |lexeme: &Lexeme| lexeme.is_in(self.legal.instead_of(lexeme) - TokenSet::of(END));
        let is_disputed = !theirs.is_cut_like(&self.next) && (is_taken(&theirs) || is_taken(&self.next));
        if is_disputed { Err(Stop::Unspecified) } else { Ok(()) }
    }

    /// The one of the `rivals` that can go on longest. They all have no guard, and the next token predicts them.
    pub fn look_ahead(&mut self, choice: usize, rivals: &[&'a Branch<'a>]) -> Result<&'a Branch<'a>, Stop> {
        let (place, bnf) = (self.place.at_choice(choice), self.program.bnf());
        let mut alive = Vec::from_iter(rivals.iter().map(|&branch| (branch, place.ways_through(&[branch]))));
        // The parser cannot know its callers, so it looks on for as long as some caller would leave a doubt.
        let front = |rival| Front::at_start(bnf, choice, self.program.index_of(choice, rival)).moves(bnf);
        let mut anywhere = Vec::from_iter(rivals.iter().map(|rival| front(rival)));
        let (mut lexeme, mut is_exact) = (self.next.clone(), true);
        loop {
            let expected =
                Legal::of(&Vec::from_iter(alive.iter().flat_map(|(_, ways)| ways.clone()))).instead_of(&lexeme);
            let (here, there) = (self.progress(), lexeme.before.progress());
            let mut miss =
                Miss { lexeme: lexeme.clone(), binds: here..=there, expected, perhaps: expected, is_certain: true };
            if !lexeme.is_in(expected) {
                // The parser may now try any branch, and a guard in one may withdraw the first token.
                let grammar = self.program.grammar;
                if !grammar.guards.is_empty() && self.next.token.is_some_and(|it| grammar.is_contextual_token(it)) {
                    return Err(Stop::Unspecified);
                }
                // What follows the rule is certain only if the parser gets here, which a guard may prevent.
                if !grammar.guards.is_empty() {
                    let ways =
                        alive.iter().flat_map(|(_, ways)| ways).filter(|way| !way.after.has_left_rule_of(&place));
                    miss.expected = expected & ways.map(|way| way.token).collect();
                }
                self.misses.extend((there > here).then_some(miss));
                let can_end = |(_, ways): &&(_, Vec<Way<'_>>)| ways.iter().any(|way| way.token == END);
                let is_empty = |(branch, _): &&(&Branch<'_>, _)| self.program.sets.is_nullable(&branch.symbols);
                return Ok(alive.iter().find(can_end).or(alive.iter().find(is_empty)).unwrap_or(&alive[0]).0);
            }
            // A false guard may yet refuse this token.
            self.looked_ahead_to = self.looked_ahead_to.max(there);
            (miss.binds, miss.expected) = (there..=there, TokenSet::default());
            self.misses.push(miss);
            alive.retain(|(_, ways)| ways.iter().any(|way| lexeme.fits(way)));
            let token = terminal(lexeme.token.unwrap());
            anywhere = anywhere.iter().filter_map(|moves| Some(moves.get(&token)?.moves(bnf))).collect();
            if anywhere.len() < 2 {
                return Ok(alive[0].0);
            }
            alive.iter_mut().for_each(|(_, ways)| *ways = past(std::mem::take(ways), &lexeme));
            let ways = Vec::from_iter(alive.iter().flat_map(|(_, ways)| ways.clone()));
            is_exact &= alive.len() == anywhere.len()
                && !ways.iter().any(|way| way.after.has_left_rule_of(&place) || way.after.has_counted);
            let legal = Legal::of(&ways);
            lexeme = self.read(&lexeme.after, legal)?;
            let possible = (0..=END).filter(|&it| anywhere.iter().any(|moves| moves.contains_key(&terminal(it))));
            if !is_exact && (self.is_peeking() || self.is_disputed(&lexeme, legal, possible.collect())?) {
                return Err(Stop::Unspecified);
            }
        }
    }
}

/// The ways on from those `ways` that take `lexeme`.
fn past<'a>(ways: Vec<Way<'a>>, lexeme: &Lexeme) -> Vec<Way<'a>> {
    ways.into_iter().filter(|way| lexeme.fits(way)).flat_map(|way| way.after.ways()).collect()
}
