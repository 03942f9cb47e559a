//! Writes a grammar: in full for the macro, and without its bindings and blocks for a failed test.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use super::TokenSet;
use super::grammar::{
    Alternative, Count, Extra, FIRST_ARGUMENT, Fixity, Grammar, Item, Number, Operator, Parameter, Repeat, Site,
};
use crate::grammar::{Role, Token};

impl Grammar {
    /// The input of `grammar!`.
    pub fn source(&self) -> String {
        self.text("G", true, None)
    }

    /// That of the grammar which it embeds, if any.
    pub fn inner_source(&self) -> Option<String> {
        self.inner.as_ref().map(|inner| inner.text("Inner", true, None))
    }

    /// The same with the items of each peek in a rule or group of their own, if it has a peek.
    pub fn respelled_source(&self) -> Option<String> {
        let has_peek = self.guards.values().any(|it| it.peek.len() > 1 || it.peeked_items > 0 || it.unless.is_some());
        let rules = RefCell::default();
        has_peek.then(|| self.text("G", true, Some(&rules)) + &String::from_iter(rules.take().into_values()))
    }

    /// An expression for the handle of its entry rule.
    pub fn handle(&self) -> String {
        self.handle_of("G")
    }

    pub fn handle_of(&self, name: &str) -> String {
        format!("{name}::r0({})", self.argument(Number::Literal(FIRST_ARGUMENT)).unwrap_or_default())
    }

    fn argument(&self, number: Number) -> Option<String> {
        Some(match (self.parameter?, number) {
            (Parameter::Bool, Number::Literal(value)) => (value == 1).to_string(),
            (_, Number::Literal(value)) => value.to_string(),
            (_, Number::Parameter) => "n".to_owned(),
            (_, Number::Successor) => "(n + 1) % 3".to_owned(),
            (_, Number::Opposite) => "!n".to_owned(),
        })
    }

    /// The expression for a count or a length.
    fn count(&self, number: Number) -> String {
        match number {
            Number::Literal(value) => value.to_string(),
            _ if self.parameter == Some(Parameter::Bool) => format!("usize::from({})", self.argument(number).unwrap()),
            _ => self.argument(number).unwrap(),
        }
    }

    fn parameter_list(&self) -> &'static str {
        match self.parameter {
            Some(Parameter::Usize) => "[n: usize]",
            Some(Parameter::Bool) => "[n: bool]",
            None => "",
        }
    }

    fn header(&self, name: &str) -> String {
        let attributes = [
            self.is_contextual.then(|| "#[contextual] ".to_owned()),
            self.has_indentation.then(|| "#[indentation(NEWLINE, INDENT, DEDENT)] ".to_owned()),
            self.has_tree.then(|| "#[tree] ".to_owned()),
            (self.lookahead > 1).then(|| format!("#[lookahead({})] ", self.lookahead)),
            self.skips.map(skip_list),
        ];
        format!("#[allow(unused)] {}parser {name};\n", String::from_iter(attributes.into_iter().flatten()))
    }

    fn declaration(&self, index: usize) -> Option<String> {
        let token = &self.tokens[index];
        let role = if self.is_contextual && token.role == Role::Contextual { Role::Global } else { token.role };
        let text =
            Token { role, ..token.clone() }.declaration(index, if self.number == Some(index) { ": u8" } else { "" })?;
        Some(if role == Role::Skip { text.replacen("skip ", &format!("skip S{index} = "), 1) } else { text })
    }

    fn text(&self, name: &str, shows_values: bool, peek_rules: Option<&PeekRules>) -> String {
        let tokens = Vec::from_iter((0..self.tokens.len()).filter_map(|index| self.declaration(index)));
        let mut text = self.header(name) + &tokens.join(" ") + "\n";
        let parameter = self.parameter_list();
        for (index, rule) in self.rules.iter().enumerate() {
            let has_values = shows_values && rule.is_typed;
            let printer = Printer { grammar: self, rule: index, has_values, is_in_peek: false, peek_rules };
            let recover = if printer.has_values { "#[recover(Value::Nothing)] " } else { "#[recover] " };
            let marks = [(rule.no_skip, "#[no_skip] "), (rule.recovers, recover), (index == 0, "pub ")];
            let marks = String::from_iter(marks.into_iter().filter_map(|(is_set, mark)| is_set.then_some(mark)));
            let annotation = if printer.has_values { ": Value" } else { "" };
            text.extend(rule.skips.map(skip_list));
            text +=
                &format!("{marks}r{index}{parameter}{annotation} = {};\n", printer.alternatives(&rule.alternatives));
        }
        text
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text("G", false, None))?;
        self.inner.iter().try_for_each(|inner| f.write_str(&inner.text("Inner", false, None)))
    }
}

/// The rules into which the items of peeks have been moved.
type PeekRules = RefCell<BTreeMap<String, String>>;

#[derive(Clone, Copy)]
struct Printer<'a> {
    grammar: &'a Grammar,
    rule: usize,
    has_values: bool,
    is_in_peek: bool,
    peek_rules: Option<&'a PeekRules>,
}

