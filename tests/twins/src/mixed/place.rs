//! Where a parser stands in its grammar, and all the ways from there to a next token.

use std::ops::Range;

use super::grammar::{FIRST_ARGUMENT, Number};
use super::program::{Branch, Program, Step, Symbol};
use super::value::Build;
use super::{BYTES, END};

#[derive(Clone)]
pub struct Place<'a> {
    pub program: &'a Program<'a>,
    /// What is still to match, with the next symbol last.
    symbols: Vec<Symbol>,
    /// The open rules, with the innermost last.
    calls: Vec<Call>,
    /// The fewest rules that were open since the last [`as_origin`](Self::as_origin).
    fewest_calls: usize,
    /// The skips that may stand before the first token.
    list_before: Option<usize>,
    /// The open repetitions that have a count, with the innermost last.
    counters: Vec<Counter>,
    /// Whether a count has had a say since the last [`as_origin`](Self::as_origin).
    pub has_counted: bool,
    /// Likewise for a guard.
    pub has_met_guard: bool,
}

#[derive(Clone)]
struct Counter {
    done: usize,
    least: usize,
    most: usize,
    /// Until the parser gets to a count that is no literal, it reckons with any.
    is_known: bool,
}

#[derive(Clone)]
struct Call {
    rule: usize,
    argument: usize,
    /// The list of skips in force.
    list: usize,
    is_operand: bool,
    has_token: bool,
    /// The levels of the operators that may come next.
    levels: Range<usize>,
    /// Where those start, other than at a choice that looks at all operators.
    lowest: usize,
    /// The level of the `nonassoc` operator whose right operand has just ended.
    after_nonassoc: Option<usize>,
}

pub enum Next {
    Token(usize),
    Choice(usize),
    /// A count that is no literal.
    Count,
    Bytes(usize),
    Embed,
    Build(Build),
    End,
}

/// A token that can come next, if every guard on the way to it holds.
#[derive(Clone)]
pub struct Way<'a> {
    pub token: usize,
    /// The length of a `take!`. An `embed!` has none.
    pub length: Option<usize>,
    /// The list of skips that may stand before the token, if any may.
    pub list: Option<usize>,
    /// The place after the token.
    pub after: Place<'a>,
}

impl<'a> Place<'a> {
    pub fn start(program: &'a Program<'a>) -> Self {
        let symbols = vec![Symbol::Call(0, Number::Literal(FIRST_ARGUMENT))];
        let list_before = Some(program.entry_list());
        Self {
            program,
            symbols,
            list_before,
            calls: Vec::new(),
            fewest_calls: 0,
            counters: Vec::new(),
            has_counted: false,
            has_met_guard: false,
        }
    }

    /// The start of a peek over `symbols`, which knows only the rule in which it is written.
    pub fn peeking(&self, symbols: &[Symbol]) -> Self {
        let call = Call { has_token: false, ..self.calls.last().unwrap().clone() };
        Self {
            symbols: symbols.iter().rev().copied().collect(),
            calls: vec![call],
            list_before: self.list_of_gap(),
            ..Self::start(self.program)
        }
    }

    /// Enters and leaves rules until there is something else to do.
    pub fn advance(&mut self) -> Next {
        while let Some(symbol) = self.symbols.pop() {
            match symbol {
                Symbol::Token(token) => return Next::Token(token),
                Symbol::Choice(choice) => return Next::Choice(choice),
                Symbol::Build(build) => return Next::Build(build),
                Symbol::Bytes(length) => return Next::Bytes(length.value(self.argument())),
                Symbol::Embed => return Next::Embed,
                Symbol::Call(rule, argument) => self.call(rule, argument, None),
                Symbol::Operand { rule, lowest } => self.call(rule, Number::Parameter, Some(lowest)),
                Symbol::StartCount(least, most) => {
                    let is_known = least.is_literal() && most.is_none_or(Number::is_literal);
                    let most = most.map_or(usize::MAX, |most| most.value(self.argument()));
                    self.counters.push(Counter { done: 0, least: least.value(self.argument()), most, is_known });
                    self.has_counted = true;
                    if !is_known {
                        return Next::Count;
                    }
                }
                Symbol::EndRound => {
                    let counter = self.counters.last_mut().unwrap();
                    (counter.done, self.has_counted) = (counter.done + 1, true);
                    // A second round without a token has shown all that further ones could start with.
                    counter.is_known |= counter.done > 1;
                }
                Symbol::SeparatorAhead(_) => {}
                Symbol::EndCount => _ = self.counters.pop(),
                Symbol::EndNonassoc(level) => self.calls.last_mut().unwrap().after_nonassoc = Some(level),
                Symbol::Return => {
                    let Call { is_operand, levels, .. } = self.calls.pop().unwrap();
                    self.fewest_calls = self.fewest_calls.min(self.calls.len());
                    // An operator that was the operand's to take gets no second chance further out.
                    if is_operand {
                        let outer = &mut self.calls.last_mut().unwrap().levels;
                        outer.end = outer.end.min(levels.start).min(levels.end);
                    }
                }
            }
        }
        Next::End
    }

    fn call(&mut self, rule: usize, argument: Number, lowest: Option<usize>) {
        let levels = lowest.unwrap_or(0)..usize::MAX;
        let list = self.program.list_of(rule).unwrap_or(self.list_in_force());
        let argument = argument.value(self.argument());
        self.calls.push(Call {
            rule,
            argument,
            list,
            is_operand: lowest.is_some(),
            has_token: false,
            levels,
            lowest: lowest.unwrap_or(0),
            after_nonassoc: None,
        });
        self.symbols.extend([Symbol::Return, Symbol::Choice(rule)]);
    }

