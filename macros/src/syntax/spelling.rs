//! The tree back as grammar text, without bindings and blocks.

use super::{Alternative, Count, Guard, Item, ItemKind, Literal, Name, Operator, PeekPosition, Repeat, Trailing};

/// Spells items, with these texts in place of a generic rule's parameters.
#[derive(Clone, Copy)]
pub struct Speller<'a> {
    pub parameters: &'a [Name],
    pub arguments: &'a [String],
}

impl Speller<'_> {
    pub const AS_WRITTEN: Self = Self { parameters: &[], arguments: &[] };

    /// An alternative with its attributes.
    pub fn alternative(self, alternative: &Alternative) -> String {
        let attributes = alternative.operator.map(Operator::spelling).into_iter();
        let attributes = attributes.chain(alternative.guard.as_ref().map(|guard| self.guard(guard)));
        attributes.chain([self.sequence(alternative)]).collect::<Vec<_>>().join(" ")
    }

    /// An alternative without its attributes.
    pub fn sequence(self, alternative: &Alternative) -> String {
        let items = self.items(alternative);
        if items.is_empty() { "()".to_owned() } else { items.join(" ") }
    }

    pub fn items(self, alternative: &Alternative) -> Vec<String> {
        alternative.items().map(|item| self.item(item)).collect()
    }

    pub fn item(self, item: &Item) -> String {
        match &item.kind {
            ItemKind::Literal(literal) => format!("{}{}", literal.name(), if literal.ignore_case { "i" } else { "" }),
            ItemKind::Pattern(pattern) => pattern.written.clone(),
            ItemKind::Name(name, arguments) if arguments.is_empty() => self.name(name),
            ItemKind::Name(name, arguments) => {
                format!("{}<{}>", name.text, join(arguments, ", ", |item| self.item(item)))
            }
            ItemKind::Group(alternatives) => {
                format!("({})", join(alternatives, " | ", |inner| self.alternative(inner)))
            }
            ItemKind::Repeat(repeat) => match &repeat.guard {
                Some(guard) => format!("({} {})", self.guard(guard), self.repeat(repeat)),
                None => self.repeat(repeat),
            },
            ItemKind::Empty | ItemKind::Action(_) | ItemKind::Broken => "()".to_owned(),
        }
    }

    fn name(self, name: &Name) -> String {
        let mut substitutions = self.parameters.iter().zip(self.arguments);
        substitutions
            .find(|(parameter, _)| parameter.text == name.text)
            .map_or(&name.text, |(_, argument)| argument)
            .clone()
    }

    /// Without its guard.
    pub fn repeat(self, repeat: &Repeat) -> String {
        let body = format!("{}{}", self.item(&repeat.body), repeat.count.suffix());
        match &repeat.separator {
            Some((separator, Trailing::Forbidden)) => format!("{body} % {}", self.item(separator)),
            Some((separator, Trailing::Allowed)) => format!("{body} %% {}", self.item(separator)),
            None => body,
        }
    }

    fn guard(self, guard: &Guard) -> String {
        let peek =
            (!guard.peek.is_empty()).then(|| format!("#[peek({})]", join(&guard.peek, " ", |at| self.position(at))));
        match (peek, &guard.when) {
            (Some(peek), Some(_)) => format!("{peek} #[when(..)]"),
            (Some(peek), None) => peek,
            (None, Some(_)) => "#[when(..)]".to_owned(),
            (None, None) => "#[prefer]".to_owned(),
        }
    }

    fn position(self, position: &PeekPosition) -> String {
        let tokens = position.tokens.iter().map(|token| self.item(token));
        Self::choice(tokens.chain(position.has_end.then(|| "$".to_owned())).collect())
    }

    /// One item that matches any of `items`.
    pub fn choice(items: Vec<String>) -> String {
        if items.len() == 1 { items.concat() } else { format!("({})", items.join(" | ")) }
    }
}

impl Literal {
    /// The name of its token.
    pub fn name(&self) -> String {
        if self.is_byte_string {
            format!("b\"{}\"", self.bytes.escape_ascii())
        } else {
            format!("{:?}", String::from_utf8_lossy(&self.bytes))
        }
    }
}

impl Count {
    pub fn suffix(self) -> &'static str {
        match self {
            Count::Optional => "?",
            Count::Any => "*",
            Count::AtLeastOne => "+",
        }
    }
}

impl Operator {
    pub fn spelling(self) -> String {
        format!("#[{}({})]", self.fixity.attribute(), self.level)
    }
}

fn join<T>(items: &[T], separator: &str, spell: impl FnMut(&T) -> String) -> String {
    items.iter().map(spell).collect::<Vec<_>>().join(separator)
}
