//! Writes a grammar: in full for the macro, and without its bindings and blocks for a failed test.

use std::fmt;

use super::grammar::{Alternative, Count, Extra, Fixity, Grammar, Item, Operator, Repeat, Site};
use super::{END, TokenSet};

impl Grammar {
    /// The input of `grammar!`.
    pub fn source(&self) -> String {
        format!("#[allow(unused)] parser G;\n{}", self.text(true))
    }

    fn text(&self, shows_values: bool) -> String {
        let annotation = |token| if self.number == Some(token) { ": u8" } else { "" };
        let tokens =
            self.tokens.iter().enumerate().filter_map(|(index, token)| token.declaration(index, annotation(index)));
        let mut text = Vec::from_iter(tokens).join(" ") + "\n";
        for (index, rule) in self.rules.iter().enumerate() {
            let printer = Printer { grammar: self, rule: index, has_values: shows_values && rule.is_typed };
            let recover = if printer.has_values { "#[recover(Value::Nothing)] " } else { "#[recover] " };
            let marks = [(rule.no_skip, "#[no_skip] "), (rule.recovers, recover), (index == 0, "pub ")];
            let marks = String::from_iter(marks.into_iter().filter_map(|(is_set, mark)| is_set.then_some(mark)));
            let annotation = if printer.has_values { ": Value" } else { "" };
            text += &format!("{marks}r{index}{annotation} = {};\n", printer.alternatives(&rule.alternatives));
        }
        text
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(false))
    }
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    grammar: &'a Grammar,
    rule: usize,
    has_values: bool,
}

impl Printer<'_> {
    fn alternatives(self, alternatives: &[Alternative]) -> String {
        Vec::from_iter(alternatives.iter().map(|alternative| self.alternative(alternative))).join(" | ")
    }

    fn alternative(self, alternative @ Alternative { site, operator, items }: &Alternative) -> String {
        let operand =
            |has_it: fn(Fixity) -> bool| operator.filter(|it| has_it(it.fixity)).map(|_| Item::Rule(self.rule));
        let (left, right) = (operand(Fixity::has_left_operand), operand(Fixity::has_right_operand));
        let items = Vec::from_iter(left.iter().chain(items).chain(&right));
        let has_block = self.has_values && !self.grammar.passes_value_on(alternative);

        let (mut words, mut parts) = (Vec::new(), Vec::new());
        // At the very start, the guard of a repetition would be taken for that of the alternative.
        if items
            .first()
            .is_none_or(|item| matches!(item, Item::Repeat(it) if self.grammar.guards.contains_key(&it.site)))
        {
            words.push("()".to_owned());
        }
        for (index, item) in items.into_iter().enumerate() {
            if has_block && self.grammar.binds(item) {
                words.push(format!("v{index}:{}", self.item(item)));
                parts.push(format!("v{index}.into_value()"));
            } else {
                words.push(self.item(item));
            }
        }
        if has_block {
            match Extra::of(*site) {
                Extra::Nothing => {}
                Extra::Span => parts.push("Value::Span(span!().into())".to_owned()),
                Extra::Text => parts.push("text!().into_value()".to_owned()),
            }
            words.push(format!("{{ Value::node({site}, [{}]) }}", parts.join(", ")));
        }
        format!("{}{}{}", operator.map_or_else(String::new, attribute), self.guard(*site), words.join(" "))
    }

    fn item(self, item: &Item) -> String {
        match item {
            Item::Token(token) => self.token(*token),
            Item::Rule(rule) => format!("r{rule}"),
            Item::Group(alternatives) => format!("({})", self.alternatives(alternatives)),
            Item::Repeat(repeat) => self.repeat(repeat),
        }
    }

    fn repeat(self, Repeat { site, body, count, separator, may_trail }: &Repeat) -> String {
        let suffix = match count {
            Count::Optional => "?",
            Count::Any => "*",
            Count::AtLeastOne => "+",
        };
        let separator = separator.as_ref().map_or_else(String::new, |separator| {
            format!(" {} {}", if *may_trail { "%%" } else { "%" }, Self { has_values: false, ..self }.item(separator))
        });
        format!("{}{}{suffix}{separator}", self.guard(*site), self.item(body))
    }

    fn guard(self, site: Site) -> String {
        let Some(guard) = self.grammar.guards.get(&site) else { return String::new() };
        let positions = Vec::from_iter(guard.peek.iter().map(|&position| self.position(position))).join(" ");
        let attributes = [
            guard.is_prefer().then(|| "#[prefer] ".to_owned()),
            (!guard.peek.is_empty()).then(|| format!("#[peek({positions})] ")),
            guard.when.map(|condition| format!("#[when({})] ", condition.source())),
        ];
        attributes.into_iter().flatten().collect()
    }

    fn position(self, tokens: TokenSet) -> String {
        match &Vec::from_iter(tokens.iter().map(|token| self.token(token)))[..] {
            [token] => token.clone(),
            tokens => format!("({})", tokens.join(" | ")),
        }
    }

    fn token(self, token: usize) -> String {
        if token == END { "$".to_owned() } else { self.grammar.tokens[token].mention(token) }
    }
}

fn attribute(Operator { fixity, level }: Operator) -> String {
    let name = match fixity {
        Fixity::Left => "left",
        Fixity::Right => "right",
        Fixity::Nonassoc => "nonassoc",
        Fixity::Prefix => "prefix",
        Fixity::Postfix => "postfix",
    };
    format!("#[{name}({level})] ")
}
