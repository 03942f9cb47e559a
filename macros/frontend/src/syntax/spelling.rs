//! The tree back as grammar text, without bindings and blocks.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use super::{
    Alternative, Bound, Bounds, Code, Count, Guard, Item, ItemKind, Literal, Max, Name, Operator, Repeat, Rule,
    Trailing,
};
use crate::limits;
use crate::support::words::joined;

/// Spells items, with these texts in place of a generic rule's parameters.
#[derive(Clone, Copy)]
pub struct Speller<'a> {
    pub(crate) parameters: &'a [Name],
    pub(crate) arguments: &'a [String],
}

impl Speller<'_> {
    pub const AS_WRITTEN: Self = Self { parameters: &[], arguments: &[] };

    /// An alternative with its attributes.
    pub fn alternative(self, alternative: &Alternative) -> String {
        self.attributes(alternative) + &self.sequence(alternative)
    }

    /// The attributes of an alternative, with a blank after each.
    pub fn attributes(self, alternative: &Alternative) -> String {
        let level = alternative.operator.map_or(String::new(), |operator| operator.spelling() + " ");
        level + &alternative.guard.as_ref().map_or(String::new(), |guard| self.guard(guard) + " ")
    }

    /// An alternative without its attributes.
    pub fn sequence(self, alternative: &Alternative) -> String {
        let items = self.items(alternative);
        if items.is_empty() { "()".to_owned() } else { items.join(" ") }
    }

    pub fn items(self, alternative: &Alternative) -> Vec<String> {
        alternative.items().iter().map(|item| self.item(item)).collect()
    }

    pub fn item(self, item: &Item) -> String {
        match &item.kind {
            ItemKind::Literal(literal) => format!("{}{}", literal.name(), if literal.ignore_case { "i" } else { "" }),
            ItemKind::Pattern(pattern) => pattern.written.clone(),
            ItemKind::Name(name, arguments) if arguments.is_empty() => self.name(name) + &item.brackets_spelling(),
            ItemKind::Name(name, arguments) => {
                format!(
                    "{}<{}>{}",
                    name.text,
                    joined(arguments.iter().map(|it| self.item(it)), ", "),
                    item.brackets_spelling()
                )
            }
            ItemKind::Group(alternatives) => {
                format!("({})", joined(alternatives.iter().map(|it| self.alternative(it)), " | "))
            }
            ItemKind::Repeat(repeat) => match &repeat.guard {
                Some(guard) => format!("({} {})", self.guard(guard), self.repeat(repeat)),
                None => self.repeat(repeat),
            },
            ItemKind::Take(length) => format!("take!({})", length.spelling()),
            ItemKind::Embed(parser) => format!("embed!({})", parser.spelling()),
            ItemKind::Spanned(inner) if matches!(inner.kind, ItemKind::Group(_)) => {
                format!("spanned!{}", self.item(inner))
            }
            ItemKind::Spanned(inner) => format!("spanned!({})", self.item(inner)),
            ItemKind::Skipped => "skipped!()".to_owned(),
            ItemKind::End => "$".to_owned(),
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
        let body = format!("{}{}", self.item(&repeat.body), repeat.suffix());
        match &repeat.separator {
            Some((separator, Trailing::Forbidden)) => format!("{body} % {}", self.item(separator)),
            Some((separator, Trailing::Allowed)) => format!("{body} %% {}", self.item(separator)),
            None => body,
        }
    }

    fn guard(self, guard: &Guard) -> String {
        let peek = guard.peek.as_ref().map(|peek| format!("#[peek{}]", self.item(peek)));
        let unless = guard.unless.as_ref().map(|unless| format!("#[unless{}]", self.item(unless)));
        let when = guard.when.as_ref().map(|_| "#[when(..)]".to_owned());
        let attributes = joined([peek, unless, when].into_iter().flatten(), " ");
        if attributes.is_empty() { "#[prefer]".to_owned() } else { attributes }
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

impl Item {
    /// The Rust arguments of a call, or nothing.
    pub fn brackets_spelling(&self) -> String {
        let Some(brackets) = &self.brackets else { return String::new() };
        format!("[{}]", joined(brackets.expressions.iter().map(Code::spelling), ", "))
    }
}

impl Rule {
    /// `[name: Type, ...]`, or nothing.
    pub fn brackets_spelling(&self) -> String {
        let list =
            joined(self.rust_parameters.iter().map(|it| format!("{}: {}", it.name, rust(&it.ty.tokens, 0))), ", ");
        if list.is_empty() { list } else { format!("[{list}]") }
    }
}

impl Repeat {
    /// With its count.
    pub fn suffix(&self) -> String {
        self.bounds.as_ref().map_or(self.count.suffix().to_owned(), |bounds| format!("*[{}]", bounds.spelling()))
    }
}

impl Bounds {
    pub fn spelling(&self) -> String {
        let spell = |bound: &Bound| match bound {
            Bound::Literal(number) => number.to_string(),
            Bound::Expression(code) => code.spelling(),
        };
        let min = spell(&self.min);
        match &self.max {
            Max::Same => min,
            Max::Inclusive(max) => format!("{min}..={}", spell(max)),
            Max::Exclusive(max) => format!("{min}..{}", spell(max)),
            Max::Unbounded => format!("{min}.."),
        }
    }
}

impl Code {
    pub fn spelling(&self) -> String {
        rust(&self.tokens, 0)
    }
}

/// Rust code on one line, spaced much as people write it, whichever compiler runs the macro.
fn rust(tokens: &TokenStream, depth: usize) -> String {
    let (mut text, mut is_after_operand) = (String::new(), false);
    let mut trees = tokens.clone().into_iter().peekable();
    while let Some(tree) = trees.next() {
        match &tree {
            TokenTree::Group(_) if depth == limits::NESTING => text.push('…'),
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => (if is_after_operand { " { " } else { "{ " }, " }"),
                    Delimiter::None => (if is_after_operand { " " } else { "" }, ""),
                };
                text.extend([open, &rust(&group.stream(), depth + 1), close]);
            }
            TokenTree::Punct(first) => {
                let (mut sign, mut spacing) = (first.to_string(), first.spacing());
                while spacing == Spacing::Joint
                    && let Some(TokenTree::Punct(next)) = trees.peek()
                    && LONG_SIGNS.contains(&format!("{sign}{next}").as_str())
                {
                    sign.push(next.as_char());
                    spacing = next.spacing();
                    trees.next();
                }
                match sign.as_str() {
                    "," | ";" | ":" => text.extend([&sign, " "]),
                    "." | ".." | "..=" | "::" | "?" | "!" | "<" | ">" | "'" => text.push_str(&sign),
                    // This closes two lists of generic arguments, unless a value follows.
                    ">>" if !matches!(trees.peek(), Some(TokenTree::Ident(_) | TokenTree::Literal(_))) => {
                        text.push_str(&sign)
                    }
                    _ if is_after_operand => text.extend([" ", &sign, " "]),
                    _ => text.push_str(&sign),
                }
            }
            word => text.extend([if is_after_operand { " " } else { "" }, &word.to_string()]),
        }
        is_after_operand = !matches!(&tree, TokenTree::Punct(sign) if sign.as_char() != '?');
    }
    text
}

const LONG_SIGNS: &[&str] =
    &["::", "..", "..=", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>", "->", "=>", "+=", "-="];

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
