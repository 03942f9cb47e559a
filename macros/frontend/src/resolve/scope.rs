//! What the names inside one rule mean, given the arguments of a generic one.

use std::rc::Rc;

use proc_macro2::{Ident, TokenTree};

use super::names::{Meaning, Names, WrittenRuleId};
use super::{Parameter, TokenId, Type};
use crate::syntax::{self, Binding, Item, ItemKind, Spacing, Speller, is_punct, mentioned_names, visit_trees};

pub struct Scope<'s> {
    pub rule: &'s syntax::Rule,
    pub arguments: Vec<Argument<'s>>,
    pub spellings: Vec<String>,
}

/// An item, with the scope in which it is written.
#[derive(Clone)]
pub struct Argument<'s> {
    pub item: &'s Item,
    pub scope: Rc<Scope<'s>>,
    /// `None` if it has no value.
    pub ty: Option<Type<'s>>,
    /// The variables that its expressions mention.
    pub variables: Vec<Ident>,
    /// Those `variables` that are parameters of the calling rule, as `n` is in `items[n: usize] = list<item[n]>;`.
    pub captured: Vec<Parameter<'s>>,
}

/// What the spelling of an argument leaves out. `list<(A B)>` and `list<(_:A B)>` are spelled alike, but have other
/// details, and so become two rules.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Detail {
    /// An item without any detail. It is listed so that the position of a detail says which item has it.
    Simple,
    /// A group or repetition, which keeps the `no_skip` and `lookahead` of the rule in which it is written.
    Compound { has_no_skip: bool, lookahead: Option<usize> },
    /// The index of an element of a group that is under `_:`.
    Discarded(usize),
    /// The argument uses Rust parameters of this rule.
    Captures(String),
}

pub enum Referent<'a, 's> {
    Token(TokenId),
    Rule(WrittenRuleId, &'s [Item]),
    Argument(&'a Argument<'s>),
}

impl<'s> Scope<'s> {
    pub fn speller(&self) -> Speller<'_> {
        Speller { parameters: &self.rule.parameters, arguments: &self.spellings }
    }

    /// What a name, literal or pattern refers to.
    pub fn referent(&self, item: &'s Item, names: &Names<'s>) -> Option<Referent<'_, 's>> {
        let ItemKind::Name(name, arguments) = &item.kind else { return names.tokens.of(item).map(Referent::Token) };
        if let Some(index) = self.rule.parameter(&name.text) {
            return self.arguments.get(index).map(Referent::Argument);
        }
        match names.get(&name.text)? {
            Meaning::Token(token) => Some(Referent::Token(token)),
            Meaning::Rule(rule) => Some(Referent::Rule(rule, arguments)),
            Meaning::Piece | Meaning::Skip(_) => None,
        }
    }

    /// Whether `item` is a parameter that the rule's type mentions. It then has a value, if only `()`.
    pub fn is_in_type(&self, item: &Item) -> bool {
        let (Some(name), Some(ty)) = (item.as_name(), &self.rule.ty) else { return false };
        self.rule.parameter(name).is_some() && mentioned_names(&ty.tokens).any(|mentioned| mentioned == name)
    }

    /// The rule's name with its arguments.
    pub fn name(&self) -> String {
        let name = &self.rule.name.text;
        if self.spellings.is_empty() { name.clone() } else { format!("{name}<{}>", self.spellings.join(", ")) }
    }

    /// Two uses of a generic rule become one rule if their names and details are equal.
    pub fn details(&self) -> Vec<Detail> {
        let mut details = Vec::new();
        self.arguments.iter().for_each(|argument| argument.add_details(&mut details));
        details
    }

