//! Lists every reading of a text, by trying every branch of every choice.
//!
//! Each method matches one part of the grammar in all the ways that it can, and calls `then` after each way.

use std::ops::Range;

use crate::grammar::{Alternative, Grammar, Guard, Item, Repeat, RuleId, SkipId, TokenId, is_cased};
use crate::value::value;

/// A very ambiguous grammar has too many readings to list.
const MOST_STEPS: usize = 5_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Whole,
    /// The entry rule may end anywhere.
    Prefix,
}

pub struct Found {
    pub readings: Vec<Reading>,
    /// Every token that the rules or a peek tried, also where no reading came of it.
    pub attempts: Vec<Attempt>,
}

pub struct Reading {
    pub events: Vec<Event>,
    /// Where its last token ends.
    pub end: usize,
}

impl Reading {
    pub fn value(&self, grammar: &Grammar, text: &str) -> String {
        value(grammar, text, &self.events).expect("a reading obeys the levels")
    }
}

#[derive(Clone)]
pub enum Event {
    /// It has the guard of each branch, as it turns out at this place.
    Choice {
        taken: usize,
        guards: Vec<Option<Verdict>>,
    },
    Token {
        token: TokenId,
        mention: usize,
        span: Range<usize>,
    },
    Bytes(Range<usize>),
    Open(Part),
    Close,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Preferred,
    Holds,
    Fails,
}

#[derive(Clone, Copy)]
pub enum Part {
    Rule(RuleId),
    Alternative(usize),
    Repeat,
    Separator,
}

pub struct Attempt {
    /// `None` is the end of input.
    pub token: Option<TokenId>,
    /// The skips in front of it.
    pub gap: Range<usize>,
    pub matches: bool,
}

/// `None` if there are too many ways to try. The grammar must have no left recursion.
pub fn search(grammar: &Grammar, entry: RuleId, text: &str, goal: Goal) -> Option<Found> {
    let all_skips = Vec::from_iter(0..grammar.skips.len());
    let default = grammar.skip_list.as_ref().unwrap_or(&all_skips);
    // The two ends of the input have the skips of the entry rule, even under `no_skip`.
    let outside = Scope { depth: 0, list: grammar.rules[entry].skip_list.as_ref().unwrap_or(default), no_skip: false };
    let found = Found { readings: Vec::new(), attempts: Vec::new() };
    let mut search = Search { grammar, text, events: Vec::new(), found, steps: 0 };
    let start = Place { end: 0, is_after_keyword: false, gap_owner: outside };
    search.call(entry, outside, start, &|search, place| search.finish(place, goal));
    (search.steps <= MOST_STEPS).then_some(search.found)
}

struct Search<'g> {
    grammar: &'g Grammar,
    text: &'g str,
    /// Those of the way that is being tried.
    events: Vec<Event>,
    found: Found,
    steps: usize,
}

/// One call of a rule.
#[derive(Clone, Copy)]
struct Scope<'g> {
    depth: usize,
    list: &'g [SkipId],
    no_skip: bool,
}

/// The place after a token.
#[derive(Clone, Copy)]
struct Place<'g> {
    end: usize,
    is_after_keyword: bool,
    /// The innermost call that has that token and is still open, and so has the next token too.
    gap_owner: Scope<'g>,
}

/// The rounds that a repetition has done.
#[derive(Clone, Copy, Default)]
struct Rounds {
    count: usize,
    /// Whether the last is an empty item of `x* %% s` that the least count does not need. No list ends in one.
    is_needless: bool,
}

type Then<'a, 'g> = &'a dyn Fn(&mut Search<'g>, Place<'g>);

