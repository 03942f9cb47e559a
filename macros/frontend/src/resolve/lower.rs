//! Rules become trees of nodes. A generic rule is lowered once for each distinct use, and a rule that a peek
//! reaches is lowered once more, as a recognizer.

use std::rc::Rc;

use super::model::Source;
use super::names::{Meaning, Names, WrittenRuleId};
use super::scope::{Detail, Referent, Scope};
use super::values::{Demand, Values, last_block, passes_through};
use super::{
    Alternative, END, Grammar, Guard, Node, NodeId, NodeKind, Operand, Operator, Parameter, Part, Peek, Repeat, Role,
    Rule, RuleId, Taken, Type, Value, arguments, operators, peeks, skips,
};
use crate::limits;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::support::ids::{Id, IdSet, IdVec};
use crate::support::map::Map;
use crate::syntax::{self, Binding, Code, Count, Item, ItemKind, SyntaxId, TypeForm};

pub fn lower<'s>(
    syntax: &'s syntax::Grammar,
    names: Names<'s>,
    endless: &IdSet<WrittenRuleId>,
    diagnostics: &mut Diagnostics,
) -> Grammar<'s> {
    let mut lowerer = Lowerer {
        values: Values { grammar: syntax, names: &names },
        endless,
        diagnostics,
        jobs: IdVec::default(),
        instances: Map::default(),
        waiting_peeks: Some(Vec::new()),

        nodes: IdVec::default(),
        current: RuleId(0),
        depth: 0,
    };
    for (index, rule) in syntax.rules.iter().enumerate() {
        if rule.parameters.is_empty() && names.get(&rule.name.text) == Some(Meaning::Rule(WrittenRuleId::new(index))) {
            lowerer.instance(Scope { rule, arguments: Vec::new(), spellings: Vec::new() }, rule.name.span.into());
        }
    }
    let mut rules = IdVec::default();
    lowerer.lower_jobs(&mut rules);
    lowerer.admit_peeks();
    lowerer.lower_jobs(&mut rules);
    let nodes = lowerer.nodes;
    let (default_skips, indentation) = (skips::default(&syntax.header, &names), names.tokens.indentation());
    Grammar { syntax, tokens: names.tokens.all, rules, nodes, default_skips, indentation }
}

struct Lowerer<'a, 's> {
    values: Values<'a, 's>,
    endless: &'a IdSet<WrittenRuleId>,
    diagnostics: &'a mut Diagnostics,
    /// Every rule met so far, lowered or not.
    jobs: IdVec<RuleId, Job<'s>>,
    /// A peek that still waits has its index in `waiting_peeks` for an id.
    instances: Map<Instance, RuleId>,
    /// Peeks wait here until all of the parser's own rules have their ids.
    waiting_peeks: Option<Vec<Job<'s>>>,

    nodes: IdVec<NodeId, Node<'s>>,
    current: RuleId,
    depth: usize,
}

/// Uses of a rule or a peek that are equal in all of this are lowered once.
#[derive(PartialEq, Eq, Hash)]
struct Instance {
    /// The rule, or the items of the peek.
    written: SyntaxId,
    role: Role,
    name: String,
    details: Vec<Detail>,
}

#[derive(Clone)]
enum Job<'s> {
    Rule(Rc<Scope<'s>>, Role),
    Peek(&'s Item, Rc<Scope<'s>>),
}

