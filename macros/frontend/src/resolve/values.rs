//! Which items have a value, and of what type. The spelling alone decides.

use std::rc::Rc;

use super::Type;
use super::names::Names;
use super::scope::{Argument, Referent, Scope};
use crate::support::ids::Id;
use crate::syntax::{self, Alternative, Binding, Code, Count, Element, Item, ItemKind, mentioned_names};

/// What the surroundings of an item ask of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    Nothing,
    /// Its value. An item without one gives its text, a round at a time: `"a"*` gives `vec!["a", "a"]`.
    Value,
    /// Its value. An item without one gives all its text as one slice: `"a"*` gives `"aa"`.
    ValueOrSlice,
}

pub struct Values<'a, 's> {
    pub grammar: &'s syntax::Grammar,
    pub names: &'a Names<'s>,
}

impl<'s> Values<'_, 's> {
    pub fn has_value(&self, item: &'s Item, scope: &Scope<'s>) -> bool {
        match &item.kind {
            ItemKind::Group(alternatives) => {
                alternatives.iter().any(|alternative| self.alternative_has_value(alternative, scope))
            }
            ItemKind::Repeat(repeat) => self.has_value(&repeat.body, scope),
            ItemKind::Action(code) => !code.ends_in_semicolon,
            ItemKind::Empty | ItemKind::End => false,
            ItemKind::Literal(_) if self.has_text() => false,
            ItemKind::Pattern(_) | ItemKind::Take(_) | ItemKind::Embed(_) => true,
            ItemKind::Spanned(_) | ItemKind::Skipped | ItemKind::Broken => true,
            ItemKind::Name(..) | ItemKind::Literal(_) => match scope.referent(item, self.names) {
                Some(Referent::Token(token)) => self.token_type(token).is_some(),
                Some(Referent::Rule(rule, _)) => self.grammar.rules[rule.index()].ty.is_some(),
                Some(Referent::Argument(argument)) => argument.ty.is_some() || scope.is_in_type(item),
                None => true,
            },
        }
    }

    fn alternative_has_value(&self, alternative: &'s Alternative, scope: &Scope<'s>) -> bool {
        match last_block(alternative) {
            Some(block) => !block.ends_in_semicolon,
            None => alternative.elements.iter().any(|element| self.contributes(element, scope)),
        }
    }

    /// Whether `element` is part of the value of an alternative that does not end in a block.
    pub fn contributes(&self, element: &'s Element, scope: &Scope<'s>) -> bool {
        let is_block = matches!(element.item.kind, ItemKind::Action(_));
        matches!(element.binding, Binding::None) && !is_block && self.has_value(&element.item, scope)
    }

    pub fn has_text(&self) -> bool {
        !self.grammar.header.reads_tokens()
    }

    /// The scope of `rule`, used with `arguments` that are written in `caller`.
    pub fn scope(&self, rule: &'s syntax::Rule, arguments: &'s [Item], caller: &Rc<Scope<'s>>) -> Scope<'s> {
        let argument = |item: &'s Item| match caller.referent(item, self.names) {
            Some(Referent::Argument(passed_on)) => passed_on.clone(),
            _ => {
                let (variables, captured) = caller.uses(item);
                Argument { item, scope: Rc::clone(caller), ty: self.type_of(item, caller), variables, captured }
            }
        };
        let spellings = arguments.iter().map(|item| caller.speller().item(item)).collect::<Vec<_>>();
        Scope { rule, arguments: arguments.iter().map(argument).collect::<Vec<_>>(), spellings }
    }

    /// The type of an argument, which has no blocks. `None` if it has no value.
    fn type_of(&self, item: &'s Item, scope: &Rc<Scope<'s>>) -> Option<Type<'s>> {
        match &item.kind {
            ItemKind::Group(alternatives) => alternatives.iter().find_map(|alternative| {
                let unbound = alternative.elements.iter().filter(|element| matches!(element.binding, Binding::None));
                let mut types = unbound.filter_map(|element| self.type_of(&element.item, scope)).collect::<Vec<_>>();
                if types.len() > 1 { Some(Type::Tuple(types.into())) } else { types.pop() }
            }),
            ItemKind::Repeat(repeat) => Some(repeated(self.type_of(&repeat.body, scope)?, repeat)),
            ItemKind::Spanned(inner) => Some(Type::Tuple([self.bound_type(inner, scope), Type::Span].into())),
            ItemKind::Take(_) | ItemKind::Skipped => self.has_text().then_some(Type::Text),
            ItemKind::Literal(_) if self.has_text() => None,
            _ => match scope.referent(item, self.names)? {
                Referent::Token(token) => self.token_type(token),
                Referent::Rule(rule, arguments) => self.scope(&self.grammar.rules[rule.index()], arguments, scope).ty(),
                Referent::Argument(argument) => argument.ty.clone().or(scope.is_in_type(item).then_some(Type::Unit)),
            },
        }
    }

    /// The type that a binding of `item` gets. What has no value gives its text, a round at a time.
    fn bound_type(&self, item: &'s Item, scope: &Rc<Scope<'s>>) -> Type<'s> {
        self.type_of(item, scope).unwrap_or_else(|| match (&item.kind, scope.referent(item, self.names)) {
            (ItemKind::Repeat(repeat), _) => repeated(self.bound_type(&repeat.body, scope), repeat),
            (ItemKind::Group(alternatives), _) if alternatives.len() == 1 && passes_through(&alternatives[0]) => {
                self.bound_type(&alternatives[0].elements[0].item, scope)
            }
            (_, Some(Referent::Argument(argument))) => self.bound_type(argument.item, &argument.scope),
            _ if self.has_text() => Type::Text,
            _ => Type::Unit,
        })
    }

    fn token_type(&self, token: super::TokenId) -> Option<Type<'s>> {
        let token = &self.names.tokens.all[token];
        match token.ty() {
            None if matches!(token.matcher, super::Matcher::Layout(_)) => None,
            Some(ty) => Some(Type::Written(ty, Rc::new([]))),
            None => self.has_text().then_some(Type::Text),
        }
    }
}

