//! A grammar in which every construct is a choice between rows of symbols.
//!
//! | written | becomes |
//! | --- | --- |
//! | `x?` | `x \| ()` |
//! | `x*` | `more`, where `more = x more \| ()` |
//! | `x+ % s` | `x more`, where `more = s x more \| ()` |
//! | `e = #[left(1)] e "+" e \| N` | `e = N more`, where `more = "+" e more \| ()`, and that `e` starts at level 2 |

use super::grammar::{Alternative, Count, Fixity, Grammar, Guard, Item, Operator, Repeat, Site};
use super::sets::Sets;
use super::value::{Build, Shape};

pub struct Program<'a> {
    pub grammar: &'a Grammar,
    /// The first ones are the rules, in their order. In each, the guarded branches come first.
    pub choices: Vec<Vec<Branch<'a>>>,
    pub sets: Sets,
}

#[derive(Default)]
pub struct Branch<'a> {
    /// Where a guard for this branch would be written.
    pub site: Option<Site>,
    pub guard: Option<&'a Guard>,
    /// Set for infix and postfix operators.
    pub operator: Option<Operator>,
    pub symbols: Vec<Symbol>,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Token(usize),
    Choice(usize),
    Call(usize),
    /// A call that takes only the operators from the `lowest` level up.
    Operand {
        rule: usize,
        lowest: usize,
    },
    Return,
    /// Follows the right operand of a `nonassoc` operator of this level.
    EndNonassoc(usize),
    Build(Build),
}

impl<'a> Program<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let choices = grammar.rules.iter().map(|_| Vec::new()).collect();
        let mut lowering = Lowering { grammar, choices, rule: 0 };
        for rule in 0..grammar.rules.len() {
            lowering.rule = rule;
            lowering.choices[rule] = vec![Branch { symbols: lowering.body(), ..Branch::default() }];
        }
        let mut choices = lowering.choices;
        choices.iter_mut().for_each(|branches| branches.sort_by_key(|branch| branch.guard.is_none()));
        Self { grammar, sets: Sets::of(&choices), choices }
    }
}

impl Branch<'_> {
    pub fn is_nonassoc(&self) -> bool {
        self.operator.is_some_and(|operator| operator.fixity == Fixity::Nonassoc)
    }
}

impl Symbol {
    /// The choice with which it starts.
    pub fn choice(self) -> Option<usize> {
        match self {
            Self::Choice(choice) | Self::Call(choice) | Self::Operand { rule: choice, .. } => Some(choice),
            _ => None,
        }
    }
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    choices: Vec<Vec<Branch<'a>>>,
    rule: usize,
}

impl<'a> Lowering<'a> {
    fn body(&mut self) -> Vec<Symbol> {
        let alternatives = &self.grammar.rules[self.rule].alternatives;
        let branches = alternatives.iter().map(|alternative| self.alternative(alternative));
        let (operators, operands): (Vec<_>, _) = branches.partition(|branch| branch.operator.is_some());
        let mut symbols = vec![self.choice(operands)];
        if !operators.is_empty() {
            symbols.push(self.any_number_of(operators));
        }
        symbols
    }

    fn alternative(&mut self, alternative @ Alternative { site, operator, items }: &Alternative) -> Branch<'a> {
        let mut symbols = Vec::new();
        for item in items {
            let inner = self.item(item);
            symbols.extend(if self.grammar.binds(item) { inner } else { shaped(inner, Shape::Dropped) });
        }
        if let Some(Operator { fixity, level }) = *operator {
            let operand = |lowest| Symbol::Operand { rule: self.rule, lowest };
            match fixity {
                Fixity::Left | Fixity::Prefix => symbols.push(operand(level + 1)),
                Fixity::Right => symbols.push(operand(level)),
                Fixity::Nonassoc => symbols.extend([operand(level + 1), Symbol::EndNonassoc(level)]),
                Fixity::Postfix => {}
            }
        }
        let operator = operator.filter(|operator| operator.fixity.has_left_operand());
        let shape = if self.grammar.passes_value_on(alternative) { Shape::Only } else { Shape::Node(*site) };
        symbols.insert(0, Symbol::Build(if operator.is_some() { Build::OpenAroundLast } else { Build::Open }));
        symbols.push(Symbol::Build(Build::Close(shape)));
        Branch { operator, ..self.branch(*site, symbols) }
    }

    fn item(&mut self, item: &Item) -> Vec<Symbol> {
        match item {
            Item::Token(token) => vec![Symbol::Token(*token)],
            Item::Rule(rule) if self.grammar.rules[*rule].is_typed => vec![Symbol::Call(*rule)],
            Item::Rule(rule) => shaped(vec![Symbol::Call(*rule)], Shape::Text),
            Item::Group(alternatives) => {
                let branches = alternatives.iter().map(|alternative| self.alternative(alternative)).collect();
                vec![self.choice(branches)]
            }
            Item::Repeat(repeat) => shaped(self.repeat(repeat), Shape::List),
        }
    }

    fn repeat(&mut self, repeat: &Repeat) -> Vec<Symbol> {
        let body = self.item(&repeat.body);
        let round = self.branch(repeat.site, body.clone());
        match (&repeat.separator, repeat.count) {
            (Some(separator), _) => self.list(repeat, body, separator),
            (None, Count::Optional) => vec![self.choice(vec![round, Branch::default()])],
            (None, Count::Any) => vec![self.any_number_of(vec![round])],
            (None, Count::AtLeastOne) => [body, vec![self.any_number_of(vec![round])]].concat(),
        }
    }

    fn list(&mut self, repeat: &Repeat, body: Vec<Symbol>, separator: &Item) -> Vec<Symbol> {
        let separator = shaped(self.item(separator), Shape::Dropped);
        let more = self.choices.len();
        let items = [body, vec![self.choice(Vec::new())]].concat();
        // Only `prefer` guards an item. The other guards decide at the separator alone.
        let guard = self.grammar.guards.get(&repeat.site).filter(|guard| guard.is_prefer());
        let mut optional_items = || {
            vec![self.choice(vec![Branch { guard, symbols: items.clone(), ..Branch::default() }, Branch::default()])]
        };
        let after_separator = if repeat.may_trail { optional_items() } else { items.clone() };
        let list = if repeat.count == Count::Any { optional_items() } else { items };
        self.choices[more] = vec![self.branch(repeat.site, [separator, after_separator].concat()), Branch::default()];
        list
    }

    fn any_number_of(&mut self, mut rounds: Vec<Branch<'a>>) -> Symbol {
        let more = Symbol::Choice(self.choices.len());
        rounds.iter_mut().for_each(|round| round.symbols.push(more));
        rounds.push(Branch::default());
        self.choice(rounds)
    }

    fn branch(&self, site: Site, symbols: Vec<Symbol>) -> Branch<'a> {
        Branch { site: Some(site), guard: self.grammar.guards.get(&site), operator: None, symbols }
    }

    fn choice(&mut self, branches: Vec<Branch<'a>>) -> Symbol {
        self.choices.push(branches);
        Symbol::Choice(self.choices.len() - 1)
    }
}

fn shaped(symbols: Vec<Symbol>, shape: Shape) -> Vec<Symbol> {
    [vec![Symbol::Build(Build::Open)], symbols, vec![Symbol::Build(Build::Close(shape))]].concat()
}