impl<'g> Search<'g> {
    fn call(&mut self, id: RuleId, caller: Scope<'g>, place: Place<'g>, then: Then<'_, 'g>) {
        let rule = &self.grammar.rules[id];
        let list = rule.skip_list.as_deref().unwrap_or(caller.list);
        let scope = Scope { depth: caller.depth + 1, list, no_skip: rule.no_skip };
        let leave = |this: &mut Self, place: Place<'g>| {
            let gap_owner = if caller.depth < place.gap_owner.depth { caller } else { place.gap_owner };
            this.with(Event::Close, |this| then(this, Place { gap_owner, ..place }));
        };
        self.with(Event::Open(Part::Rule(id)), |this| this.operand(&rule.alternatives, scope, place, &leave));
    }

    /// Operands and operators are matched as a flat row, which [`value`] groups. Most rules are one operand.
    fn operand(&mut self, all: &'g [Alternative], scope: Scope<'g>, place: Place<'g>, then: Then<'_, 'g>) {
        let branches = Vec::from_iter((0..all.len()).filter(|&index| !all[index].has_left_operand()));
        let guards = Vec::from_iter(branches.iter().map(|&index| all[index].guard.as_ref()));
        self.choice(&guards, scope, place, |this, taken| this.alternative(all, branches[taken], scope, place, then));
    }

    fn operator(&mut self, all: &'g [Alternative], scope: Scope<'g>, place: Place<'g>, then: Then<'_, 'g>) {
        let branches = Vec::from_iter((0..all.len()).filter(|&index| all[index].has_left_operand()));
        let guards = Vec::from_iter(branches.iter().map(|&index| all[index].guard.as_ref()).chain([None]));
        self.choice(&guards, scope, place, |this, taken| match branches.get(taken) {
            Some(&index) => this.alternative(all, index, scope, place, then),
            None => then(this, place),
        });
    }

    fn alternative(
        &mut self,
        all: &'g [Alternative],
        index: usize,
        scope: Scope<'g>,
        place: Place<'g>,
        then: Then<'_, 'g>,
    ) {
        let go_on = |this: &mut Self, place| {
            this.with(Event::Close, |this| match all[index].has_right_operand() {
                true => this.operand(all, scope, place, then),
                false => this.operator(all, scope, place, then),
            });
        };
        self.with(Event::Open(Part::Alternative(index)), |this| this.row(&all[index].items, scope, place, &go_on));
    }

    fn row(&mut self, items: &'g [Item], scope: Scope<'g>, place: Place<'g>, then: Then<'_, 'g>) {
        match items {
            [] => then(self, place),
            [first, rest @ ..] => self.item(first, scope, place, &|this, place| this.row(rest, scope, place, then)),
        }
    }

    fn item(&mut self, item: &'g Item, scope: Scope<'g>, place: Place<'g>, then: Then<'_, 'g>) {
        self.steps += 1;
        match item {
            _ if self.steps > MOST_STEPS => {}
            &Item::Token { token, mention } => {
                if let Some((start, after)) = self.token(token, scope, place) {
                    self.with(Event::Token { token, mention, span: start..after.end }, |this| then(this, after));
                }
            }
            &Item::Call(rule) => self.call(rule, scope, place, then),
            Item::Group(alternatives) => self.operand(alternatives, scope, place, then),
            Item::Repeat(repeat) => {
                let close = |this: &mut Self, place| this.with(Event::Close, |this| then(this, place));
                self.with(Event::Open(Part::Repeat), |this| {
                    this.after_rounds(repeat, Rounds::default(), scope, place, &close)
                });
            }
            Item::Take(length) => {
                let after = Place { end: place.end + length, is_after_keyword: false, gap_owner: scope };
                if self.text.is_char_boundary(after.end) {
                    self.with(Event::Bytes(place.end..after.end), |this| then(this, after));
                }
            }
        }
    }

    fn after_rounds(
        &mut self,
        repeat: &'g Repeat,
        done: Rounds,
        scope: Scope<'g>,
        place: Place<'g>,
        then: Then<'_, 'g>,
    ) {
        let ((least, most), count) = (self.grammar.bounds(repeat.count), done.count);
        let may_trail = repeat.separator.as_ref().is_some_and(|separator| separator.may_trail);
        let round = |this: &mut Self, before: Place<'g>| {
            this.item(&repeat.item, scope, before, &|this, after| {
                let is_needless = may_trail && count >= least && after.end == before.end;
                this.after_rounds(repeat, Rounds { count: count + 1, is_needless }, scope, after, then);
            });
        };
        let (more, may_end) = ((count < most).then_some(&round as Then), count >= least && !done.is_needless);
        let Some(separator) = repeat.separator.as_ref().filter(|_| count > 0) else {
            return self.more_or_end(repeat, more, may_end, scope, place, then);
        };
        let after_separator = |this: &mut Self, place| {
            this.with(Event::Close, |this| {
                this.more_or_end(repeat, more, may_trail && count >= least, scope, place, then)
            });
        };
        let separate = |this: &mut Self, place| {
            this.with(Event::Open(Part::Separator), |this| this.item(&separator.item, scope, place, &after_separator));
        };
        self.more_or_end(repeat, (count < most || may_trail).then_some(&separate), may_end, scope, place, then);
    }

    fn more_or_end(
        &mut self,
        repeat: &'g Repeat,
        more: Option<Then<'_, 'g>>,
        may_end: bool,
        scope: Scope<'g>,
        place: Place<'g>,
        end: Then<'_, 'g>,
    ) {
        match (more, may_end) {
            (Some(more), true) => {
                self.choice(&[repeat.guard.as_ref(), None], scope, place, |this, taken| {
                    [more, end][taken](this, place)
                });
            }
            (Some(more), false) => more(self, place),
            (None, true) => end(self, place),
            (None, false) => {}
        }
    }

    fn choice(
        &mut self,
        guards: &[Option<&Guard>],
        scope: Scope<'g>,
        place: Place<'g>,
        take: impl Fn(&mut Self, usize),
    ) {
        if let [None] = guards {
            return take(self, 0);
        }
        let guards = Vec::from_iter(guards.iter().map(|guard| guard.map(|it| self.verdict(it, scope, place))));
        for taken in 0..guards.len() {
            self.with(Event::Choice { taken, guards: guards.clone() }, |this| take(this, taken));
        }
    }

    fn verdict(&mut self, guard: &Guard, scope: Scope<'g>, place: Place<'g>) -> Verdict {
        let mut matches = |tokens: &[TokenId]| {
            tokens.iter().try_fold(place, |place, &token| Some(self.token(token, scope, place)?.1)).is_some()
        };
        match guard {
            Guard::Prefer => Verdict::Preferred,
            Guard::When(true) => Verdict::Holds,
            Guard::Peek(tokens) if matches(tokens) => Verdict::Holds,
            Guard::Unless(tokens) if !matches(tokens) => Verdict::Holds,
            Guard::When(false) | Guard::Peek(_) | Guard::Unless(_) => Verdict::Fails,
        }
    }

    /// A token takes the longest text that it can. Gives its start, and the place after it.
    fn token(&mut self, id: TokenId, scope: Scope<'g>, place: Place<'g>) -> Option<(usize, Place<'g>)> {
        let (token, gap) = (&self.grammar.tokens[id], self.gap(place)?);
        let start = gap.end;
        let length = token.longest(&self.text.as_bytes()[start..]);
        self.found.attempts.push(Attempt { token: Some(id), gap, matches: length.is_some() });
        Some((start, Place { end: start + length?, is_after_keyword: token.is_keyword(), gap_owner: scope }))
    }

    /// Skips take all that they can. `None` if a skip may stand here, and a keyword runs into a word.
    fn gap(&self, place: Place<'g>) -> Option<Range<usize>> {
        let skips = if place.gap_owner.no_skip { &[] } else { place.gap_owner.list };
        let is_in_word = self.text[place.end..].starts_with(|it| it == '_' || is_cased(it));
        if place.is_after_keyword && !skips.is_empty() && is_in_word {
            return None;
        }
        let longest =
            |at| skips.iter().filter_map(|&id| self.grammar.skips[id].longest(&self.text.as_bytes()[at..])).max();
        let mut end = place.end;
        while let Some(length) = longest(end) {
            end += length;
        }
        Some(place.end..end)
    }

    fn finish(&mut self, place: Place<'g>, goal: Goal) {
        let Some(gap) = self.gap(place) else { return };
        let is_whole = gap.end == self.text.len();
        self.found.attempts.push(Attempt { token: None, gap, matches: is_whole });
        // Only `#[nonassoc]` can make a row of operands and operators break the levels.
        let obeys_levels = || !self.grammar.has_nonassoc() || value(self.grammar, self.text, &self.events).is_some();
        if (is_whole || goal == Goal::Prefix) && obeys_levels() {
            self.found.readings.push(Reading { events: self.events.clone(), end: place.end });
        }
    }

    fn with(&mut self, event: Event, go_on: impl FnOnce(&mut Self)) {
        self.events.push(event);
        go_on(self);
        self.events.pop();
    }
}
