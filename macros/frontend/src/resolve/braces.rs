//! Blocks that are sound Rust, but most likely another notation's repetition: `D{5}` and `{item}`.

use proc_macro2::TokenTree;

use super::{Grammar, NodeId, NodeKind, Source, Value};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::ids::IdSet;
use crate::syntax::{Code, mentioned_names};

pub fn check(grammar: &Grammar<'_>, diagnostics: &mut Diagnostics) {
    let mut seen = IdSet::EMPTY;
    for (id, node) in grammar.nodes.iter() {
        let NodeKind::Sequence(parts) = &node.kind else { continue };
        for pair in parts.windows(2).filter(|pair| pair[1].binding.is_none()) {
            let (before, block) = (pair[0].node, &grammar.nodes[pair[1].node]);
            let (&NodeKind::Action(code), Source::Item(written)) = (&block.kind, block.source) else { continue };
            let mut trees = code.tokens.clone().into_iter();
            let (Some(only), None) = (trees.next(), trees.next()) else { continue };
            if grammar.nodes[before].kind.is_action() || !seen.insert(written.id) {
                continue;
            }
            let (text, is_unused) = (only.to_string(), block.value == Value::Unused);
            let diagnostic = match only {
                TokenTree::Literal(_) if text.parse::<usize>().is_ok() => {
                    let help = format!("to repeat an item, write `{}*[{text}]`", grammar.spell(before));
                    if !is_unused && refuses_number(id, grammar) {
                        diagnostics.error(not_a_repetition(code).help(&help));
                    }
                    is_unused.then(|| not_a_repetition(code).help(help))
                }
                TokenTree::Ident(_) if is_unused || (grammar.spell(before) == text && refuses_name(id, grammar)) => {
                    let help = format!("to repeat it, write `{text}*`; several items repeat as `(...)*`");
                    names_an_item(&text, id, grammar).then(|| not_a_repetition(code).help(help))
                }
                _ => None,
            };
            diagnostics.warnings.extend(diagnostic.filter(|_| !node.written_in().passed.allows_unused));
        }
    }
}

fn not_a_repetition(block: &Code) -> Diagnostic {
    Diagnostic::new(block.span, "these braces are a block of Rust code, not a repetition")
}

/// Whether `alternative` has to give a value that no number can be.
fn refuses_number(alternative: NodeId, grammar: &Grammar<'_>) -> bool {
    start_of_type(alternative, grammar)
        .is_some_and(|start| start.starts_with(['[', '&']) || start == "Vec" || start == "String")
}

/// Whether it has to give a value that no variant or constant is likely to be. `op: Op = Plus { Plus }` is sound.
fn refuses_name(alternative: NodeId, grammar: &Grammar<'_>) -> bool {
    start_of_type(alternative, grammar).is_some_and(|start| start.is_empty() || start == "Vec")
}

/// The first Rust token in the type of a rule's own alternative. It is empty if the rule has no type.
fn start_of_type(alternative: NodeId, grammar: &Grammar<'_>) -> Option<String> {
    let rule = grammar.rule_of(alternative);
    let start = rule.syntax.ty.as_ref().and_then(|ty| ty.tokens.clone().into_iter().next());
    rule.alternatives.contains(&alternative).then(|| start.map_or(String::new(), |start| start.to_string()))
}

/// Whether `name` is a rule or token, and no variable in the rule of `node`.
fn names_an_item(name: &str, node: NodeId, grammar: &Grammar<'_>) -> bool {
    let rule = grammar.rule_of(node);
    let mut is_variable = rule.parameters.iter().any(|parameter| parameter.name == name)
        || grammar.syntax.header.arguments.iter().any(|argument| argument.name == name);
    for node in rule.nodes() {
        if let NodeKind::Sequence(parts) = &grammar.nodes[node].kind {
            is_variable |= parts
                .iter()
                .filter_map(|part| part.binding)
                .any(|pattern| mentioned_names(pattern).any(|it| it == name));
        }
    }
    !is_variable
        && (grammar.syntax.rules.iter().any(|rule| rule.name.text == name)
            || grammar.tokens.values().any(|token| token.name == name))
}
