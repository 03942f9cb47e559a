//! Looking past the next token: peeks of a row of tokens, peeks over rules, and `#[lookahead(k)]`.

use std::cell::RefCell;

use super::interpreter::{Goal, Interpreter, Miss};
use super::legal::Legal;
use super::lexer::{Lexeme, Lexer, Position};
use super::program::{Symbol, terminal};
use super::value::Builder;
use super::{BYTES, Branch, DEDENT, END, NEWLINE, Place, Stop, TokenSet, Way};
use crate::grammar::Spelling;
use crate::lookahead::Front;

/// Branches that open the same bracket multiply the ways with each level. Those past this many count as unknown rivals.
const MAX_WAYS: usize = 60;

/// The ways on which the real parse could go on from the tokens that a peek has passed.
#[derive(Clone)]
pub struct Branches<'a> {
    choice: Place<'a>,
    /// Those of the guarded branch.
    own: Vec<Way<'a>>,
    all: Vec<Way<'a>>,
    /// Those of a peek over rules itself, with its guards taken as true.
    peek: Vec<Way<'a>>,
    /// If not, the peek may heed further ways: those of other callers, or of other counts.
    is_exact: bool,
    /// Whether the peek has been in a rule that can reach itself, where it may heed none, or those of a shorter text.
    has_recursed: bool,
    /// Whether an error at the last cut has only one place.
    pub is_certain: bool,
}

/// What a peek over rules has found.
#[derive(Clone)]
pub struct Answer {
    holds: bool,
    misses: Vec<Miss>,
    peeked: Vec<Lexeme>,
}

/// A peek inside another is answered once for each question: its symbols, its first token, the argument, and the lists of
/// skips in its rule and before that token.
pub type Answers = RefCell<Vec<((*const Symbol, Lexeme, usize, [Option<usize>; 2]), Answer)>>;