impl Printer<'_> {
    fn alternatives(self, alternatives: &[Alternative]) -> String {
        Vec::from_iter(alternatives.iter().map(|alternative| self.alternative(alternative))).join(" | ")
    }

    fn alternative(self, alternative @ Alternative { site, operator, items }: &Alternative) -> String {
        let guard = self.guard(*site, items);
        let operand = |has_it: fn(Fixity) -> bool| {
            operator.filter(|it| has_it(it.fixity)).map(|_| Item::Rule(self.rule, Number::Parameter))
        };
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
            let side = [&left, &right].iter().position(|it| it.as_ref().is_some_and(|it| std::ptr::eq(it, item)));
            let text = match side.zip(*operator) {
                Some((side, operator)) if operator.is_spanned[side] => format!("spanned!(r{})", self.rule),
                Some(_) => format!("r{}", self.rule),
                None => self.item(item),
            };
            if has_block && self.grammar.binds(item) {
                words.push(format!("v{index}:{text}"));
                parts.push(format!("v{index}.into_value()"));
            } else {
                words.push(text);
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
        format!("{}{guard}{}", operator.map_or_else(String::new, attribute), words.join(" "))
    }

    fn item(self, item: &Item) -> String {
        match item {
            Item::Token(token) => self.token(*token),
            Item::Take(length) => format!("take!({})", self.grammar.count(*length)),
            Item::Rule(rule, argument) => match self.grammar.argument(*argument) {
                Some(argument) => format!("r{rule}[{argument}]"),
                None => format!("r{rule}"),
            },
            Item::Group(alternatives) => format!("({})", self.alternatives(alternatives)),
            Item::Repeat(repeat) => self.repeat(repeat),
            Item::Spanned(inner) => format!("spanned!({})", self.item(inner)),
            Item::Skipped => if self.is_in_peek { "()" } else { "skipped!()" }.to_owned(),
            Item::Embed => format!("embed!({})", self.grammar.inner.as_ref().unwrap().handle_of("Inner")),
        }
    }

    fn repeat(self, Repeat { site, body, count, separator, may_trail }: &Repeat) -> String {
        let suffix = match count {
            Count::Optional => "?".to_owned(),
            Count::Any => "*".to_owned(),
            Count::AtLeastOne => "+".to_owned(),
            Count::Exactly(number) => format!("*[{}]", self.grammar.count(*number)),
            Count::Between(least, Some(most)) => format!("*[{least}..={}]", self.grammar.count(*most)),
            Count::Between(least, None) => format!("*[{least}..]"),
        };
        let separator = separator.as_ref().map_or_else(String::new, |separator| {
            format!(" {} {}", if *may_trail { "%%" } else { "%" }, Self { has_values: false, ..self }.item(separator))
        });
        format!("{}{}{suffix}{separator}", self.guard(*site, std::slice::from_ref(body)), self.item(body))
    }

    /// That of the branch with these `items`.
    fn guard(self, site: Site, items: &[Item]) -> String {
        let Some(guard) = self.grammar.guards.get(&site) else { return String::new() };
        let attributes = [
            guard.is_prefer().then(|| "#[prefer] ".to_owned()),
            self.peek("peek", site, &items[..guard.peeked_items], &guard.peek),
            guard.unless.as_ref().and_then(|unless| self.peek("unless", site, &items[..unless.items], &unless.row)),
            guard.when.map(|condition| format!("#[when({})] ", condition.source())),
        ];
        attributes.into_iter().flatten().collect()
    }

    /// The attribute `word` on `items` and then a `row` of tokens, unless there is neither.
    fn peek(self, word: &str, site: Site, items: &[Item], row: &[TokenSet]) -> Option<String> {
        let items = items.iter().map(|item| Self { has_values: false, is_in_peek: true, ..self }.item(item));
        let text = Vec::from_iter(items.chain(row.iter().map(|&position| self.position(position)))).join(" ");
        // At the very start, the guard of a repetition would be taken for that of the whole peek.
        let text = if text.starts_with('#') { format!("() {text}") } else { text };
        (!text.is_empty()).then(|| format!("#[{word}({})] ", self.respelled(word, site, text)))
    }

    fn respelled(self, word: &str, site: Site, items: String) -> String {
        let Some(rules) = self.peek_rules else { return items };
        // No rule can have a `$`.
        if site.is_multiple_of(4) || items.contains('$') {
            return format!("({items}) ()");
        }
        let no_skip = if self.grammar.rules[self.rule].no_skip { "#[no_skip] " } else { "" };
        let (name, parameters) = (format!("{word}{site}"), self.grammar.parameter_list());
        rules.borrow_mut().insert(name.clone(), format!("{no_skip}{name}{parameters} = {items};\n"));
        name + if parameters.is_empty() { "" } else { "[n]" }
    }

    fn position(self, tokens: TokenSet) -> String {
        match &Vec::from_iter(tokens.iter().map(|token| self.token(token)))[..] {
            [token] => token.clone(),
            tokens => format!("({})", tokens.join(" | ")),
        }
    }

    fn token(self, token: usize) -> String {
        self.grammar.token(token).map_or_else(|| self.grammar.name(token), |it| it.mention(token))
    }
}

fn skip_list(skips: TokenSet) -> String {
    format!("#[skip({})] ", Vec::from_iter(skips.iter().map(|skip| format!("S{skip}"))).join(", "))
}

fn attribute(Operator { fixity, level, .. }: Operator) -> String {
    let name = format!("{fixity:?}").to_lowercase();
    format!("#[{name}({level})] ")
}
