//! The Rust in square brackets, `take!` and `embed!`: whether calls fit their rules, and which variables an expression can see.

use proc_macro2::Ident;

use super::names::{Meaning, Names};
use super::operators::outer_operands;
use super::scope::Scope;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::ids::{Id, IdSet};
use crate::support::words;
use crate::syntax::{
    self, Alternative, Binding, Code, Context, Item, ItemKind, Rule, mentioned_names, square_brackets,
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
    rule.visit(&mut |item| {
        for &(context, span) in item.expressions().iter().filter_map(|expression| expression.context.first()) {
            let error =
                Diagnostic::new(span, format!("`{}!()` does not work in an argument or a count", context.name()));
            diagnostics.error(error.help(match context {
                Context::Text | Context::Span => "compute the value in a block before it, and bind that: `n:{ ... }`",
                _ => "it sees bindings and arguments; to take text up to some point, match it with a pattern",
            }));
        }
    });
    check_generic_arguments(rule, diagnostics);
}

fn check_generic_arguments(rule: &Rule, diagnostics: &mut Diagnostics) {
    let mut inside = IdSet::EMPTY;
    rule.visit(&mut |item| {
        if let ItemKind::Name(_, arguments) = &item.kind {
            arguments.iter().for_each(|argument| argument.visit(&mut |inner| _ = inside.insert(inner.id)));
        }
        if inside.contains(item.id)
            && let Some(binding) = used_binding(rule, item, &item.expressions())
        {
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
    for alternative in scope.rule.all_alternatives() {
        for pattern in alternative.bindings() {
            own.extend(mentioned_names(pattern));
        }
    }
    for variable in scope.arguments.iter().flat_map(|argument| &argument.variables) {
        if own.contains(variable) {
            let headline = format!("the generic rule `{}` has a `{variable}` of its own", scope.rule.name.text);
            let error = Diagnostic::new(variable.span(), headline).note("this argument is filled in there");
            diagnostics.error_once(error.help("rename one of the two"));
        }
    }
}

/// A variable in `expressions` that is bound to the left of `item`, which is written in `rule`.
pub fn used_binding(rule: &Rule, item: &Item, expressions: &[&Code]) -> Option<Ident> {
    let mut variables = Vec::new();
    expressions.iter().for_each(|expression| variables.append(&mut expression.variables()));
    if variables.is_empty() {
        return None;
    }
    let mut bound = Vec::new();
    for Alternative { elements, .. } in rule.all_alternatives() {
        for element in &elements[..elements.iter().position(|it| it.item.contains(item)).unwrap_or(0)] {
            if let Binding::Pattern(pattern) = &element.binding {
                bound.extend(mentioned_names(pattern));
            }
        }
    }
    variables.into_iter().find(|variable| bound.contains(variable))
}