    /// `None` if the rule has no type.
    pub fn ty(&self) -> Option<Type<'s>> {
        if parameter_with_arguments(self.rule).is_some() {
            // That is an error, and filling it in would give stubs that are not Rust.
            return Some(Type::Unit);
        }
        Some(self.fill_in(self.rule.ty.as_ref()?))
    }

    fn fill_in(&self, ty: &'s syntax::Type) -> Type<'s> {
        let parameters = self.rule.parameters.iter().zip(&self.arguments);
        let types = parameters.map(|(name, argument)| (name.text.as_str(), argument.ty.clone().unwrap_or(Type::Unit)));
        Type::Written(ty, types.collect())
    }

    pub fn own_parameters(&self) -> Vec<Parameter<'s>> {
        let own = self.rule.rust_parameters.iter();
        own.map(|it| Parameter { name: &it.name, ty: self.fill_in(&it.ty), passed_on: &it.passed_on }).collect()
    }

    /// The Rust parameters of callers that the generic arguments use, and that the rule has to be given.
    pub fn captured(&self) -> Vec<Parameter<'s>> {
        let mut captured = Vec::new();
        for argument in &self.arguments {
            add_new(&mut captured, &argument.captured);
        }
        captured
    }

    /// The variables that the expressions in `item` mention, also through generic arguments, and the Rust parameters
    /// among them.
    pub fn uses(&self, item: &'s Item) -> (Vec<Ident>, Vec<Parameter<'s>>) {
        let (mut variables, mut captured) = (Vec::new(), Vec::new());
        item.visit(&mut |inner| {
            let mut expressions = inner.expressions();
            expressions.extend(inner.guards().iter().filter_map(|guard| guard.when.as_ref()));
            for expression in expressions {
                let (mentioned, mut own) = (expression.variables(), self.own_parameters());
                own.retain(|parameter| mentioned.contains(parameter.name));
                add_new(&mut captured, &own);
                variables.extend(mentioned);
            }
            if let Some(argument) = inner.as_name().and_then(|name| self.arguments.get(self.rule.parameter(name)?)) {
                add_new(&mut captured, &argument.captured);
                let new = argument.variables.iter().filter(|it| !variables.contains(it)).cloned().collect::<Vec<_>>();
                variables.extend(new);
            }
        });
        (variables, captured)
    }
}

impl Argument<'_> {
    fn add_details(&self, details: &mut Vec<Detail>) {
        let Scope { rule, arguments, .. } = &*self.scope;
        if !self.captured.is_empty() {
            details.push(Detail::Captures(self.scope.name()));
        }
        let compound = Detail::Compound { has_no_skip: rule.spacing == Spacing::NoSkips, lookahead: rule.lookahead };
        self.item.visit(&mut |item| match &item.kind {
            ItemKind::Group(alternatives) => {
                details.push(compound.clone());
                for (index, element) in alternatives.iter().flat_map(|alternative| &alternative.elements).enumerate() {
                    if !matches!(element.binding, Binding::None) {
                        details.push(Detail::Discarded(index));
                    }
                }
            }
            ItemKind::Repeat(_) => details.push(compound.clone()),
            _ => match item.as_name().and_then(|name| arguments.get(rule.parameter(name)?)) {
                Some(argument) => argument.add_details(details),
                None => details.push(Detail::Simple),
            },
        });
    }
}

fn add_new<'s>(parameters: &mut Vec<Parameter<'s>>, more: &[Parameter<'s>]) {
    for parameter in more {
        if parameters.iter().all(|known| known.name != parameter.name) {
            parameters.push(parameter.clone());
        }
    }
}

/// A parameter that the type of `rule` uses as a generic type or a macro, as in `T<u8>`.
pub fn parameter_with_arguments(rule: &syntax::Rule) -> Option<Ident> {
    let mut found = None;
    visit_trees(&rule.ty.as_ref().filter(|_| !rule.parameters.is_empty())?.tokens, &mut |before, tree, after| {
        if let TokenTree::Ident(name) = tree
            && rule.parameter(&name.to_string()).is_some()
            && !is_punct(before.last(), ':')
            && (after.is("<") || after.is("!"))
        {
            found.get_or_insert_with(|| name.clone());
        }
    });
    found
}
