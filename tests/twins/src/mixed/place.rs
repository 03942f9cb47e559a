//! Where a parser stands in its grammar, and all the ways from there to a next token.

use std::ops::Range;

use super::END;
use super::program::{Branch, Program, Symbol};
use super::value::Build;

#[derive(Clone)]
pub struct Place<'a> {
    program: &'a Program<'a>,
    /// What is still to match, with the next symbol last.
    symbols: Vec<Symbol>,
    /// The open rules, with the innermost last.
    calls: Vec<Call>,
    /// The fewest rules that were open since the last [`at_choice`](Self::at_choice).
    fewest_calls: usize,
}

#[derive(Clone)]
struct Call {
    rule: usize,
    is_operand: bool,
    has_token: bool,
    /// The levels of the operators that may come next.
    levels: Range<usize>,
    /// The level of the `nonassoc` operator whose right operand has just ended.
    after_nonassoc: Option<usize>,
}

pub enum Next {
    Token(usize),
    Choice(usize),
    Build(Build),
    End,
}

/// A token that can come next, if every guard on the way to it holds.
#[derive(Clone)]
pub struct Way<'a> {
    pub token: usize,
    /// Whether a skip may stand before the token.
    pub allows_skip: bool,
    /// The place after the token.
    pub after: Place<'a>,
}

impl<'a> Place<'a> {
    pub fn start(program: &'a Program<'a>) -> Self {
        Self { program, symbols: vec![Symbol::Call(0)], calls: Vec::new(), fewest_calls: 0 }
    }

    /// Enters and leaves rules until there is something else to do.
    pub fn advance(&mut self) -> Next {
        while let Some(symbol) = self.symbols.pop() {
            match symbol {
                Symbol::Token(token) => return Next::Token(token),
                Symbol::Choice(choice) => return Next::Choice(choice),
                Symbol::Build(build) => return Next::Build(build),
                Symbol::Call(rule) => self.call(rule, None),
                Symbol::Operand { rule, lowest } => self.call(rule, Some(lowest)),
                Symbol::EndNonassoc(level) => self.calls.last_mut().unwrap().after_nonassoc = Some(level),
                Symbol::Return => {
                    let Call { is_operand, levels, .. } = self.calls.pop().unwrap();
                    self.fewest_calls = self.fewest_calls.min(self.calls.len());
                    // An operator that was the operand's to take gets no second chance further out.
                    if is_operand {
                        let outer = &mut self.calls.last_mut().unwrap().levels;
                        outer.end = outer.end.min(levels.start);
                    }
                }
            }
        }
        Next::End
    }

    fn call(&mut self, rule: usize, lowest: Option<usize>) {
        let levels = lowest.unwrap_or(0)..usize::MAX;
        self.calls.push(Call { rule, is_operand: lowest.is_some(), has_token: false, levels, after_nonassoc: None });
        self.symbols.extend([Symbol::Return, Symbol::Choice(rule)]);
    }

    pub fn take_token(&mut self) {
        for call in &mut self.calls {
            call.has_token = true;
            call.levels.end = usize::MAX;
            call.after_nonassoc = None;
        }
    }

    pub fn entering(&self, branch: &Branch<'_>) -> Self {
        let mut place = self.clone();
        place.symbols.extend(branch.symbols.iter().rev());
        place
    }

    /// The place from which a choice looks ahead. Guards pick among all operators, and levels count only after that.
    pub fn at_choice(&self, choice: usize) -> Self {
        let mut place = Self { fewest_calls: self.calls.len(), ..self.clone() };
        if self.program.choices[choice].iter().any(|branch| branch.operator.is_some()) {
            place.calls.last_mut().unwrap().levels = 0..usize::MAX;
        }
        place
    }

    /// Whether the innermost rule of `earlier` has ended on the way from its choice to here.
    pub fn has_left_rule_of(&self, earlier: &Self) -> bool {
        self.fewest_calls < earlier.calls.len()
    }

    /// The branches of `choice`, without the operators whose level cannot come here.
    pub fn open_branches(&self, choice: usize) -> Vec<&'a Branch<'a>> {
        self.program.choices[choice].iter().filter(|branch| self.is_open(branch)).collect()
    }

    pub fn is_open(&self, branch: &Branch<'_>) -> bool {
        branch.operator.is_none_or(|operator| self.calls.last().unwrap().levels.contains(&operator.level))
    }

    /// Whether `branch` would be the second `<` of `a < b < c`. That is an error even where a prefix could end.
    pub fn would_chain(&self, branch: &Branch<'_>) -> bool {
        branch.operator.is_some_and(|operator| Some(operator.level) == self.calls.last().unwrap().after_nonassoc)
    }

    /// Whether a skip may stand before a token that is taken here. The innermost rule with a token on both sides says.
    pub fn allows_skip(&self) -> bool {
        self.calls.iter().rfind(|call| call.has_token).is_none_or(|call| !self.program.grammar.rules[call.rule].no_skip)
    }

    pub fn ways(mut self) -> Vec<Way<'a>> {
        loop {
            match self.advance() {
                Next::Build(_) => {}
                Next::Choice(choice) => return self.ways_through(&self.open_branches(choice)),
                Next::End => return vec![Way { token: END, allows_skip: true, after: self }],
                Next::Token(token) => {
                    let allows_skip = self.allows_skip();
                    self.take_token();
                    return vec![Way { token, allows_skip, after: self }];
                }
            }
        }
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
        self.symbols.iter().filter(|symbol| matches!(symbol, Symbol::Token(_)) || symbol.choice().is_some()).count()
    }
}
