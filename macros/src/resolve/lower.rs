//! Rules become trees of nodes. A generic rule is lowered once for each distinct use.

use std::rc::Rc;

use super::model::Source;
use super::names::{Meaning, Names, WrittenId};
use super::scope::{Detail, Referent, Scope};
use super::values::{Demand, Values, last_block};
use super::{
    Alternative, END, Grammar, Guard, Node, NodeId, NodeKind, Operand, Operator, Part, Repeat, Rule, RuleId, TokenKind,
    TokenSet, Type, Value, checks, operators,
};
use crate::limits;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::support::ids::{Id, IdSet, IdVec};
use crate::support::map::Map;
use crate::syntax::{self, Binding, Item, ItemKind, TypeForm};

pub fn lower<'s>(
    syntax: &'s syntax::Grammar,
    names: Names<'s>,
    endless: &IdSet<WrittenId>,
    diagnostics: &mut Diagnostics,
) -> Grammar<'s> {
    let mut lowerer = Lowerer {
        values: Values { grammar: syntax, names: &names },
        endless,
        diagnostics,
        scopes: IdVec::default(),
        instances: Map::new(),
        nodes: IdVec::default(),
        current: RuleId(0),
        depth: 0,
    };
    for (index, rule) in syntax.rules.iter().enumerate() {
        if rule.parameters.is_empty() && names.get(&rule.name.text) == Some(Meaning::Rule(WrittenId::new(index))) {
            lowerer.instance(Scope { rule, arguments: Vec::new(), spellings: Vec::new() }, rule.name.span.into());
        }
    }
    let mut rules = IdVec::default();
    while rules.len() < lowerer.scopes.len() {
        lowerer.current = RuleId::new(rules.len());
        rules.push(lowerer.rule());
    }
    let nodes = lowerer.nodes;
    Grammar { syntax, tokens: names.tokens.all, rules, nodes }
}

struct Lowerer<'a, 's> {
    values: Values<'a, 's>,
    endless: &'a IdSet<WrittenId>,
    diagnostics: &'a mut Diagnostics,
    /// Every rule met so far, lowered or not.
    scopes: IdVec<RuleId, Rc<Scope<'s>>>,
    /// By name, and by what the name leaves out.
    instances: Map<(String, Vec<Detail>), RuleId>,
    nodes: IdVec<NodeId, Node<'s>>,
    current: RuleId,
    depth: usize,
}

