//! What a `#[peek(...)]` or an `#[unless(...)]` may hold and reach.
//!
//! A row of tokens, such as `ID ("=" | ":")`, stays a list of sets. Any other peek becomes a rule of its own, which
//! calls recognizers: copies of rules without their blocks, bindings and values.

use proc_macro2::Ident;

use super::arguments::used_binding;
use super::names::Names;
use super::scope::{Referent, Scope};
use super::{END, Grammar, Guard, Node, NodeKind, Role, RuleId, Source, Taken, TokenSet};
use crate::limits;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdSet, IdVec};
use crate::syntax::{Code, Count, Item, ItemKind};

/// The two guards that look at items, as messages name them.
pub const PEEK: &str = "a `peek`";
pub const UNLESS: &str = "an `unless`";

impl Grammar<'_> {
    /// How messages name the guard that has the rule `peek`.
    pub fn guard_of(&self, peek: RuleId) -> &'static str {
        let is_its_unless = |guard: &&Guard<'_>| guard.unless.as_ref().is_some_and(|unless| unless.rule == peek);
        if self.nodes.values().any(|node| node.kind.guards().iter().any(is_its_unless)) { UNLESS } else { PEEK }
    }
}

/// Reports what cannot be written between the parentheses of a guard. `guard` is [`PEEK`] or [`UNLESS`].
pub fn check_items(items: &Item, guard: &str, diagnostics: &mut Diagnostics) {
    items.visit(&mut |item| {
        let (headline, help) = match &item.kind {
            ItemKind::Action(_) => {
                (format!("{guard} cannot have a block"), "remove it; to test with Rust, add a `#[when(...)]`")
            }
            ItemKind::Skipped => (
                format!("{guard} cannot have `skipped!()`, since it has no values"),
                "remove it; to test the gap, use `skipped!()` in a `#[when(...)]`",
            ),
            _ if item.has_binding() => {
                (format!("{guard} cannot have a binding"), "remove it, and bind the item in the branch itself")
            }
            ItemKind::Repeat(repeat) if repeat.count != Count::Optional && has_end(item) => {
                ("`$` cannot be repeated".to_owned(), "put it after the repetition, as in `ID* $`")
            }
            ItemKind::Name(..) if has_end(item) => {
                ("`$` cannot be an argument of a generic rule".to_owned(), "put it after the rule, as in `list<ID> $`")
            }
            _ => return,
        };
        diagnostics.error_once(Diagnostic::new(item.place, headline).help(help));
    });
}

/// Whether `item` matches a `$`. One in a guard inside it is only looked at.
fn has_end(item: &Item) -> bool {
    match &item.kind {
        ItemKind::End => true,
        ItemKind::Spanned(inner) => has_end(inner),
        ItemKind::Name(_, arguments) => arguments.iter().any(has_end),
        ItemKind::Group(alternatives) => alternatives.iter().any(|it| it.items().into_iter().any(has_end)),
        ItemKind::Repeat(repeat) => has_end(&repeat.body) || repeat.separator.iter().any(|(item, _)| has_end(item)),
        _ => false,
    }
}

/// The tokens for each position, if the peek is no more than that.
pub fn row_of_tokens<'s>(items: &'s Item, scope: &Scope<'s>, names: &Names<'s>) -> Option<Vec<TokenSet>> {
    // Without a scanner there is no next token, and the text may have to choose between those of one position.
    if names.tokens.is_scannerless() {
        return None;
    }
    match &items.kind {
        ItemKind::Group(alternatives) if alternatives.len() == 1 && alternatives[0].guard.is_none() => {
            let elements = &alternatives[0].elements;
            let row = elements.iter().map(|element| one_token(&element.item, scope, names));
            if elements.len() <= limits::PEEK_LENGTH { row.collect() } else { None }
        }
        _ => Some(vec![one_token(items, scope, names)?]),
    }
}

/// The tokens that `item` matches, if it always matches just one.
fn one_token<'s>(item: &'s Item, scope: &Scope<'s>, names: &Names<'s>) -> Option<TokenSet> {
    match &item.kind {
        ItemKind::End => Some(TokenSet::of(END)),
        ItemKind::Spanned(inner) => one_token(inner, scope, names),
        ItemKind::Group(alternatives) => {
            let mut tokens = TokenSet::EMPTY;
            for alternative in alternatives {
                let ([only], None) = (alternative.elements.as_slice(), &alternative.guard) else { return None };
                tokens.add(&one_token(&only.item, scope, names)?);
            }
            Some(tokens)
        }
        _ => match scope.referent(item, names)? {
            Referent::Token(token) => Some(TokenSet::of(token)),
            Referent::Argument(argument) => one_token(argument.item, &argument.scope, names),
            Referent::Rule(..) => None,
        },
    }
}