impl<'s> Lowerer<'_, 's> {
    /// Lowers each job that has no rule yet, also those that turn up on the way.
    fn lower_jobs(&mut self, rules: &mut IdVec<RuleId, Rule<'s>>) {
        while rules.len() < self.jobs.len() {
            self.current = RuleId::new(rules.len());
            rules.push(match self.jobs[self.current].clone() {
                Job::Rule(scope, role) => self.rule(&scope, role),
                Job::Peek(items, scope) => self.peek_rule(items, &scope),
            });
        }
    }

    /// Gives the waiting peeks their ids, in place of their indices in the queue.
    fn admit_peeks(&mut self) {
        let first = self.jobs.len();
        for job in self.waiting_peeks.take().unwrap_or_default() {
            self.jobs.push(job);
        }
        for node in self.nodes.ids() {
            for peek in self.nodes[node].kind.peeks_mut() {
                peek.rule.0 += first as u32;
            }
        }
        for (_, peek) in self.instances.iter_mut().filter(|(instance, _)| instance.role == Role::Peek) {
            peek.0 += first as u32;
        }
    }

    /// The role of the rules that the current one calls.
    fn role(&self) -> Role {
        if self.waiting_peeks.is_some() { Role::Parser } else { Role::Recognizer }
    }

    fn instance(&mut self, scope: Scope<'s>, place: Place) -> Option<RuleId> {
        let key = Instance { written: scope.rule.id, role: self.role(), name: scope.name(), details: scope.details() };
        if let Some(&rule) = self.instances.get(&key) {
            return Some(rule);
        }
        let mut budget = limits::INSTANCE_SIZE;
        if key.name.len() > limits::INSTANCE_SIZE || scope.ty().is_some_and(|ty| !ty.fits(&mut budget)) {
            self.too_large(place, "the arguments of a generic rule grow too large here".to_owned());
            return None;
        }
        if self.jobs.len() >= limits::RULES {
            self.too_large(place, format!("this grammar has more than {} rules", limits::RULES));
            return None;
        }
        arguments::check_clashes(&scope, self.diagnostics);
        let rule = self.jobs.push(Job::Rule(Rc::new(scope), self.role()));
        self.instances.insert(key, rule);
        Some(rule)
    }

    fn too_large(&mut self, place: Place, headline: String) {
        let note = "a generic rule counts once for each use, with its arguments filled in";
        self.diagnostics.error_once(
            Diagnostic::new(place, headline)
                .note(note)
                .help("give large arguments rules of their own, or split the grammar"),
        );
    }

    fn rule(&mut self, scope: &Rc<Scope<'s>>, role: Role) -> Rule<'s> {
        let syntax = scope.rule;
        let start = self.nodes.len() as u32;
        let demand = match syntax.ty.as_ref().map(|ty| ty.form) {
            _ if role != Role::Parser => Demand::Nothing,
            None | Some(TypeForm::Unit | TypeForm::Broken) => Demand::Nothing,
            Some(TypeForm::Reference) => Demand::ValueOrSlice,
            Some(TypeForm::MutableReference | TypeForm::Other) => Demand::Value,
        };
        let (mut alternatives, mut operands, mut operators) = (Vec::new(), Vec::new(), Vec::new());
        for (written, level) in syntax.alternatives.iter().zip(operators::levels(syntax, self.diagnostics)) {
            if let Some(block) =
                last_block(written).filter(|block| block.ends_in_semicolon && demand != Demand::Nothing)
            {
                self.diagnostics.error(block_without_value(block, syntax));
            }
            let alternative = self.alternative(written, scope, demand, level);
            alternatives.push(alternative.node);
            match level.filter(|level| level.fixity.has_left_operand()) {
                Some(Operand { fixity, power }) => operators.push(Operator { alternative, fixity, power }),
                None => operands.push(alternative),
            }
        }
        let mut body = self.choice(operands, Source::Rule, scope, demand);
        if !operators.is_empty() {
            body = self.push(NodeKind::Operators { operands: body, operators }, own(demand), Source::Rule, scope);
        }
        let ty = scope.ty().filter(|_| role == Role::Parser).unwrap_or(Type::Unit);
        let nodes = start..self.nodes.len() as u32;
        let skips = skips::listed(&syntax.skips, self.values.names);
        let (name, arguments) = (scope.name(), scope.spellings.clone());
        let parameters = [scope.own_parameters(), scope.captured()].concat();
        Rule { name, role, syntax, parameters, arguments, ty, body, alternatives, skips, nodes }
    }

    fn peek_rule(&mut self, items: &'s Item, scope: &Rc<Scope<'s>>) -> Rule<'s> {
        let start = self.nodes.len() as u32;
        let body = self.item(items, scope, Demand::Nothing);
        Rule {
            name: format!("peek{}", scope.speller().item(items)),
            role: Role::Peek,
            syntax: scope.rule,
            parameters: scope.uses(items).1,
            arguments: scope.spellings.clone(),
            ty: Type::Unit,
            body,
            alternatives: Vec::new(),
            skips: None,
            nodes: start..self.nodes.len() as u32,
        }
    }

    fn choice(
        &mut self,
        alternatives: Vec<Alternative<'s>>,
        source: Source<'s>,
        scope: &Rc<Scope<'s>>,
        demand: Demand,
    ) -> NodeId {
        match alternatives.as_slice() {
            [Alternative { node, guard: None }] => *node,
            _ => self.push(NodeKind::Choice(alternatives), own(demand), source, scope),
        }
    }

    fn alternative(
        &mut self,
        written: &'s syntax::Alternative,
        scope: &Rc<Scope<'s>>,
        demand: Demand,
        level: Option<Operand>,
    ) -> Alternative<'s> {
        let demands = self.demands(written, scope, demand);
        let value = if demand == Demand::Nothing || demands.iter().any(|&demand| demand != Demand::Nothing) {
            own(demand)
        } else {
            self.text()
        };
        let last_item = written.items().pop();
        let mut parts = Vec::new();
        for (syntax::Element { binding, item }, demand) in written.elements.iter().zip(demands) {
            let binding = match binding {
                Binding::Pattern(pattern) if self.role() == Role::Parser => Some(pattern),
                _ => None,
            };
            let demand = if binding.is_some() { Demand::Value } else { demand };
            let node = self.item(item, scope, demand);
            if let Some(level) = level {
                if parts.is_empty() && level.fixity.has_left_operand() {
                    (self.nodes[node].kind, self.nodes[node].arguments) = (NodeKind::LeftOperand, Vec::new());
                } else if level.fixity.has_right_operand() && last_item.is_some_and(|last| std::ptr::eq(last, item)) {
                    let operand = NodeKind::Call(self.current, Some(level));
                    (self.nodes[node].kind, self.nodes[node].arguments) = (operand, Vec::new());
                }
            }
            parts.push(Part { node, binding });
        }
        let node = self.push(NodeKind::Sequence(parts), value, Source::Alternative(written), scope);
        Alternative { node, guard: self.guard(written.guard.as_ref(), scope) }
    }

    /// What the value of `alternative` asks of each of its elements.
    fn demands(&self, alternative: &'s syntax::Alternative, scope: &Scope<'s>, demand: Demand) -> Vec<Demand> {
        let elements = alternative.elements.as_slice();
        let of_element = |(index, element): (usize, &'s syntax::Element)| match last_block(alternative) {
            Some(_) if index + 1 == elements.len() => demand,
            None if passes_through(alternative) || self.values.contributes(element, scope) => demand,
            _ => Demand::Nothing,
        };
        elements.iter().enumerate().map(of_element).collect()
    }

    fn item(&mut self, item: &'s Item, scope: &Rc<Scope<'s>>, demand: Demand) -> NodeId {
        if self.nodes.len() > limits::ITEMS || self.depth > 3 * limits::NESTING {
            let headline = format!("this grammar has more than {} items, or nests them too deeply", limits::ITEMS);
            self.too_large(item.place, headline);
            return self.push(NodeKind::Broken, own(demand), Source::Item(item), scope);
        }
        self.depth += 1;
        let node = match &item.kind {
            ItemKind::Group(alternatives) => self.group(item, alternatives, scope, demand),
            ItemKind::Repeat(repeat) => self.repeat(item, repeat, scope, demand),
            ItemKind::Action(_) if self.role() != Role::Parser => {
                self.leaf(NodeKind::Sequence(Vec::new()), item, scope, demand)
            }
            ItemKind::Take(length) => self.leaf(NodeKind::Take(length, Taken::Bytes), item, scope, demand),
            ItemKind::Embed(parser) => self.leaf(NodeKind::Take(parser, Taken::Embedded), item, scope, demand),
            ItemKind::Spanned(inner) if demand == Demand::Nothing => self.item(inner, scope, demand),
            ItemKind::Spanned(inner) => {
                let node = self.item(inner, scope, Demand::Value);
                self.nodes[node].spans += 1;
                node
            }
            ItemKind::Skipped => {
                let value = if demand == Demand::Nothing { Value::Unused } else { Value::Skipped };
                self.push(NodeKind::Sequence(Vec::new()), value, Source::Item(item), scope)
            }
            ItemKind::End => self.leaf(NodeKind::Token(END), item, scope, demand),
            ItemKind::Action(code) => self.push(NodeKind::Action(code), own(demand), Source::Item(item), scope),
            ItemKind::Empty => self.leaf(NodeKind::Sequence(Vec::new()), item, scope, demand),
            ItemKind::Broken => self.leaf(NodeKind::Broken, item, scope, demand),
            ItemKind::Literal(_) | ItemKind::Pattern(_) | ItemKind::Name(..) => self.reference(item, scope, demand),
        };
        self.depth -= 1;
        node
    }

    fn group(
        &mut self,
        item: &'s Item,
        alternatives: &'s [syntax::Alternative],
        scope: &Rc<Scope<'s>>,
        mut demand: Demand,
    ) -> NodeId {
        // Only whole slices give the alternatives of `("a" | "b"+)` one type.
        if demand == Demand::Value && alternatives.len() > 1 && !self.values.has_value(item, scope) {
            demand = Demand::ValueOrSlice;
        }
        let alternatives = alternatives
            .iter()
            .map(|alternative| self.alternative(alternative, scope, demand, None))
            .collect::<Vec<_>>();
        self.choice(alternatives, Source::Item(item), scope, demand)
    }

    fn repeat(&mut self, item: &'s Item, repeat: &'s syntax::Repeat, scope: &Rc<Scope<'s>>, demand: Demand) -> NodeId {
        let is_slice = demand == Demand::ValueOrSlice && !self.values.has_value(item, scope);
        let body = self.item(&repeat.body, scope, if is_slice { Demand::Nothing } else { demand });
        let separator =
            repeat.separator.as_ref().map(|(item, trailing)| (self.item(item, scope, Demand::Nothing), *trailing));
        let kind = NodeKind::Repeat(Repeat {
            body,
            count: repeat.count,
            bounds: repeat.bounds.as_ref(),
            separator,
            guard: self.guard(repeat.guard.as_ref(), scope),
        });
        let node = self.push(kind, if is_slice { self.text() } else { own(demand) }, Source::Item(item), scope);
        if let Some(length) = repeat.bounds.as_ref().and_then(syntax::Bounds::array_length)
            && self.array_items(node) > limits::ARRAY_LENGTH
            && self.array_items(body) <= limits::ARRAY_LENGTH
        {
            self.diagnostics.error(array_too_large(item, length));
        }
        node
    }

    /// How many items the value of `node` holds in place, as far as its rule shows.
    fn array_items(&self, node: NodeId) -> usize {
        let Node { kind, value, .. } = &self.nodes[node];
        let rounds = match kind {
            _ if *value != Value::Own => return 1,
            NodeKind::Repeat(repeat) if repeat.count != Count::Optional => {
                let Some(length) = repeat.bounds.and_then(syntax::Bounds::array_length) else { return 1 };
                length
            }
            _ => 1,
        };
        let largest = kind.children().into_iter().map(|child| self.array_items(child)).max();
        rounds.saturating_mul(largest.unwrap_or(1))
    }

    fn reference(&mut self, item: &'s Item, scope: &Rc<Scope<'s>>, demand: Demand) -> NodeId {
        let mut passed = item.expressions();
        let kind = match scope.referent(item, self.values.names) {
            Some(Referent::Token(token)) => NodeKind::Token(token),
            Some(Referent::Rule(rule, arguments)) => {
                let written = &self.values.grammar.rules[rule.index()];
                let is_sound = written.parameters.len() == arguments.len() && !self.endless.contains(rule);
                if written.rust_parameters.is_empty() {
                    // Any brackets have an error, and may hold no Rust.
                    passed.clear();
                }
                let callee = is_sound.then(|| self.values.scope(written, arguments, scope)).and_then(|callee| {
                    passed.extend(pass_on(&callee.captured()));
                    self.instance(callee, item.place)
                });
                callee.map_or(NodeKind::Broken, |callee| NodeKind::Call(callee, None))
            }
            Some(Referent::Argument(argument))
                if demand != Demand::Nothing && argument.ty.is_none() && scope.is_in_type(item) =>
            {
                let node = self.item(argument.item, &argument.scope, Demand::Nothing);
                self.nodes[node].value = Value::Unit;
                return node;
            }
            Some(Referent::Argument(argument)) => return self.item(argument.item, &argument.scope, demand),
            None => NodeKind::Broken,
        };
        let is_call = matches!(kind, NodeKind::Call(..));
        let node = self.leaf(kind, item, scope, demand);
        self.nodes[node].arguments = if is_call { passed } else { Vec::new() };
        node
    }

    fn guard(&mut self, guard: Option<&'s syntax::Guard>, scope: &Rc<Scope<'s>>) -> Option<Guard<'s>> {
        let written = guard?;
        let (unless, when) = (written.unless.as_ref().map(|items| self.peek(items, scope)), written.when.as_ref());
        let mut guard = Guard { place: written.place, peek: Vec::new(), recognizer: None, unless, when };
        if let Some(items) = &written.peek {
            match peeks::row_of_tokens(items, scope, self.values.names) {
                Some(row) => guard.peek = row,
                None => guard.recognizer = Some(self.peek(items, scope)),
            }
        }
        Some(guard)
    }

    /// A rule and its recognizer share their peeks.
    fn peek(&mut self, items: &'s Item, scope: &Rc<Scope<'s>>) -> Peek<'s> {
        let key = Instance { written: items.id, role: Role::Peek, name: scope.name(), details: scope.details() };
        let job = Job::Peek(items, Rc::clone(scope));
        let rule = *self.instances.entry(key).or_insert_with(|| match &mut self.waiting_peeks {
            Some(waiting) => {
                waiting.push(job);
                RuleId::new(waiting.len() - 1)
            }
            None => self.jobs.push(job),
        });
        Peek { rule, arguments: pass_on(&scope.uses(items).1) }
    }

    fn leaf(&mut self, kind: NodeKind<'s>, item: &'s Item, scope: &Rc<Scope<'s>>, demand: Demand) -> NodeId {
        let value =
            if demand == Demand::Nothing || self.values.has_value(item, scope) { own(demand) } else { self.text() };
        self.push(kind, value, Source::Item(item), scope)
    }

    /// The value of something that has none, where one is demanded.
    fn text(&self) -> Value {
        if self.values.has_text() { Value::Text } else { Value::Unit }
    }

    fn push(&mut self, kind: NodeKind<'s>, value: Value, source: Source<'s>, scope: &Rc<Scope<'s>>) -> NodeId {
        let place = match source {
            Source::Item(item) => item.place,
            Source::Alternative(alternative) => alternative.place,
            Source::Rule => scope.rule.name.span.into(),
        };
        let children = kind.children();
        let node = self.nodes.push(Node {
            kind,
            arguments: Vec::new(),
            value,
            spans: 0,
            rule: self.current,
            parent: None,
            place,
            spacing: scope.rule.spacing,
            source,
            scope: Rc::clone(scope),
        });
        children.into_iter().for_each(|child| self.nodes[child].parent = Some(node));
        node
    }
}

fn pass_on<'s>(parameters: &[Parameter<'s>]) -> Vec<&'s Code> {
    parameters.iter().map(|parameter| parameter.passed_on).collect()
}

fn array_too_large(item: &Item, length: usize) -> Diagnostic {
    Diagnostic::new(item.place, format!("this count gives an array of more than {} items", limits::ARRAY_LENGTH))
        .note("a literal count gives an array, which lives on the stack")
        .help(format!("write `*[{length}..={length}]`, which matches the same and gives a `Vec`"))
}

fn own(demand: Demand) -> Value {
    if demand == Demand::Nothing { Value::Unused } else { Value::Own }
}

fn block_without_value(block: &syntax::Code, rule: &syntax::Rule) -> Diagnostic {
    Diagnostic::new(block.span, format!("this block gives no value, but the rule `{}` has a type", rule.name.text))
        .note("an alternative that ends in a block takes that block's value, and this block ends in `;`")
        .help("remove the last `;`, or end the block with the value")
}
