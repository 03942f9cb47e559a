//! The mistakes that show in rules as written, so that a generic rule is checked once, used or not.

use super::names::{Meaning, Names, WrittenRuleId};
use super::scope::parameter_with_arguments;
use super::{arguments, peeks};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::graph;
use crate::support::ids::{Id, IdSet, IdVec};
use crate::support::map::Set;
use crate::support::words;
use crate::syntax::{self, Code, Context, Guard, Item, ItemKind, Name, Rule};

/// How many unknown names get a search for the nearest one.
const MAX_SEARCHES: usize = 50;

/// Returns the generic rules that could be filled in without end.
pub fn check<'s>(
    grammar: &'s syntax::Grammar,
    names: &Names<'s>,
    diagnostics: &mut Diagnostics,
) -> IdSet<WrittenRuleId> {
    let mut checker = Checker { grammar, names, diagnostics, unknown: Set::default() };
    for block in grammar.tokens.iter().filter_map(|token| token.block.as_ref()) {
        checker.code(block, CodeIn::Block);
    }
    for rule in &grammar.rules {
        checker.head(rule);
        rule.recover.iter().for_each(|code| checker.code(code, CodeIn::Block));
        rule.guards().into_iter().for_each(|guard| checker.guard(guard));
        rule.visit(&mut |item| checker.item(item, rule));
    }
    let endless = checker.growing_arguments();
    for rule in &grammar.rules {
        arguments::check(rule, grammar, names, diagnostics);
    }
    endless
}

struct Checker<'a, 's> {
    grammar: &'s syntax::Grammar,
    names: &'a Names<'s>,
    diagnostics: &'a mut Diagnostics,
    unknown: Set<&'s str>,
}

/// Where a piece of Rust code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CodeIn {
    Block,
    Guard,
}

