//! A grammar in which every construct is a choice between rows of symbols.
//!
//! | written | becomes |
//! | --- | --- |
//! | `x?` | `x \| ()` |
//! | `x*` | `more`, where `more = x more \| ()` |
//! | `x+ % s` | `x more`, where `more = s x more \| ()` |
//! | `x*[2..=3]` | as `x+`, where a counter opens and closes the branches of `more` |
//! | `e = #[left(1)] e "+" e \| N` | `e = N more`, where `more = "+" e more \| ()`, and that `e` starts at level 2 |

use std::cell::OnceCell;

use super::grammar::{Alternative, Count, Fixity, Grammar, Guard, Item, Number, Operator, Repeat, Site};
use super::sets::Sets;
use super::value::{Build, Shape};
use super::{BYTES, END, TokenSet};
use crate::bnf::{self, Bnf, Nonterminal};
use crate::grammar::Terminal;

pub struct Program<'a> {
    pub grammar: &'a Grammar,
    /// The first ones are the rules, in their order. In each, the guarded branches come first.
    pub choices: Vec<Vec<Branch<'a>>>,
    pub sets: Sets,
    /// The distinct lists of skips, the default one first.
    pub skip_lists: Vec<TokenSet>,
    inner: Option<Box<Program<'a>>>,
    bnf: OnceCell<Bnf>,
}

#[derive(Default)]
pub struct Branch<'a> {
    /// Where a guard for this branch would be written.
    pub site: Option<Site>,
    pub guard: Option<&'a Guard>,
    /// Set for infix and postfix operators.
    pub operator: Option<Operator>,
    /// Set in a repetition with a count, which may rule the branch out.
    pub step: Option<Step>,
    /// Whether that count alone makes the choice.
    pub is_exact: bool,
    /// Whether it is an item of a list with `%%`, which starts only if a token says so.
    pub needs_token: bool,
    pub symbols: Vec<Symbol>,
    /// Those that its guard peeks over, unless that is a row of tokens.
    pub peeked: Vec<Symbol>,
    /// Likewise for its `unless`.
    pub ruled_out: Vec<Symbol>,
}

#[derive(Clone, Copy)]
pub enum Step {
    Round,
    Stop,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Token(usize),
    Choice(usize),
    Bytes(Number),
    Embed,
    Call(usize, Number),
    /// A call that takes only the operators from the `lowest` level up.
    Operand {
        rule: usize,
        lowest: usize,
    },
    Return,
    /// With the least and the most rounds.
    StartCount(Number, Option<Number>),
    /// Matches nothing. It tells the sets that a count demands a second round, whose separator is this choice.
    SeparatorAhead(usize),
    EndRound,
    EndCount,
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
        let mut skip_lists = vec![grammar.skips.unwrap_or(grammar.all_skips())];
        for list in grammar.rules.iter().filter_map(|rule| rule.skips) {
            skip_lists.extend((!skip_lists.contains(&list)).then_some(list));
        }
        let inner = grammar.inner.as_ref().map(|inner| Box::new(Self::new(inner)));
        Self { grammar, sets: Sets::of(&choices), choices, skip_lists, inner, bnf: OnceCell::new() }
    }

    /// What an `embed!` runs.
    pub fn inner(&self) -> &Self {
        self.inner.as_ref().unwrap()
    }

    /// The list of skips that `rule` has, if it does not inherit one.
    pub fn list_of(&self, rule: usize) -> Option<usize> {
        self.skip_lists.iter().position(|&list| Some(list) == self.grammar.rules[rule].skips)
    }

    /// The list of skips at both ends of the input.
    pub fn entry_list(&self) -> usize {
        self.list_of(0).unwrap_or(0)
    }

    /// Whether the parser may take `branch` without taking a token.
    pub fn may_be_empty(&self, branch: &Branch<'_>) -> bool {
        !branch.needs_token && self.sets.is_nullable(&branch.symbols)
    }

    /// Whether its gaps differ in the skips that they allow.
    pub fn has_several_gaps(&self) -> bool {
        self.skip_lists.len() > 1 || self.grammar.rules.iter().any(|rule| rule.no_skip)
    }

    pub fn has_computed_count(&self) -> bool {
        let mut symbols = self.choices.iter().flatten().flat_map(|branch| &branch.symbols);
        symbols.any(|symbol| matches!(symbol, Symbol::StartCount(_, Some(most)) if !most.is_literal()))
    }

    pub fn has_literal_count(&self) -> bool {
        let mut symbols = self.choices.iter().flatten().flat_map(|branch| &branch.symbols);
        symbols.any(|symbol| matches!(symbol, Symbol::StartCount(least, _) if least.is_literal()))
    }

    pub fn has_computed_length(&self) -> bool {
        let mut symbols = self.choices.iter().flatten().flat_map(|branch| &branch.symbols);
        symbols.any(|symbol| matches!(symbol, Symbol::Bytes(length) if !length.is_literal()))
    }

    pub fn index_of(&self, choice: usize, branch: &Branch<'a>) -> usize {
        self.choices[choice].iter().position(|it| std::ptr::eq(it, branch)).unwrap()
    }

    /// A nonterminal for each choice, with a production for each branch. It knows no guards, counts or levels.
    pub fn bnf(&self) -> &Bnf {
        let rows = |branches: &Vec<Branch<'_>>| branches.iter().map(|branch| branch.symbols.clone()).collect();
        self.bnf.get_or_init(|| Bnf { entries: vec![0], ..self.bnf_of(&Vec::from_iter(self.choices.iter().map(rows))) })
    }

    /// With a nonterminal for each of these lists of `rows`, which start with those of the choices.
    pub fn bnf_of(&self, rows: &[Vec<Vec<Symbol>>]) -> Bnf {
        let symbol = |symbol: &Symbol| match *symbol {
            Symbol::SeparatorAhead(_) => None,
            // The loop that comes after an operand can take every operator that the operand could.
            Symbol::Operand { rule, .. } => self.choices[rule][0].symbols[0].choice().map(bnf::Symbol::Nonterminal),
            _ => symbol
                .token()
                .map(terminal)
                .map(bnf::Symbol::Terminal)
                .or(symbol.choice().map(bnf::Symbol::Nonterminal)),
        };
        let nonterminal = |rows: &Vec<Vec<Symbol>>| {
            let productions = rows.iter().map(|row| row.iter().filter_map(symbol).collect());
            Nonterminal { productions: productions.collect(), ..Nonterminal::default() }
        };
        Bnf { nonterminals: rows.iter().map(nonterminal).collect(), entries: Vec::new() }
    }
}