impl<'a> Interpreter<'a> {
    fn branches(&self, choice: usize, branch: &Branch<'_>, peeked: &[Symbol]) -> Branches<'a> {
        let (place, sets) = (self.place.at_choice(choice), &self.program.sets);
        // For some other caller, a branch that is empty may lead to the same token.
        let is_exact = !self.next.is_in(sets.follow[choice]) || !sets.is_nullable(&[Symbol::Choice(choice)]);
        let (own, all) = (place.ways_through(&[branch]), place.ways_through(&place.open_branches(choice)));
        let peek = if peeked.is_empty() { Vec::new() } else { place.peeking(peeked).ways() };
        Branches { choice: place, own, all, peek, is_exact, has_recursed: false, is_certain: true }
    }

    /// The one rule for how any peek cuts the text after the token that it has `taken`. By its own items, it could take
    /// the tokens of `alone`. Gives the next token, and all that competed for it.
    pub fn cut(&self, branches: &mut Branches<'a>, taken: &Lexeme, alone: Legal) -> Result<(Lexeme, Legal), Stop> {
        let Branches { choice, own, all, peek, is_exact, has_recursed, is_certain } = branches;
        for ways in [&mut *own, &mut *all] {
            ways.retain(|way| way.token != BYTES && Some(way.token) == taken.token);
            *is_exact &= ways.iter().all(|way| taken.fits(way));
            *ways = past(std::mem::take(ways), taken);
        }
        *is_exact &= !all.iter().any(|way| way.after.has_left_rule_of(choice) || way.after.has_counted);

        peek.retain(|way| Some(way.token) == taken.token);
        *peek = std::mem::take(peek).into_iter().flat_map(|way| way.after.ways()).collect();
        for ways in [&mut *own, &mut *all, &mut *peek] {
            *is_exact &= ways.len() <= MAX_WAYS;
            ways.truncate(MAX_WAYS);
        }
        let ruled_out = Legal::of(peek).directly - alone.directly - TokenSet::of(END);
        let (wanted, own) = (alone.directly, Legal::of(own));
        let (seen, unseen): (Vec<_>, _) =
            (0..self.program.grammar.tokens.len()).partition(|&it| self.competes(it, wanted | ruled_out, own.directly));
        let legal = own.or_else(Legal::of(all)).without(TokenSet::from_iter(unseen) | ruled_out).or_else(alone);
        let lexeme = self.read(&taken.after, legal)?;
        if !*is_exact || *has_recursed {
            let rivals = TokenSet::from_iter(seen.into_iter().chain([NEWLINE, DEDENT]));
            let lists = self.program.skip_lists.len();
            let mut others = Vec::from_iter(has_recursed.then_some(alone));
            if !*is_exact {
                others.extend([legal.with(wanted, lists), legal.with(wanted | rivals, lists)]);
                let contextual = rivals.iter().filter(|&it| self.program.grammar.is_contextual_token(it));
                others.push(legal.with(wanted | contextual.collect(), lists));
                let of_other_callers = wanted - own.directly - TokenSet::of(END);
                if self.program.has_several_gaps() {
                    others.push(legal.without(of_other_callers).with(of_other_callers, 0));
                }
            }
            if self.program.grammar.is_contextual {
                others.iter_mut().for_each(|other| other.perhaps_unbounded |= wanted);
            }
            *is_certain = self.compare_readings(&lexeme, legal, &others, wanted)?;
        }
        Ok((lexeme, legal))
    }

    /// Where the tokens that are tried are not known, `lexeme` counts only if the `others` find the same `wanted` one.
    /// Says whether they also agree on where an error would stand.
    fn compare_readings(
        &self,
        lexeme: &Lexeme,
        legal: Legal,
        others: &[Legal],
        wanted: TokenSet,
    ) -> Result<bool, Stop> {
        let is_wanted = |lexeme: &Lexeme, legal: Legal| lexeme.is_in(wanted & legal.instead_of(lexeme));
        let mut are_alike = true;
        for &other in others {
            let rival = self.read(&lexeme.before, other)?;
            let (ours, theirs) = (is_wanted(lexeme, legal), is_wanted(&rival, other));
            are_alike &= rival.is_cut_like(lexeme);
            if ours != theirs || (ours && !are_alike) {
                return Err(Stop::Unspecified);
            }
        }
        Ok(are_alike)
    }

    pub fn row_holds(&mut self, choice: usize, branch: &Branch<'_>, positions: &[TokenSet]) -> Result<bool, Stop> {
        let Some((&first, later)) = positions.split_first() else { return Ok(true) };
        if !self.next.is_in(first) {
            return Ok(false);
        }
        let (mut branches, mut lexeme) = (self.branches(choice, branch, &[]), self.next.clone());
        for &wanted in later {
            let legal;
            (lexeme, legal) = self.cut(&mut branches, &lexeme, Legal::in_rule_of(&self.place, wanted))?;
            let acceptable = wanted & legal.instead_of(&lexeme);
            if !lexeme.is_in(acceptable) {
                let expected = acceptable & Legal::of(&branches.own).instead_of(&lexeme);
                let (binds, is_certain) =
                    (self.progress()..=self.progress(), !expected.is_empty() && branches.is_certain);
                self.misses.push(Miss { lexeme, binds, expected, perhaps: wanted, is_certain });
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

    /// Runs a peek over rules for `branch`, if there are `peeked` symbols.
    pub fn rules_hold(&mut self, choice: usize, branch: &Branch<'_>, peeked: &[Symbol]) -> Result<bool, Stop> {
        if peeked.is_empty() {
            return Ok(true);
        }
        let lists = [Some(self.place.list_in_force()), self.place.list_of_gap()];
        let question = (peeked.as_ptr(), self.next.clone(), self.place.argument(), lists);
        let known = self.answers.borrow().iter().find(|it| it.0 == question).map(|it| it.1.clone());
        let answer = match known.filter(|_| self.is_peeking()) {
            Some(answer) => answer,
            None => self.run_peek(choice, branch, peeked)?,
        };
        self.answers.borrow_mut().extend(self.is_peeking().then(|| (question, answer.clone())));
        add_new(&mut self.misses, answer.misses);
        add_new(&mut self.peeked, answer.peeked);
        Ok(answer.holds)
    }

    fn run_peek(&self, choice: usize, branch: &Branch<'_>, peeked: &[Symbol]) -> Result<Answer, Stop> {
        let place = self.place.at_choice(choice);
        let mut peek = Interpreter {
            goal: Goal::Prefix,
            place: place.peeking(peeked),
            next: self.next.clone(),
            misses: Vec::new(),
            beside: Some(self.branches(choice, branch, peeked)),
            builder: Builder::default(),
            opener: None,
            embeds: Vec::new(),
            tokens: Vec::new(),
            peeked: Vec::new(),
            looked_ahead_to: 0,
            ..*self
        };
        let outcome = peek.run();
        let mut misses = Vec::new();
        let (here, has_left_a_miss) =
            (self.progress(), peek.misses.iter().any(|it| it.binds.contains(&peek.progress())));
        for miss in peek.misses.into_iter().filter(|miss| miss.lexeme.before.progress() > here) {
            let (expected, perhaps) = (miss.expected - TokenSet::of(END), miss.expected | miss.perhaps);
            misses.push(Miss { binds: here..=here, expected, perhaps, ..miss });
        }
        let holds = match outcome {
            Ok(()) => true,
            Err(Stop::Syntax(_) | Stop::SyntaxWithin(_)) => {
                // Where the bytes of a `take!` are missing, an error may stand at their start or at the end of input.
                if !has_left_a_miss {
                    let (expected, perhaps) = Default::default();
                    misses.push(Miss { lexeme: peek.next, binds: here..=here, expected, perhaps, is_certain: false });
                }
                false
            }
            Err(stop) => return Err(stop),
        };
        Ok(Answer { holds, misses, peeked: peek.peeked })
    }

    /// In a peek over rules, finds the token after the one just `taken`.
    pub fn cut_beside(&mut self, mut branches: Branches<'a>, taken: &Lexeme) -> Result<(), Stop> {
        branches.has_recursed |= self.place.is_in_recursive_rule();
        self.peeked.push(taken.clone());
        let alone = self.legal;
        if alone.directly == TokenSet::of(END) {
            // The peek is complete.
            branches.all.clear();
            branches.own.clear();
            branches.is_exact = true;
        }
        (self.next, self.legal) = self.cut(&mut branches, taken, alone)?;
        self.wanted = (!branches.all.is_empty()).then_some(alone.directly);
        self.beside = Some(branches);
        Ok(())
    }

    /// Whether the next `k` tokens rule out the guarded `branch`, and fit one of the `rivals`.
    pub fn gives_way(&mut self, choice: usize, branch: &Branch<'a>, rivals: &[&'a Branch<'a>]) -> Result<bool, Stop> {
        let is_tried = branch.guard.and_then(|guard| guard.peek.first()).is_none_or(|&first| self.next.is_in(first));
        if self.program.grammar.lookahead == 1 || !is_tried || !rivals.iter().any(|it| self.predicts(choice, it)) {
            return Ok(false);
        }
        // A branch that fits when it cuts the text alone keeps it.
        if self.is_ruled_out(choice, branch, rivals, false)? {
            return self.is_ruled_out(choice, branch, rivals, true);
        }
        // The tokens of a rival could have come too, so an error there may expect them.
        let (known, is_certain) = (self.misses.len(), !self.is_peeking());
        _ = self.is_ruled_out(choice, branch, rivals, true);
        for miss in &mut self.misses[known..] {
            (miss.expected, miss.is_certain) = (TokenSet::default(), is_certain);
        }
        Ok(false)
    }

    fn is_ruled_out(
        &mut self,
        choice: usize,
        branch: &Branch<'a>,
        rivals: &[&'a Branch<'a>],
        is_joint: bool,
    ) -> Result<bool, Stop> {
        let (place, bnf) = (self.place.at_choice(choice), self.program.bnf());
        let sides = [&[branch][..], rivals];
        let mut ways = sides.map(|side| place.ways_through(side));
        let front =
            |branch: &&Branch<'a>| Front::at_start(bnf, choice, self.program.index_of(choice, branch)).moves(bnf);
        let mut anywhere = sides.map(|side| Vec::from_iter(side.iter().map(front)));
        let (mut lexeme, mut has_counted) = (self.next.clone(), place.is_in_count());
        let knows_counts = !place.is_in_count() && !self.program.has_computed_count();
        let mut is_inside = sides.map(|side| knows_counts && side.iter().all(|it| !self.program.may_be_empty(it)));
        for _ in 1..self.program.grammar.lookahead {
            let Some(token) = lexeme.token.filter(|&token| token != END) else { break };
            ways = ways.map(|ways| {
                Vec::from_iter(ways.into_iter().filter(|way| way.token == token).flat_map(|way| way.after.ways()))
            });
            anywhere = anywhere
                .map(|side| side.iter().filter_map(|moves| Some(moves.get(&terminal(token))?.moves(bnf))).collect());
            let all = if is_joint { ways.concat() } else { ways[0].clone() };
            has_counted |= all.iter().any(|way| way.after.has_counted);
            let [ours, theirs] = [0, 1].map(|side| {
                is_inside[side] &= ways[side].iter().all(|way| !way.after.has_left_rule_of(&place));
                let has_counted = ways[side].iter().any(|way| way.after.has_counted);
                // The tokens of an `unless` follow the rules in it, though no production has them.
                let real = Legal::of(&ways[side]).directly - TokenSet::of(END);
                let can_come = |&it: &usize| {
                    real.contains(it) || anywhere[side].iter().any(|moves| moves.contains_key(&terminal(it)))
                };
                // The sets of other callers know no counts. A branch that stays in its rule obeys the literal ones.
                if is_inside[side] && has_counted {
                    Legal::of(&ways[side]).directly
                } else {
                    (0..=END).filter(can_come).collect()
                }
            });
            let tried = if is_joint { ours | theirs } else { ours };
            // The tokens of other callers and other rounds count too, and so do their skips, which are not known.
            let (real, lists) =
                (Legal::of(&all).without(Legal::of(&all).directly - tried), self.program.skip_lists.len());
            let mut legal = real.with(tried - real.directly, lists);
            if self.program.grammar.is_contextual {
                legal.perhaps_unbounded |= tried - real.directly;
            }
            lexeme = self.read(&lexeme.after, legal)?;
            let has_left = all.iter().any(|way| way.after.has_left_rule_of(&place));
            let mut others = Vec::new();
            if self.program.has_several_gaps() && (has_counted || has_left || tried != real.directly) {
                others.extend([real.with(tried, 0), real.with(tried, lists)]);
            }
            let fits = |tokens: TokenSet| lexeme.is_in(tokens & legal.instead_of(&lexeme));
            // The sets of other callers know no counts, and in a peek they have no end.
            if fits(ours) != fits(Legal::of(&ways[0]).directly) && has_counted || self.is_peeking() && !fits(ours) {
                others.push(Legal::default());
            }
            // So they may let a rival go on where a literal count does not.
            if !fits(ours) && fits(theirs) && !fits(Legal::of(&ways[1]).directly) && self.program.has_literal_count() {
                others.push(Legal::default());
            }
            // In a peek, other tokens follow a rule than in the productions, so the parser may look less far.
            let is_certain = self.compare_readings(&lexeme, legal, &others, tried)? && !self.is_peeking();
            if ours.contains(BYTES) {
                break;
            }
            if is_joint {
                let inside = ways[1].iter().filter(|way| !way.after.has_left_rule_of(&place)).map(|way| way.token);
                let is_missed = !fits(tried);
                let expected =
                    if is_missed { (legal.instead_of(&lexeme) & inside.collect()) - ours } else { TokenSet::default() };
                let binds = lexeme.before.progress()..=lexeme.before.progress();
                self.misses.push(Miss { lexeme: lexeme.clone(), binds, expected, perhaps: tried, is_certain });
            }
            if !fits(ours) || (is_joint && !lexeme.is_in(theirs)) {
                return Ok(!fits(ours) && (!is_joint || fits(theirs)));
            }
        }
        Ok(false)
    }

    /// The one of the `rivals` that can go on longest. They all have no guard, and the next token predicts them.
    pub fn look_ahead(&mut self, choice: usize, rivals: &[&'a Branch<'a>]) -> Result<&'a Branch<'a>, Stop> {
        let (place, bnf) = (self.place.at_choice(choice), self.program.bnf());
        let mut alive = Vec::from_iter(rivals.iter().map(|&branch| (branch, place.ways_through(&[branch]))));
        // The parser cannot know its callers, so it looks on for as long as some caller would leave a doubt.
        let front = |rival| Front::at_start(bnf, choice, self.program.index_of(choice, rival)).moves(bnf);
        let mut anywhere = Vec::from_iter(rivals.iter().map(|rival| front(rival)));
        let (mut lexeme, mut is_exact, mut may_have_stopped) = (self.next.clone(), true, false);
        loop {
            let expected =
                Legal::of(&Vec::from_iter(alive.iter().flat_map(|(_, ways)| ways.clone()))).instead_of(&lexeme);
            let (here, there) = (self.progress(), lexeme.before.progress());
            let mut miss =
                Miss { lexeme: lexeme.clone(), binds: here..=there, expected, perhaps: expected, is_certain: true };
            if !lexeme.is_in(expected) {
                if may_have_stopped {
                    return Err(Stop::Unspecified);
                }
                // The parser has not reached the counts that it looks past.
                if !is_exact && self.program.has_computed_count() {
                    miss.perhaps |=
                        (0..END).filter(|&it| anywhere.iter().any(|moves| moves.contains_key(&terminal(it)))).collect();
                }
                miss.is_certain = !lexeme.is_in(miss.perhaps);
                // The parser may now try any branch, and a guard in one may withdraw the first token.
                let grammar = self.program.grammar;
                let first = place.ways_through(rivals);
                let may_refuse = first.iter().any(|way| self.next.token == Some(way.token) && way.after.has_met_guard);
                if may_refuse && self.next.token.is_some_and(|it| grammar.is_contextual_token(it)) {
                    return Err(Stop::Unspecified);
                }
                // What follows the rule is certain only if the parser gets here, which a guard or a count may prevent.
                if !grammar.guards.is_empty() || self.program.has_computed_count() {
                    let ways =
                        alive.iter().flat_map(|(_, ways)| ways).filter(|way| !way.after.has_left_rule_of(&place));
                    miss.expected = expected & ways.map(|way| way.token).collect();
                }
                self.misses.extend((there > here).then_some(miss));
                let can_end = |(_, ways): &&(_, Vec<Way<'_>>)| ways.iter().any(|way| way.token == END);
                let is_empty = |(branch, _): &&(&Branch<'_>, _)| self.program.may_be_empty(branch);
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
            // It need not look further for one branch, which a guard or a count may then read in another way.
            let may_differ =
                |way: &Way<'_>| way.after.has_met_guard || (way.after.has_counted && self.program.has_computed_count());
            may_have_stopped |=
                matches!(&alive[..], [(_, ways)] if ways.iter().any(|it| lexeme.fits(it) && may_differ(it)));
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

fn add_new<T: PartialEq>(known: &mut Vec<T>, items: Vec<T>) {
    for item in items {
        if !known.contains(&item) {
            known.push(item);
        }
    }
}

/// The ways on from those `ways` that take `lexeme`.
fn past<'a>(ways: Vec<Way<'a>>, lexeme: &Lexeme) -> Vec<Way<'a>> {
    ways.into_iter().filter(|way| lexeme.fits(way)).flat_map(|way| way.after.ways()).collect()
}