impl<'s> Checker<'_, 's> {
    fn head(&mut self, rule: &Rule) {
        let name = rule.name.text.as_str();
        if rule.is_entry && !rule.name.can_be_entry() {
            let error = Diagnostic::new(rule.name.span, format!("a `pub` rule cannot be called `{name}`"));
            self.diagnostics
                .error(error.note("it becomes a function of the parser's struct").help("choose another name"));
        }
        if let Some(parameter) = rule.parameters.first().filter(|_| rule.is_entry) {
            let error = Diagnostic::new(parameter.span, "a generic rule cannot be `pub`");
            self.diagnostics
                .error(error.help(format!("add a rule that fills it in, as in `pub start = {name}<item>;`")));
        }
        let is_repeated = |&(index, name): &(usize, &Name)| rule.parameter(&name.text) != Some(index);
        for (_, parameter) in rule.parameters.iter().enumerate().filter(is_repeated) {
            let error = Diagnostic::new(parameter.span, format!("two parameters are called `{}`", parameter.text));
            self.diagnostics.error(error.help("rename one"));
        }
        if let Some(parameter) = parameter_with_arguments(rule) {
            let error = Diagnostic::new(parameter.span(), format!("the parameter `{parameter}` takes no arguments"))
                .note("in the rule's type, a parameter stands for the whole type of its argument")
                .help("remove the arguments, or rename the parameter if you mean a type of this name");
            self.diagnostics.error(error);
        }
    }

    fn item(&mut self, item: &'s Item, rule: &'s Rule) {
        match &item.kind {
            ItemKind::Name(name, arguments) => {
                self.name(item, name, arguments.len(), rule);
                arguments.iter().for_each(|argument| argument.visit(&mut |inner| self.inside_argument(inner)));
            }

            ItemKind::Action(code) => self.code(code, CodeIn::Block),
            ItemKind::Take(_) => {
                self.needs_text(item, "take", "have your lexer take the bytes; to repeat a token, write `TOKEN*[n]`");
            }
            ItemKind::Embed(_) => {
                self.needs_text(item, "embed", "have your lexer give that text as one token, and parse it in a block");
            }
            ItemKind::Skipped => self.needs_text(item, "skipped", "have your lexer put the comments into its tokens"),
            _ => {}
        }
    }

    fn needs_text(&mut self, item: &Item, word: &str, help: &str) {
        if self.grammar.header.reads_tokens() {
            let headline = format!("`{word}!` needs text, but this grammar reads tokens");
            self.diagnostics.error(Diagnostic::new(item.place, headline).help(help));
        }
    }

    fn name(&mut self, item: &Item, name: &'s Name, given: usize, rule: &'s Rule) {
        let text = name.text.as_str();
        let (noun, parameters) = match self.names.get(text) {
            _ if rule.parameter(text).is_some() => ("parameter", &[][..]),
            Some(Meaning::Rule(id)) => ("rule", &self.grammar.rules[id.index()].parameters[..]),
            Some(Meaning::Token(_)) => ("token", &[][..]),
            Some(Meaning::Piece) => {
                let error = Diagnostic::new(name.span, format!("`{text}` is a piece for other patterns, not a token"));
                return self
                    .diagnostics
                    .error_once(error.help(format!("declare it with `token`, or write `r\"(?&{text})\"` here")));
            }
            Some(Meaning::Skip(_)) => {
                let error = Diagnostic::new(name.span, format!("`{text}` is a skip, not a token"));
                let help =
                    "remove it here, since a skip may stand between any items; to require it, declare it with `token`";
                return self.diagnostics.error_once(error.help(help));
            }
            None => return self.unknown(name, rule),
        };
        if given != parameters.len() {
            self.diagnostics.error(wrong_argument_count(item, noun, text, parameters, given));
        }
    }

    fn unknown(&mut self, name: &'s Name, rule: &'s Rule) {
        let text = name.text.as_str();
        if self.grammar.lost_a_declaration || !self.unknown.insert(text) {
            return;
        }
        if text == "skip" {
            let error = Diagnostic::new(name.span, format!("missing `;` after the rule `{}`", rule.name.text));
            return self.diagnostics.error(error.help("add `;` before `skip`"));
        }
        let is_token = !text.chars().any(char::is_lowercase);
        let nearest = (self.unknown.len() <= MAX_SEARCHES).then(|| self.names.nearest(text, rule)).flatten();
        let help = match nearest {
            _ if matches!(text, "EOF" | "EOI") => syntax::END_OF_INPUT.to_owned(),
            _ if text == "SOI" => "remove it: a `pub` rule always matches all of the input".to_owned(),
            Some(nearest) => format!("a similar name exists: `{nearest}`"),
            None if is_token => format!("declare it with `token {text} = ...;`"),
            None => format!("define it with `{text} = ...;`, or write `\"{text}\"` to match this text"),
        };
        let headline = format!("unknown {} `{text}`", if is_token { "token" } else { "rule" });
        self.diagnostics.error(Diagnostic::new(name.span, headline).help(help));
    }

    fn inside_argument(&mut self, item: &Item) {
        let is_code = matches!(item.kind, ItemKind::Action(_) | ItemKind::Embed(_));
        if is_code || item.has_binding() || item.guards().iter().any(|guard| guard.when.is_some()) {
            let error = Diagnostic::new(item.place, "an argument of a generic rule cannot have bindings or Rust code");
            self.diagnostics.error_once(error.help("move this into a rule of its own, and pass that rule"));
        }
    }

    fn guard(&mut self, guard: &'s Guard) {
        guard.when.iter().for_each(|code| self.code(code, CodeIn::Guard));
        guard.peek.iter().for_each(|items| peeks::check_items(items, peeks::PEEK, self.diagnostics));
        guard.unless.iter().for_each(|items| peeks::check_items(items, peeks::UNLESS, self.diagnostics));
    }

    fn code(&mut self, code: &Code, code_in: CodeIn) {
        for &(context, span) in &code.context {
            let name = context.name();
            let home = if matches!(context, Context::Text | Context::Span) { CodeIn::Block } else { CodeIn::Guard };
            let reads_tokens = self.grammar.header.reads_tokens();
            let help = match (code_in, reads_tokens) {
                (CodeIn::Guard, false) => "a guard sees earlier bindings, `next!()`, `rest!()` and `skipped!()`",
                (CodeIn::Guard, true) => "a guard sees earlier bindings and `next!()`, which is an `Option<&Token>`",
                (CodeIn::Block, false) => "a block sees its bindings, `text!()` and `span!()`",
                (CodeIn::Block, true) => "keep the text in your token, or slice your source with `span!()`",
            };
            let headline = match code_in {
                _ if reads_tokens && !matches!(context, Context::Span | Context::Next) => {
                    format!("`{name}!()` needs text, but this grammar reads tokens")
                }
                _ if home == code_in => continue,
                CodeIn::Guard => format!("`{name}!()` works in a block, not in a guard"),
                CodeIn::Block => format!("`{name}!()` works in `#[when(...)]`, not in a block"),
            };
            let error = Diagnostic::new(span, headline).help(help);
            self.diagnostics.error(error);
        }
    }

    /// Inside a cycle of rules, an argument that wraps a parameter would grow with every trip.
    fn growing_arguments(&mut self) -> IdSet<WrittenRuleId> {
        let uses: IdVec<WrittenRuleId, _> = self.grammar.rules.iter().map(|rule| self.generic_uses(rule)).collect();
        let calls = uses.map(|uses| uses.iter().map(|&(callee, _)| callee).collect());
        let mut endless = IdSet::EMPTY;
        for cycle in graph::cycles(&calls) {
            let members: IdSet<WrittenRuleId> = cycle.iter().copied().collect();
            for caller in cycle {
                let rule = &self.grammar.rules[caller.index()];
                let grows = |&&(callee, argument): &&(WrittenRuleId, &Item)| {
                    members.contains(callee) && wraps_a_parameter(argument, rule)
                };
                for (_, argument) in uses[caller].iter().filter(grows) {
                    let error =
                        Diagnostic::new(argument.place, format!("`{}` would be filled in without end", rule.name.text))
                            .note("it is part of a cycle, and this argument grows with every trip round it")
                            .help("inside a cycle, pass a bare parameter, or an item that mentions none");
                    self.diagnostics.error_once(error);
                    endless.add(&members);
                }
            }
        }
        endless
    }

    /// Each argument that `rule` gives to a generic rule, with that rule.
    fn generic_uses(&self, rule: &'s Rule) -> Vec<(WrittenRuleId, &'s Item)> {
        let mut uses = Vec::new();
        rule.visit(&mut |item| {
            if let ItemKind::Name(name, arguments) = &item.kind
                && let Some(Meaning::Rule(callee)) = self.names.get(&name.text)
            {
                uses.extend(arguments.iter().map(|argument| (callee, argument)));
            }
        });
        uses
    }
}

fn wraps_a_parameter(argument: &Item, rule: &Rule) -> bool {
    let mut mentions = false;
    argument.visit(&mut |item| mentions |= rule.is_parameter(item));
    mentions && argument.as_name().is_none()
}

fn wrong_argument_count(item: &Item, noun: &str, name: &str, parameters: &[Name], given: usize) -> Diagnostic {
    let (wanted, given) = words::argument_counts(parameters.len(), given);
    let spelled = words::joined(parameters.iter().map(|parameter| &parameter.text), ", ");
    let help = if spelled.is_empty() {
        format!("write `{name}` alone")
    } else {
        format!("it is declared as `{name}<{spelled}>`")
    };
    Diagnostic::new(item.place, format!("the {noun} `{name}` takes {wanted}, but is given {given}")).help(help)
}