impl<'s> Lowerer<'_, 's> {
    fn instance(&mut self, scope: Scope<'s>, place: Place) -> Option<RuleId> {
        let key = (scope.name(), scope.details());
        if let Some(&rule) = self.instances.get(&key) {
            return Some(rule);
        }
        let mut budget = limits::INSTANCE_SIZE;
        if key.0.len() > limits::INSTANCE_SIZE || scope.ty().is_some_and(|ty| !ty.fits(&mut budget)) {
            self.too_large(place, "the arguments of a generic rule grow too large here".to_owned());
            return None;
        }
        if self.scopes.len() == limits::RULES {
            self.too_large(place, format!("this grammar has more than {} rules", limits::RULES));
            return None;
        }
        let rule = self.scopes.push(Rc::new(scope));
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

    fn rule(&mut self) -> Rule<'s> {
        let scope = &Rc::clone(&self.scopes[self.current]);
        let syntax = scope.rule;
        let start = self.nodes.len() as u32;
        let demand = match syntax.ty.as_ref().map(|ty| ty.form) {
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
        let ty = scope.ty().unwrap_or(Type::Unit);
        let nodes = start..self.nodes.len() as u32;
        Rule { name: scope.name(), syntax, arguments: scope.spellings.clone(), ty, body, alternatives, nodes }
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
        let last_item = written.items().last();
        let mut parts = Vec::new();
        for (syntax::Element { binding, item }, demand) in written.elements.iter().zip(demands) {
            let binding = if let Binding::Pattern(pattern) = binding { Some(pattern) } else { None };
            let demand = if binding.is_some() { Demand::Value } else { demand };
            let node = self.item(item, scope, demand);
            if let Some(level) = level {
                if parts.is_empty() && level.fixity.has_left_operand() {
                    self.nodes[node].kind = NodeKind::LeftOperand;
                } else if level.fixity.has_right_operand() && last_item.is_some_and(|last| std::ptr::eq(last, item)) {
                    self.nodes[node].kind = NodeKind::Call(self.current, Some(level));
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
        let passes_through = |element: &syntax::Element| {
            let is_compound = matches!(element.item.kind, ItemKind::Repeat(_) | ItemKind::Group(_));
            elements.len() == 1 && matches!(element.binding, Binding::None) && is_compound
        };
        let of_element = |(index, element): (usize, &'s syntax::Element)| match last_block(alternative) {
            Some(_) if index + 1 == elements.len() => demand,
            None if passes_through(element) || self.values.contributes(element, scope) => demand,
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
        let alternatives =
            alternatives.iter().map(|alternative| self.alternative(alternative, scope, demand, None)).collect();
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
            separator,
            guard: self.guard(repeat.guard.as_ref(), scope),
        });
        self.push(kind, if is_slice { self.text() } else { own(demand) }, Source::Item(item), scope)
    }

    fn reference(&mut self, item: &'s Item, scope: &Rc<Scope<'s>>, demand: Demand) -> NodeId {
        let kind = match scope.referent(item, self.values.names) {
            Some(Referent::Token(token)) => NodeKind::Token(token),
            Some(Referent::Rule(rule, arguments)) => {
                let written = &self.values.grammar.rules[rule.index()];
                let is_sound = written.parameters.len() == arguments.len() && !self.endless.contains(rule);
                let callee = is_sound.then(|| self.instance(self.values.scope(written, arguments, scope), item.place));
                callee.flatten().map_or(NodeKind::Broken, |callee| NodeKind::Call(callee, None))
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
        self.leaf(kind, item, scope, demand)
    }

    fn guard(&mut self, guard: Option<&'s syntax::Guard>, scope: &Scope<'s>) -> Option<Guard<'s>> {
        let guard = guard?;
        let mut peek = Vec::new();
        for position in &guard.peek {
            let mut tokens = TokenSet::from_iter(position.has_end.then_some(END));
            position.tokens.iter().for_each(|item| self.peeked(item, scope, peek.len(), &mut tokens));
            peek.push(tokens);
        }
        Some(Guard { place: guard.place, peek, when: guard.when.as_ref() })
    }

    /// `checks` has seen all but the arguments that parameters stand for.
    fn peeked(&mut self, item: &'s Item, scope: &Scope<'s>, index: usize, tokens: &mut TokenSet) {
        let names = self.values.names;
        match scope.referent(item, names) {
            Some(Referent::Token(token)) => drop(tokens.insert(token)),
            Some(Referent::Argument(argument)) => match argument.scope.referent(argument.item, names) {
                Some(Referent::Token(token)) if index > 0 && names.tokens.all[token].kind == TokenKind::Contextual => {
                    self.diagnostics.error_once(checks::peeks_at_contextual(argument.item));
                }
                Some(Referent::Token(token)) => drop(tokens.insert(token)),
                _ => self.diagnostics.error_once(checks::peeks_at_rule(argument.item)),
            },
            Some(Referent::Rule(..)) | None => {}
        }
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
            value,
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

fn own(demand: Demand) -> Value {
    if demand == Demand::Nothing { Value::Unused } else { Value::Own }
}

fn block_without_value(block: &syntax::Code, rule: &syntax::Rule) -> Diagnostic {
    Diagnostic::new(block.span, format!("this block gives no value, but the rule `{}` has a type", rule.name.text))
        .note("an alternative that ends in a block takes that block's value, and this block ends in `;`")
        .help("remove the last `;`, or end the block with the value")
}