pub fn terminal(token: usize) -> Terminal {
    if token == END { Terminal::End } else { Terminal::Token(token) }
}

impl Branch<'_> {
    pub fn is_nonassoc(&self) -> bool {
        self.operator.is_some_and(|operator| operator.fixity == Fixity::Nonassoc)
    }
}

impl Symbol {
    pub fn token(self) -> Option<usize> {
        match self {
            Self::Token(token) => Some(token),
            Self::Bytes(_) | Self::Embed => Some(BYTES),
            _ => None,
        }
    }

    /// The choice with which it starts.
    pub fn choice(self) -> Option<usize> {
        match self {
            Self::Choice(choice)
            | Self::SeparatorAhead(choice)
            | Self::Call(choice, _)
            | Self::Operand { rule: choice, .. } => Some(choice),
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
        let mut parts = Vec::new();
        for item in items {
            let inner = self.item(item);
            parts.push(if self.grammar.binds(item) { inner } else { shaped(inner, Shape::Dropped) });
        }
        let peeked = parts[..self.grammar.guards.get(site).map_or(0, |guard| guard.peeked_items)].concat();
        let ruled_out = self.ruled_out(*site, &parts);
        let mut symbols = parts.concat();
        if let Some(Operator { fixity, level, is_spanned: [spans_left, spans_right] }) = *operator {
            if spans_left && fixity.has_left_operand() {
                symbols.splice(..0, [Build::OpenAroundLast, Build::Close(Shape::Spanned)].map(Symbol::Build));
            }
            if fixity.has_right_operand() {
                let lowest = if fixity == Fixity::Right { level } else { level + 1 };
                let operand = vec![Symbol::Operand { rule: self.rule, lowest }];
                symbols.extend(if spans_right { shaped(operand, Shape::Spanned) } else { operand });
            }
            symbols.extend((fixity == Fixity::Nonassoc).then_some(Symbol::EndNonassoc(level)));
        }
        let operator = operator.filter(|operator| operator.fixity.has_left_operand());
        let shape = if self.grammar.passes_value_on(alternative) { Shape::Only } else { Shape::Node(*site) };
        symbols.insert(0, Symbol::Build(if operator.is_some() { Build::OpenAroundLast } else { Build::Open }));
        symbols.push(Symbol::Build(Build::Close(shape)));
        Branch { operator, peeked, ruled_out, ..self.branch(*site, symbols) }
    }

    /// The symbols of an `unless` that is more than a row, on the alternative with these `parts`.
    fn ruled_out(&mut self, site: Site, parts: &[Vec<Symbol>]) -> Vec<Symbol> {
        let unless = self.grammar.guards.get(&site).and_then(|guard| guard.unless.as_ref());
        let Some(unless) = unless.filter(|unless| unless.items > 0) else { return Vec::new() };
        let branch = |token| Branch { symbols: vec![Symbol::Token(token)], ..Branch::default() };
        let row = unless.row.iter().map(|tokens| self.choice(tokens.iter().map(branch).collect()));
        parts[..unless.items].concat().into_iter().chain(row).collect()
    }

    fn item(&mut self, item: &Item) -> Vec<Symbol> {
        match item {
            Item::Token(token) => vec![Symbol::Token(*token)],
            Item::Take(length) => vec![Symbol::Bytes(*length)],
            Item::Rule(rule, argument) if self.grammar.rules[*rule].is_typed => vec![Symbol::Call(*rule, *argument)],
            Item::Rule(rule, argument) => shaped(vec![Symbol::Call(*rule, *argument)], Shape::Text),
            Item::Group(alternatives) => {
                let branches = alternatives.iter().map(|alternative| self.alternative(alternative)).collect();
                vec![self.choice(branches)]
            }
            Item::Repeat(repeat) => shaped(self.repeat(repeat), Shape::List),
            Item::Spanned(inner) => shaped(self.item(inner), Shape::Spanned),
            Item::Skipped => vec![Symbol::Build(Build::Gap)],
            Item::Embed => vec![Symbol::Embed],
        }
    }

    fn repeat(&mut self, repeat: &Repeat) -> Vec<Symbol> {
        let body = self.item(&repeat.body);
        if let Some((least, most)) = repeat.count.bounds() {
            let rounds = self.counted(repeat, [body, vec![Symbol::EndRound]].concat());
            return [vec![Symbol::StartCount(least, most)], rounds, vec![Symbol::EndCount]].concat();
        }
        let mut round = self.branch(repeat.site, body.clone());
        if round.guard.is_some_and(|guard| guard.peeked_items > 0) {
            round.peeked = body.clone();
        }
        match (&repeat.separator, repeat.count) {
            (Some(separator), _) => self.list(repeat, body, separator),
            (None, Count::Optional) => vec![self.choice(vec![round, Branch::default()])],
            (None, Count::Any) => vec![self.any_number_of(vec![round])],
            (None, _) => [body, vec![self.any_number_of(vec![round])]].concat(),
        }
    }

    fn list(&mut self, repeat: &Repeat, body: Vec<Symbol>, separator: &Item) -> Vec<Symbol> {
        let separator = shaped(self.item(separator), Shape::Dropped);
        let more = self.choices.len();
        let items = [body, vec![self.choice(Vec::new())]].concat();
        // Only `prefer` guards an item. The other guards decide at the separator alone.
        let guard = self.grammar.guards.get(&repeat.site).filter(|guard| guard.is_prefer());
        let needs_token = repeat.may_trail && guard.is_none();
        let mut optional_items = || {
            vec![self.choice(vec![
                Branch { guard, needs_token, symbols: items.clone(), ..Branch::default() },
                Branch::default(),
            ])]
        };
        let after_separator = if repeat.may_trail { optional_items() } else { items.clone() };
        let list = if repeat.count == Count::Any { optional_items() } else { items };
        self.choices[more] = vec![self.branch(repeat.site, [separator, after_separator].concat()), Branch::default()];
        list
    }

    fn counted(&mut self, repeat: &Repeat, body: Vec<Symbol>) -> Vec<Symbol> {
        let is_exact = matches!(repeat.count, Count::Exactly(_));
        let (grammar, site) = (self.grammar, Some(repeat.site).filter(|_| !is_exact && repeat.separator.is_none()));
        let stop = || Branch { step: Some(Step::Stop), ..Branch::default() };
        let round_or_stop = |symbols| {
            let guard = site.and_then(|site| grammar.guards.get(&site));
            let needs_token = repeat.may_trail && repeat.separator.is_some();
            vec![
                Branch { site, guard, step: Some(Step::Round), is_exact, needs_token, symbols, ..Branch::default() },
                stop(),
            ]
        };
        let separator = repeat.separator.as_ref().map_or_else(Vec::new, |it| shaped(self.item(it), Shape::Dropped));
        let mut first_round = body.clone();
        if !separator.is_empty() && matches!(repeat.count.bounds(), Some((Number::Literal(2..), _))) {
            first_round.push(Symbol::SeparatorAhead(self.choices.len()));
            self.choice(vec![Branch { symbols: separator.clone(), ..Branch::default() }]);
        }
        let more = self.choices.len();
        first_round.push(Symbol::Choice(more));
        let items = [body, vec![self.choice(Vec::new())]].concat();
        self.choices[more] = if repeat.may_trail && repeat.separator.is_some() {
            let symbols = [separator, vec![self.choice(round_or_stop(items.clone()))]].concat();
            vec![Branch { symbols, ..Branch::default() }, stop()]
        } else {
            round_or_stop([separator, items.clone()].concat())
        };
        if repeat.count.may_be_zero() { vec![self.choice(round_or_stop(items))] } else { first_round }
    }

    fn any_number_of(&mut self, mut rounds: Vec<Branch<'a>>) -> Symbol {
        let more = Symbol::Choice(self.choices.len());
        rounds.iter_mut().for_each(|round| round.symbols.push(more));
        rounds.push(Branch::default());
        self.choice(rounds)
    }

    fn branch(&self, site: Site, symbols: Vec<Symbol>) -> Branch<'a> {
        Branch { site: Some(site), guard: self.grammar.guards.get(&site), symbols, ..Branch::default() }
    }

    fn choice(&mut self, branches: Vec<Branch<'a>>) -> Symbol {
        self.choices.push(branches);
        Symbol::Choice(self.choices.len() - 1)
    }
}

fn shaped(symbols: Vec<Symbol>, shape: Shape) -> Vec<Symbol> {
    [vec![Symbol::Build(Build::Open)], symbols, vec![Symbol::Build(Build::Close(shape))]].concat()
}
