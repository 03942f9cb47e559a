//! The shapes and levels of a rule's operators.

use super::Operand;
use crate::support::diagnostic::{Diagnostic, Diagnostics};

use crate::syntax::{Alternative, Brackets, Fixity, Item, ItemKind, Operator, Rule, Speller, square_brackets};

/// The fixity and power of each alternative that is a sound operator.
pub fn levels(rule: &Rule, diagnostics: &mut Diagnostics) -> Vec<Option<Operand>> {
    // The first operator of each level, from the lowest level up.
    let mut levels: Vec<Operator> = Vec::new();
    for operator in rule.alternatives.iter().filter_map(|alternative| alternative.operator) {
        match levels.binary_search_by_key(&operator.level, |first| first.level) {
            Ok(index) if levels[index].fixity == operator.fixity => {}
            Ok(index) => diagnostics.error_once(mixed_level(rule, operator, levels[index])),
            Err(index) => levels.insert(index, operator),
        }
    }
    let level = |alternative: &Alternative| {
        let operator = alternative.operator?;
        if !has_shape(alternative, operator.fixity, rule) {
            if !alternative.items().iter().any(|item| matches!(item.kind, ItemKind::Broken)) {
                diagnostics.error_once(wrong_shape(rule, alternative, operator));
            }
            return None;
        }
        for item in outer_operands(alternative, operator.fixity) {
            if let Some(brackets) = &item.brackets {
                diagnostics.error_once(operand_with_arguments(brackets, rule));
            }
        }
        Some(Operand { fixity: operator.fixity, power: levels.partition_point(|it| it.level <= operator.level) })
    };
    rule.alternatives.iter().map(level).collect()
}

/// The items that stand where an operator of this fixity has its left and right operands.
pub fn outer_operands(alternative: &Alternative, fixity: Fixity) -> Vec<&Item> {
    let items = alternative.items();
    let mut operands = Vec::from_iter(items.first().filter(|_| fixity.has_left_operand()).map(|it| it.unspanned()));
    operands.extend(items.last().filter(|_| fixity.has_right_operand()).map(|it| it.unspanned()));
    operands
}

fn operand_with_arguments(brackets: &Brackets, rule: &Rule) -> Diagnostic {
    if rule.rust_parameters.is_empty() {
        return square_brackets(&brackets.written);
    }
    let name = &rule.name.text;
    Diagnostic::new(brackets.written.span(), "an operator's outer operand takes no arguments")
        .note(format!("it keeps those that `{name}` was given"))
        .help(format!("write `{name}` alone; to pass others, call a rule of its own that calls `{name}[...]`"))
}

/// Whether `item` is `rule` itself, with its own parameters.
fn is_operand(item: &Item, rule: &Rule) -> bool {
    let parameters = rule.parameters.iter().map(|parameter| Some(parameter.text.as_str()));
    let ItemKind::Name(name, arguments) = &item.unspanned().kind else { return false };
    name.text == rule.name.text && arguments.iter().map(Item::as_name).eq(parameters)
}

/// Whether the alternative starts with an operand, and whether it ends in another.
fn operands(alternative: &Alternative, rule: &Rule) -> (bool, bool) {
    let left = alternative.elements.first().is_some_and(|element| is_operand(&element.item, rule));
    (left, matches!(alternative.items()[..], [_, .., last] if is_operand(last, rule)))
}

/// Whether a later operand is in or before a last item that is optional or a group, as in `e "like" e ("escape" e)?`.
fn may_end_in_operand(alternative: &Alternative, rule: &Rule) -> bool {
    let (items, mut has_operand) = (alternative.items(), false);
    for item in items.iter().skip(1) {
        item.visit(&mut |inner| has_operand |= is_operand(inner, rule));
    }
    has_operand && matches!(items[items.len() - 1].kind, ItemKind::Repeat(_) | ItemKind::Group(_))
}

fn has_shape(alternative: &Alternative, fixity: Fixity, rule: &Rule) -> bool {
    let (left, right) = operands(alternative, rule);
    left == fixity.has_left_operand() && (right || !fixity.has_right_operand()) && alternative.items().len() > 1
}

fn wrong_shape(rule: &Rule, alternative: &Alternative, operator: Operator) -> Diagnostic {
    let (name, level) = (&rule.name.text, operator.level);
    let shape = match operator.fixity {
        Fixity::Prefix => format!("... {name}"),
        Fixity::Postfix => format!("{name} ..."),
        Fixity::Left | Fixity::Right | Fixity::Nonassoc => format!("{name} ... {name}"),
    };
    let help = match operands(alternative, rule) {
        (false, _) if alternative.items().first().is_some_and(|item| is_operand(item, rule)) => {
            "move the block behind the left operand, which is parsed before the operator is known".to_owned()
        }
        (true, true) => format!(
            "this is an infix operator: write `#[left({level})]`, `#[right({level})]` or `#[nonassoc({level})]`"
        ),
        (true, false) if may_end_in_operand(alternative, rule) => format!(
            "make `{name}` its last item; or write `#[postfix({level})]`, and replace each later `{name}` with a rule for \
             the tighter operands that may stand there"
        ),
        (true, false) if alternative.items().len() > 1 => {
            format!("this is a postfix operator: write `#[postfix({level})]`")
        }
        (false, true) => format!("this is a prefix operator: write `#[prefix({level})]`"),
        _ => format!("an operator's operands are `{name}` itself; any other alternative needs no attribute"),
    };
    let headline = format!(
        "`{}` is marked `{}`, but does not have the shape `{shape}`",
        Speller::AS_WRITTEN.sequence(alternative),
        operator.spelling()
    );
    Diagnostic::new(alternative.place, headline).help(help)
}

fn mixed_level(rule: &Rule, operator: Operator, first: Operator) -> Diagnostic {
    let (ours, theirs) = (operator.fixity.attribute(), first.fixity.attribute());
    Diagnostic::new(
        operator.place,
        format!("level {} of `{}` is both `{theirs}` and `{ours}`", operator.level, rule.name.text),
    )
    .note(format!(
        "`{}`{} has this level, so it is not clear which of the two binds tighter",
        first.spelling(),
        first.place.line_remark()
    ))
    .help("give this operator a level of its own; a higher number binds tighter")
}