fn repeated<'s>(round: Type<'s>, repeat: &syntax::Repeat) -> Type<'s> {
    match repeat.bounds.as_ref().and_then(syntax::Bounds::array_length) {
        Some(length) => Type::Array(Rc::new(round), length),
        None if repeat.count == Count::Optional => Type::Option(Rc::new(round)),
        None => Type::Vec(Rc::new(round)),
    }
}

/// Whether `alternative` is one repetition or group, and so has the value that a binding of that would get.
pub fn passes_through(alternative: &Alternative) -> bool {
    let [Element { binding: Binding::None, item }] = &alternative.elements[..] else { return false };
    matches!(item.kind, ItemKind::Repeat(_) | ItemKind::Group(_))
}

/// The unbound block in which `alternative` ends.
pub fn last_block(alternative: &Alternative) -> Option<&Code> {
    match alternative.elements.last()? {
        Element { binding: Binding::None, item: Item { kind: ItemKind::Action(code), .. } } => Some(code),
        _ => None,
    }
}

impl Type<'_> {
    /// Whether the type, written out, has at most `budget` parts. Each part is subtracted from `budget`.
    pub(super) fn fits(&self, budget: &mut usize) -> bool {
        let Some(left) = budget.checked_sub(1) else { return false };
        *budget = left;
        match self {
            Type::Unit | Type::Text | Type::Span => true,
            Type::Option(inner) | Type::Vec(inner) | Type::Array(inner, _) => inner.fits(budget),
            Type::Tuple(parts) => parts.iter().all(|part| part.fits(budget)),
            Type::Written(written, parameters) => mentioned_names(&written.tokens).all(|name| {
                parameters.iter().filter(|(parameter, _)| name == parameter).all(|(_, ty)| ty.fits(budget))
            }),
        }
    }
}
