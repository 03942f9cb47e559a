//! The Rust in square brackets, `take!` and `embed!`: whether calls fit their rules, and which variables an expression can see.

use proc_macro2::Ident;

use super::names::{Meaning, Names};
use super::operators::outer_operands;
use super::scope::Scope;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::ids::Id;
use crate::support::words;
use crate::syntax::{
    self, Alternative, Binding, Code, Context, Guard, Item, ItemKind, Rule, mentioned_names, square_brackets,
};

pub fn check(rule: &Rule, grammar: &syntax::Grammar, names: &Names<'_>, diagnostics: &mut Diagnostics) {
    let mut operands = Vec::new();
    for alternative in &rule.alternatives {
        operands.extend(alternative.operator.map_or(Vec::new(), |it| outer_operands(alternative, it.fixity)));
    }
    rule.visit(&mut |item| {
        let ItemKind::Name(name, _) = &item.kind else { return };
        if name.text == rule.name.text && operands.iter().any(|&operand| std::ptr::eq(operand, item)) {
            return;
        }
        let callee = match names.get(&name.text) {
            _ if rule.parameter(&name.text).is_some() => None,
            Some(Meaning::Rule(callee)) => Some(&grammar.rules[callee.index()]),
            Some(_) => None,
            None => return,
        };
        match (callee.filter(|callee| !callee.rust_parameters.is_empty()), &item.brackets) {
            (Some(callee), _) if callee.rust_parameters.len() != item.expressions().len() => {
                diagnostics.error(wrong_count(item, callee));
            }
            (None, Some(brackets)) => diagnostics.error_once(square_brackets(&brackets.written)),
            _ => {}
        }
    });
    for_each_expression(rule, &mut |expression, surroundings| {
        if surroundings.is_condition {
            return;
        }
        if let Some(&(context, span)) = expression.context.first() {
            let error =
                Diagnostic::new(span, format!("`{}!()` does not work in an argument or a count", context.name()));
            diagnostics.error(error.help(match context {
                Context::Text | Context::Span => "compute the value in a block before it, and bind that: `n:{ ... }`",
                _ => "it sees bindings and arguments; to take text up to some point, match it with a pattern",
            }));
        }
        if let Some(binding) = surroundings.binding_in(expression).filter(|_| surroundings.is_in_generic_argument) {
            let headline = format!("an argument of a generic rule cannot use the binding `{binding}`");
            let help = "move the generic rule's use into a rule that takes the value as a parameter, as in \
                        `items[n: usize] = list<item[n]>;`";
            diagnostics.error(Diagnostic::new(binding.span(), headline).help(help));
        }
    });
}

fn wrong_count(item: &Item, callee: &Rule) -> Diagnostic {
    let name = &callee.name.text;
    let (wanted, given) = words::argument_counts(callee.rust_parameters.len(), item.expressions().len());
    Diagnostic::new(item.place, format!("the rule `{name}` takes {wanted} in square brackets, but is given {given}"))
        .help(format!("pass a value for each parameter of `{name}{}`", callee.brackets_spelling()))
}

/// A generic argument is filled in inside the generic rule, whose own variables would hide those that it means.
pub fn check_clashes(scope: &Scope<'_>, diagnostics: &mut Diagnostics) {
    if scope.arguments.iter().all(|argument| argument.variables.is_empty()) {
        return;
    }
    let mut own = scope.rule.rust_parameters.iter().map(|parameter| parameter.name.clone()).collect::<Vec<_>>();
    let mut add_bindings = |alternatives: &[Alternative]| {
        for alternative in alternatives {
            for pattern in alternative.bindings() {
                own.extend(mentioned_names(pattern));
            }
        }
    };
    add_bindings(&scope.rule.alternatives);
    scope.rule.visit(&mut |item| {
        if let ItemKind::Group(alternatives) = &item.kind {
            add_bindings(alternatives);
        }
    });
    for variable in scope.arguments.iter().flat_map(|argument| &argument.variables) {
        if own.contains(variable) {
            let headline = format!("the generic rule `{}` has a `{variable}` of its own", scope.rule.name.text);
            let error = Diagnostic::new(variable.span(), headline).note("this argument is filled in there");
            diagnostics.error_once(error.help("rename one of the two"));
        }
    }
}

/// What stands around an expression.
#[derive(Default)]
pub struct Surroundings {
    /// The names that are bound to its left.
    bound: Vec<Ident>,
    is_in_generic_argument: bool,
    is_condition: bool,
}

impl Surroundings {
    /// A variable in `expression` that is a binding.
    pub fn binding_in(&self, expression: &Code) -> Option<Ident> {
        expression.variables().into_iter().find(|variable| self.bound.contains(variable))
    }
}

/// Visits the arguments, counts, lengths and conditions that are written in `rule`.
pub fn for_each_expression<'s>(rule: &'s Rule, visitor: &mut dyn FnMut(&'s Code, &Surroundings)) {
    Walk { surroundings: Surroundings::default(), visitor }.alternatives(&rule.alternatives);
}

struct Walk<'v, 's> {
    surroundings: Surroundings,
    visitor: &'v mut dyn FnMut(&'s Code, &Surroundings),
}

impl<'s> Walk<'_, 's> {
    fn alternatives(&mut self, alternatives: &'s [Alternative]) {
        for alternative in alternatives {
            let outer = self.surroundings.bound.len();
            self.guard(&alternative.guard);
            for element in &alternative.elements {
                self.item(&element.item);
                if let Binding::Pattern(pattern) = &element.binding {
                    self.surroundings.bound.extend(mentioned_names(pattern));
                }
            }
            self.surroundings.bound.truncate(outer);
        }
    }

    fn guard(&mut self, guard: &'s Option<Guard>) {
        let Some(guard) = guard else { return };
        guard.peeks().for_each(|items| self.item(items));
        if let Some(condition) = &guard.when {
            self.surroundings.is_condition = true;
            (self.visitor)(condition, &self.surroundings);
            self.surroundings.is_condition = false;
        }
    }

    fn item(&mut self, item: &'s Item) {
        for expression in item.expressions() {
            (self.visitor)(expression, &self.surroundings);
        }
        match &item.kind {
            ItemKind::Name(_, arguments) => {
                let was_inside = std::mem::replace(&mut self.surroundings.is_in_generic_argument, true);
                arguments.iter().for_each(|argument| self.item(argument));
                self.surroundings.is_in_generic_argument = was_inside;
            }
            ItemKind::Group(alternatives) => self.alternatives(alternatives),
            ItemKind::Spanned(inner) => self.item(inner),
            ItemKind::Repeat(repeat) => {
                self.guard(&repeat.guard);
                self.item(&repeat.body);
                repeat.separator.iter().for_each(|(separator, _)| self.item(separator));
            }
            _ => {}
        }
    }
}
