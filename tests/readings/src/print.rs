//! Writes a grammar as the input of `grammar!`. Its blocks build the values that [`crate::value`] describes.

use std::fmt::{self, Display};

use crate::grammar::{Alternative, Count, Grammar, Guard, Item, Repeat, Rule, RuleId, SkipId, Spelling, TokenId};

/// With `{:#}` the types, bindings and blocks are left out, which is easier to read.
impl Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bytes, tree) = (when(self.is_bytes, "#[input(bytes)] "), when(self.has_tree, "#[tree] "));
        writeln!(f, "#[scannerless] #[allow(unused)] {bytes}{tree}{}parser G(n: usize);", skips(&self.skip_list))?;
        for (id, skip) in self.skips.iter().enumerate() {
            writeln!(f, "skip S{id} = {};", skip.spelling)?;
        }
        for (id, token) in self.tokens.iter().enumerate() {
            let priority = when(token.priority > 0, &format!("#[priority({})] ", token.priority));
            match token.spelling {
                Spelling::Pattern(_) => writeln!(f, "{priority}token T{id} = {};", token.spelling)?,
                _ if token.priority > 0 => writeln!(f, "{priority}token {};", token.spelling)?,
                _ => {}
            }
        }
        for (id, rule) in self.rules.iter().enumerate() {
            let printer = Printer { grammar: self, rule: id, has_values: rule.has_type && !f.alternate() };
            writeln!(f, "{}", printer.rule(rule))?;
        }
        Ok(())
    }
}

impl Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::AnyCase(text) => write!(f, "{text:?}i"),
            Self::Pattern(pattern) => write!(f, "r\"{}\"", pattern.source()),
        }
    }
}

impl Grammar {
    /// As in the rules, and in `Error::expected`.
    pub fn name(&self, token: TokenId) -> String {
        match &self.tokens[token].spelling {
            Spelling::Pattern(_) => format!("T{token}"),
            literal => literal.to_string(),
        }
    }
}

struct Printer<'g> {
    grammar: &'g Grammar,
    rule: RuleId,
    has_values: bool,
}

impl Printer<'_> {
    fn rule(&self, rule: &Rule) -> String {
        let attributes = [
            when(rule.no_skip, "#[no_skip] "),
            skips(&rule.skip_list),
            when(rule.recovers, if self.has_values { "#[recover(String::new())] " } else { "#[recover] " }),
            when(rule.is_entry, "pub "),
        ];
        let (of_type, body) = (when(self.has_values, ": String"), self.alternatives(&rule.alternatives));
        format!("{}r{}{of_type} = {body};", attributes.concat(), self.rule)
    }

    fn alternatives(&self, alternatives: &[Alternative]) -> String {
        Vec::from_iter(alternatives.iter().enumerate().map(|(index, it)| self.alternative(index, it))).join(" | ")
    }

    fn alternative(&self, index: usize, alternative: &Alternative) -> String {
        let operand = || format!("r{}", self.rule);
        let mut items = Vec::from_iter(alternative.has_left_operand().then(operand));
        items.extend(alternative.items.iter().map(|item| self.item(item)));
        items.extend(alternative.has_right_operand().then(operand));

        let values = Vec::from_iter((0..items.len()).map(|place| format!("&v{place}"))).join(", ");
        for (place, item) in items.iter_mut().enumerate() {
            if self.has_values {
                *item = format!("v{place}:{item}");
            } else if item.starts_with('#') {
                // Without a name before it, the guard could be taken for that of the alternative.
                *item = format!("_:{item}");
            }
        }
        let operator = alternative.operator.map(|it| format!("#[{:?}({})] ", it.fixity, it.level).to_lowercase());
        let row = if items.is_empty() { "()".to_owned() } else { items.join(" ") };
        let block = when(self.has_values, &format!(" {{ row({index}, &[{values}]) }}"));
        format!("{}{}{row}{block}", operator.unwrap_or_default(), self.guard(&alternative.guard))
    }

    fn item(&self, item: &Item) -> String {
        match item {
            &Item::Token { token, .. } => self.grammar.name(token),
            Item::Call(rule) => format!("r{rule}"),
            Item::Group(alternatives) => format!("({})", self.alternatives(alternatives)),
            Item::Repeat(repeat) => self.repeat(repeat),
            Item::Take(length) => format!("take!({length})"),
        }
    }

    fn repeat(&self, repeat: &Repeat) -> String {
        let suffix = match repeat.count {
            Count::Optional => "?".to_owned(),
            Count::Any => "*".to_owned(),
            Count::AtLeastOne => "+".to_owned(),
            Count::Between(least, most) if least == most => format!("*[{least}]"),
            Count::Between(least, most) => format!("*[{least}..={most}]"),
            Count::Argument => "*[n]".to_owned(),
            Count::UpToArgument => "*[..=n]".to_owned(),
        };
        let separator = repeat.separator.as_ref().map(|separator| {
            format!(" {} {}", if separator.may_trail { "%%" } else { "%" }, self.item(&separator.item))
        });
        format!("{}{}{suffix}{}", self.guard(&repeat.guard), self.item(&repeat.item), separator.unwrap_or_default())
    }

    fn guard(&self, guard: &Option<Guard>) -> String {
        let row = |tokens: &[TokenId]| Vec::from_iter(tokens.iter().map(|&it| self.grammar.name(it))).join(" ");
        match guard {
            None => String::new(),
            Some(Guard::Prefer) => "#[prefer] ".to_owned(),
            Some(Guard::When(holds)) => format!("#[when(n {} 9)] ", if *holds { '<' } else { '>' }),
            Some(Guard::Peek(tokens)) => format!("#[peek({})] ", row(tokens)),
            Some(Guard::Unless(tokens)) => format!("#[unless({})] ", row(tokens)),
        }
    }
}

fn skips(list: &Option<Vec<SkipId>>) -> String {
    let Some(list) = list else { return String::new() };
    format!("#[skip({})] ", Vec::from_iter(list.iter().map(|id| format!("S{id}"))).join(", "))
}

fn when(condition: bool, text: &str) -> String {
    if condition { text.to_owned() } else { String::new() }
}