    /// That of the innermost rule.
    pub fn argument(&self) -> usize {
        self.calls.last().map_or(FIRST_ARGUMENT, |call| call.argument)
    }

    /// The list of skips of the innermost rule, which the rules that it calls inherit.
    pub fn list_in_force(&self) -> usize {
        self.calls.last().map_or(0, |call| call.list)
    }

    pub fn learn_count(&mut self) {
        self.counters.last_mut().unwrap().is_known = true;
    }

    pub fn count_allows(&self, branch: &Branch<'_>) -> bool {
        match (branch.step, self.counters.last()) {
            (Some(Step::Round), Some(counter)) if counter.is_known => counter.done < counter.most,
            (Some(Step::Stop), Some(counter)) if counter.is_known => counter.done >= counter.least,
            _ => true,
        }
    }

    pub fn take_token(&mut self) {
        self.counters.iter_mut().for_each(|counter| counter.is_known = true);
        for call in &mut self.calls {
            call.has_token = true;
            call.levels.end = usize::MAX;
            call.after_nonassoc = None;
        }
    }

    pub fn entering(&self, branch: &Branch<'_>) -> Self {
        let mut place = self.clone();
        place.symbols.extend(branch.symbols.iter().rev());
        if let Some((operator, call)) = branch.operator.zip(place.calls.last_mut())
            && operator.level >= call.lowest
        {
            call.levels.start = call.lowest;
        }
        place.has_met_guard |= branch.guard.is_some();
        place
    }

    /// The same place, from which to measure how far its ways lead.
    pub fn as_origin(&self) -> Self {
        Self { fewest_calls: self.calls.len(), has_counted: false, has_met_guard: false, ..self.clone() }
    }

    /// The place from which a choice looks ahead. Guards pick among all operators, and levels count only after that.
    pub fn at_choice(&self, choice: usize) -> Self {
        let mut place = self.as_origin();
        if self.program.choices[choice].iter().any(|branch| branch.operator.is_some()) {
            place.calls.last_mut().unwrap().levels = 0..usize::MAX;
        }
        place
    }

    /// Whether the innermost rule of `earlier` has ended on the way from its choice to here.
    pub fn has_left_rule_of(&self, earlier: &Self) -> bool {
        self.fewest_calls < earlier.calls.len()
    }

    /// The branches of `choice`, without those that a count or the level of an operator rules out.
    pub fn open_branches(&self, choice: usize) -> Vec<&'a Branch<'a>> {
        self.program.choices[choice].iter().filter(|branch| self.is_open(branch) && self.count_allows(branch)).collect()
    }

    pub fn is_open(&self, branch: &Branch<'_>) -> bool {
        branch.operator.is_none_or(|operator| self.calls.last().unwrap().levels.contains(&operator.level))
    }

    /// Whether `branch` would be the second `<` of `a < b < c`. That is an error even where a prefix could end.
    pub fn would_chain(&self, branch: &Branch<'_>) -> bool {
        branch.operator.is_some_and(|operator| Some(operator.level) == self.calls.last().unwrap().after_nonassoc)
    }

    /// The skips that may stand before a token that is taken here. The innermost rule with a token on both sides says.
    pub fn list_of_gap(&self) -> Option<usize> {
        match self.calls.iter().rfind(|call| call.has_token) {
            Some(call) => (!self.program.grammar.rules[call.rule].no_skip).then_some(call.list),
            None => self.list_before,
        }
    }

    /// The skips that may stand between two items of the innermost rule.
    pub fn list_of_rule(&self) -> Option<usize> {
        self.calls.last().filter(|call| !self.program.grammar.rules[call.rule].no_skip).map(|call| call.list)
    }

    /// Whether a peek is inside a rule that can reach itself. The first open rule is the one that has the peek.
    pub fn is_in_recursive_rule(&self) -> bool {
        self.calls.iter().skip(1).any(|call| super::validity::is_recursive(self.program, call.rule))
    }

    pub fn is_in_count(&self) -> bool {
        !self.counters.is_empty()
    }

    pub fn ways(mut self) -> Vec<Way<'a>> {
        let (token, length, list) = loop {
            match self.advance() {
                Next::Build(_) | Next::Count => {}
                Next::Choice(choice) => return self.ways_through(&self.open_branches(choice)),
                Next::End => break (END, None, Some(self.program.entry_list())),
                Next::Bytes(length) => break (BYTES, Some(length), None),
                Next::Embed => break (BYTES, None, self.list_of_gap()),
                Next::Token(token) => break (token, None, self.list_of_gap()),
            }
        };
        self.take_token();
        vec![Way { token, length, list, after: self }]
    }

    pub fn ways_through(&self, branches: &[&Branch<'_>]) -> Vec<Way<'a>> {
        branches
            .iter()
            .filter(|branch| !self.would_chain(branch))
            .flat_map(|branch| self.entering(branch).ways())
            .collect()
    }

    /// The number of symbols that are still to match.
    pub fn remaining(&self) -> usize {
        self.symbols.iter().filter(|symbol| symbol.token().is_some() || symbol.choice().is_some()).count()
    }
}
