//! Rust code inside a grammar. It stays opaque, but for the few things that the code around it has to know.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::cursor::{Cursor, flatten, is_punct};
use crate::support::map::Set;

/// A block, or the expression in an attribute.
pub struct Code {
    /// Without the braces or parentheses.
    pub tokens: TokenStream,
    pub span: Span,
    pub(crate) ends_in_semicolon: bool,
    pub exit: Exit,
    /// The context macros that it calls, each with its first call.
    pub context: Vec<(Context, Span)>,
    /// The variables that it assigns as a whole.
    pub assigned: Set<String>,
}

/// How a block may end early.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Never,
    /// By `?`, `return Err(..)`, or a macro that may hide one.
    WithError,
    /// By any other `return`.
    WithValue,
}

/// The macros that tell code about the parse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Text,
    Span,
    Next,
    Rest,
    Skipped,
}

impl Context {
    const ALL: [Self; 5] = [Self::Text, Self::Span, Self::Next, Self::Rest, Self::Skipped];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Span => "span",
            Self::Next => "next",
            Self::Rest => "rest",
            Self::Skipped => "skipped",
        }
    }
}

/// Macros of the standard library that never leave the function.
const PLAIN_MACROS: &[&str] =
    &["vec", "format", "matches", "print", "println", "eprint", "eprintln", "write", "writeln", "assert", "assert_eq"];

impl Code {
    pub(super) fn new(group: &Group) -> Self {
        let mut code = Self::condition(group);
        // Outside a `when`, a macro of this name is the user's own.
        if code.uses(Context::Skipped) {
            code.context.retain(|&(context, _)| context != Context::Skipped);
            code.exit = code.exit.max(Exit::WithError);
        }
        code
    }

    /// The expression of a `#[when]`.
    pub(super) fn condition(group: &Group) -> Self {
        let mut code = Self {
            tokens: group.stream(),
            span: group.span(),
            ends_in_semicolon: is_punct(flatten(group.stream()).last(), ';'),
            exit: Exit::Never,
            context: Vec::new(),
            assigned: Set::default(),
        };
        visit_trees(&group.stream(), &mut |before, tree, after| match tree {
            TokenTree::Punct(punct) if punct.as_char() == '?' => code.exit = code.exit.max(Exit::WithError),
            TokenTree::Ident(word) if !is_member(before) => code.note_word(word.to_string(), after),
            _ => {}
        });
        code
    }

    /// Notes what `word` says of the code: that it returns, calls a macro, or assigns a variable.
    fn note_word(&mut self, word: String, after: Cursor<'_>) {
        let exit = match (word.as_str(), after.rest) {
            ("return", _) if after.is_word("Err") => Exit::WithError,
            ("return", _) => Exit::WithValue,
            // A block that may fail runs in a closure, where a stray one of these cannot leave the parser's loops.
            ("break" | "continue", _) => Exit::WithError,
            (_, [TokenTree::Punct(bang), TokenTree::Group(arguments), ..]) if bang.as_char() == '!' => {
                match Context::ALL.into_iter().find(|context| context.name() == word && arguments.stream().is_empty()) {
                    Some(context) if !self.uses(context) => self.context.push((context, after.previous)),
                    None if !PLAIN_MACROS.contains(&word.as_str()) => self.exit = self.exit.max(Exit::WithError),
                    _ => {}
                }
                return;
            }
            (_, [TokenTree::Punct(equals), ..]) if equals.as_char() == '=' => {
                if equals.spacing() == Spacing::Alone || !(after.is("==") || after.is("=>")) {
                    self.assigned.insert(word);
                }
                return;
            }
            _ => return,
        };
        self.exit = self.exit.max(exit);
    }

    pub fn uses(&self, context: Context) -> bool {
        self.context.iter().any(|&(used, _)| used == context)
    }

    /// Whether running it needs to know what its alternative has matched.
    pub fn needs_span(&self) -> bool {
        self.exit != Exit::Never || self.uses(Context::Text) || self.uses(Context::Span)
    }

    pub(super) fn expression(written: Cursor<'_>) -> Self {
        let mut tokens = TokenStream::new();
        for (index, tree) in written.rest.iter().enumerate() {
            // rustc ignores an invisible group that a macro has moved, so `$n * 2` would become `1 + 1 * 2`.
            let (next, is_alone) = (written.ahead(index + 1), written.rest.len() == 1);
            let starts_a_path =
                next.is("::") || next.is("!") && !next.is("!=") || next.group(Delimiter::Brace).is_some();
            tokens.extend([match tree {
                TokenTree::Group(fragment)
                    if fragment.delimiter() == Delimiter::None && !starts_a_path && !is_alone =>
                {
                    let mut parentheses = Group::new(Delimiter::Parenthesis, fragment.stream());
                    parentheses.set_span(Span::mixed_site().located_at(fragment.span()));
                    parentheses.into()
                }
                tree => tree.clone(),
            }]);
        }
        Self::in_braces(tokens, written.place().first)
    }

    /// The names in it that may be variables: not those of fields, methods, macros or the parts of a path.
    pub fn variables(&self) -> Vec<proc_macro2::Ident> {
        let mut variables = Vec::new();
        visit_trees(&self.tokens, &mut |before, tree, after| {
            let TokenTree::Ident(name) = tree else { return };
            let follows_path =
                matches!(before, [.., first, second] if is_punct(Some(first), ':') && is_punct(Some(second), ':'));
            let is_prefix = after.is(":") || after.is("!") && !after.is("!=");
            if !is_member(before) && !follows_path && !is_prefix && name != "mut" {
                variables.push(name.clone());
            }
        });
        variables
    }

    pub(super) fn in_braces(tokens: TokenStream, span: Span) -> Self {
        let mut group = Group::new(Delimiter::Brace, tokens);
        group.set_span(span);
        Self::new(&group)
    }
}

/// Whether a name after the trees `before` is a field or a method: it follows a `.`, and not a `..`.
fn is_member(before: &[TokenTree]) -> bool {
    let [rest @ .., last] = before else { return false };
    is_punct(Some(last), '.') && !is_punct(rest.last(), '.')
}

/// Shows `visitor` each tree in `tokens`, at any depth, with the trees before and after it in its group.
pub(crate) fn visit_trees(tokens: &TokenStream, visitor: &mut dyn FnMut(&[TokenTree], &TokenTree, Cursor<'_>)) {
    let mut streams = vec![tokens.clone()];
    while let Some(stream) = streams.pop() {
        let trees = flatten(stream);
        for (index, tree) in trees.iter().enumerate() {
            if let TokenTree::Group(group) = tree {
                streams.push(group.stream());
            }
            visitor(&trees[..index], tree, Cursor::new(&trees[index + 1..], tree.span()));
        }
    }
}

/// The identifiers in a pattern or a type.
pub fn mentioned_names(tokens: &TokenStream) -> impl Iterator<Item = proc_macro2::Ident> + use<> {
    let mut names = Vec::new();
    visit_trees(tokens, &mut |_, tree, _| {
        if let TokenTree::Ident(name) = tree {
            names.push(name.clone());
        }
    });
    names.into_iter()
}