/// Reports the peeks that reach what they cannot run, and drops the arguments that recognizers do not need.
pub fn finish(grammar: &mut Grammar<'_>, diagnostics: &mut Diagnostics) {
    if grammar.parser_rules().count() == grammar.rules.len() {
        return;
    }
    let calls = grammar.calls();
    drop_idle_parameters(grammar, &calls);
    let obstacles = grammar.rules.ids().map(|rule| obstacle(rule, grammar)).collect::<IdVec<RuleId, _>>();
    for (id, peek) in grammar.rules.iter().filter(|(_, rule)| rule.role == Role::Peek) {
        let place = grammar.nodes[peek.body].place;
        // A peek inside this one has an error of its own.
        let callees =
            |rule: RuleId| calls[rule].iter().copied().filter(|&it| grammar.rules[it].role != Role::Peek).collect();
        let path = graph::shortest_path(&[id], &callees, &mut |rule| obstacles[rule].is_some());
        if let Some(&rule) = path.as_ref().and_then(|path| path.last())
            && let Some(obstacle) = &obstacles[rule]
        {
            let guard = grammar.guard_of(id);
            let (what, why) = match *obstacle {
                Obstacle::Binding(ref binding) => {
                    let line = Place::from(binding.span()).line_remark();
                    (
                        format!("use of the binding `{binding}`"),
                        format!(" and nothing is bound, but it would need that{line}"),
                    )
                }
                Obstacle::Embed(embed) => {
                    ("`embed!`".to_owned(), format!(", but the other parser{} would run its own", embed.line_remark()))
                }
            };
            let name = &grammar.rules[rule].syntax.name.text;
            let error = Diagnostic::new(place, format!("{guard} cannot reach the {what} in `{name}`"))
                .note(format!("no block runs in {guard}{why}"));
            diagnostics.error_once(error.help("look at fewer items, or at a rule that matches the same without it"));
        }
    }
}

/// What keeps a rule from running as a recognizer.
enum Obstacle {
    Binding(Ident),
    Embed(Place),
}

fn obstacle(rule: RuleId, grammar: &Grammar<'_>) -> Option<Obstacle> {
    let rule = Some(&grammar.rules[rule]).filter(|rule| rule.role != Role::Parser)?;
    for node in rule.nodes().map(|node| &grammar.nodes[node]) {
        if let NodeKind::Take(_, Taken::Embedded) = node.kind {
            return Some(Obstacle::Embed(node.place));
        }
        if let Source::Item(item) = node.source
            && let Some(binding) =
                used_binding(node.written_in(), item, &[conditions(node), item.expressions()].concat())
        {
            return Some(Obstacle::Binding(binding));
        }
    }
    None
}

/// Without blocks, arguments matter only to counts, lengths and conditions. A recognizer that needs none gives the same
/// result wherever it is called from, which can thus be remembered.
fn drop_idle_parameters(grammar: &mut Grammar<'_>, calls: &Graph<RuleId>) {
    let mut needs = IdSet::EMPTY;
    let parser_rules = grammar.parser_rules().count();
    let order = Vec::from_iter((parser_rules..grammar.rules.len()).map(RuleId::new));
    graph::settle(&order, &graph::reversed(calls), &mut |id| {
        let rule = &grammar.rules[id];
        let uses_parameter = |expression: &Code| {
            let variables = expression.variables();
            rule.parameters.iter().any(|parameter| variables.contains(parameter.name))
        };
        rule.nodes().any(|node| needed_expressions(&grammar.nodes[node], &needs).into_iter().any(uses_parameter))
            && needs.insert(id)
    });
    let is_idle = |rule: RuleId| rule.index() >= parser_rules && !needs.contains(rule);
    for node in grammar.nodes.ids() {
        let node = &mut grammar.nodes[node];
        if matches!(node.kind, NodeKind::Call(callee, _) if is_idle(callee)) {
            node.arguments.clear();
        }
        for peek in node.kind.peeks_mut().into_iter().filter(|peek| is_idle(peek.rule)) {
            peek.arguments.clear();
        }
    }
    for rule in order.into_iter().filter(|&rule| is_idle(rule)) {
        grammar.rules[rule].parameters.clear();
    }
}

/// The node's count, length and conditions, and its arguments to rules that `need` them.
fn needed_expressions<'s>(node: &Node<'s>, need: &IdSet<RuleId>) -> Vec<&'s Code> {
    let mut expressions = match &node.kind {
        NodeKind::Call(callee, _) if need.contains(*callee) => node.arguments.clone(),
        NodeKind::Take(length, _) => vec![*length],
        NodeKind::Repeat(repeat) => repeat.bounds.map_or(Vec::new(), |bounds| bounds.expressions()),
        _ => Vec::new(),
    };
    expressions.extend(conditions(node));
    for guard in node.kind.guards() {
        for peek in guard.peeks().filter(|peek| need.contains(peek.rule)) {
            expressions.extend(&peek.arguments);
        }
    }
    expressions
}

fn conditions<'s>(node: &Node<'s>) -> Vec<&'s Code> {
    node.kind.guards().into_iter().filter_map(|guard| guard.when).collect()
}
