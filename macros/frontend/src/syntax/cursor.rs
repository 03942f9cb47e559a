//! Reading a list of Rust token trees.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use crate::support::diagnostic::{Diagnostic, Place};
use crate::support::words;

/// The trees of `stream`, without the invisible groups that `macro_rules!` puts around its fragments. A group
/// stays if its signs would otherwise bind to what is around it, as in `"a" | "b"` and `dyn Debug + Send`.
pub fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let (mut trees, mut open) = (Vec::new(), vec![stream.into_iter()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None && !has_loose_sign(&group) => {
                open.push(group.stream().into_iter())
            }
            Some(tree) => trees.push(tree),
            None => drop(open.pop()),
        }
    }
    trees
}

fn has_loose_sign(fragment: &Group) -> bool {
    let trees = Vec::from_iter(fragment.stream());
    let is_sign = |tree| ['|', '+', '*', '?'].into_iter().any(|sign| is_punct(Some(tree), sign));
    trees.iter().any(is_sign) && !is_punct(trees.first(), '&') && !is_punct(trees.last(), ';')
}

pub fn is_punct(tree: Option<&TokenTree>, mark: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

/// A position in a list of trees. Copy it to look ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    pub rest: &'t [TokenTree],
    /// The span of the last tree read, or of what stands around the list.
    pub previous: Span,
}

impl<'t> Cursor<'t> {
    pub fn new(trees: &'t [TokenTree], around: Span) -> Self {
        Self { rest: trees, previous: around }
    }

    pub fn is_empty(self) -> bool {
        self.rest.is_empty()
    }

    /// The place of the next tree, or else of the last one.
    pub fn place(self) -> Place {
        self.rest.first().map_or(self.previous, TokenTree::span).into()
    }

    /// The place of all that was read since `start`.
    pub fn since(self, start: Self) -> Place {
        start.place().to(self.previous.into())
    }

    pub fn ahead(mut self, count: usize) -> Self {
        self.take(count);
        self
    }

    /// Splits off the next `count` trees, or all that are left.
    pub fn take(&mut self, count: usize) -> Self {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        let taken = Self { rest: taken, previous: self.previous };
        *self = Self { rest, previous: taken.rest.last().map_or(self.previous, TokenTree::span) };
        taken
    }

    /// Splits off the trees before the first place where `is_end` holds.
    pub fn take_until(&mut self, mut is_end: impl FnMut(Self) -> bool) -> Self {
        let mut count = 0;
        while count < self.rest.len() && !is_end(Self { rest: &self.rest[count..], ..*self }) {
            count += 1;
        }
        self.take(count)
    }

    /// Splits off the trees before the first of `ends` that is not between `<` and `>`.
    pub fn take_until_outside_angles(&mut self, ends: &[&str]) -> Self {
        let (mut depth, mut is_in_arrow) = (0_usize, false);
        self.take_until(|here| {
            let is_arrow_head = std::mem::replace(&mut is_in_arrow, here.is("->"));
            if !is_arrow_head && depth == 0 && ends.iter().any(|end| here.is(end)) {
                return true;
            }
            depth = (depth + usize::from(here.is("<"))).saturating_sub(usize::from(here.is(">") && !is_arrow_head));
            here.is(";")
        })
    }

    /// Splits off a type, up to the first `=` outside angle brackets, or the first of all if a `<` is never closed.
    pub fn take_type(&mut self) -> Self {
        let mut ahead = *self;
        let ty = ahead.take_until_outside_angles(&["="]);
        if ahead.is("=") { self.take(ty.rest.len()) } else { self.take_until(|here| here.is("=") || here.is(";")) }
    }

    pub fn skip_declaration(&mut self) {
        self.take_until(|here| here.is(";"));
        self.take(1);
    }

    /// Whether this punctuation comes next.
    pub fn is(self, punctuation: &str) -> bool {
        let mut trees = self.rest.iter();
        punctuation.bytes().all(|mark| is_punct(trees.next(), char::from(mark)))
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        self.is(punctuation) && !self.take(punctuation.len()).is_empty()
    }

    pub fn ident(self) -> Option<&'t Ident> {
        match self.rest.first()? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn eat_ident(&mut self) -> Option<&'t Ident> {
        self.ident().inspect(|_| _ = self.take(1))
    }

    pub fn is_word(self, word: &str) -> bool {
        self.ident().is_some_and(|ident| ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(word) && !self.take(1).is_empty()
    }

    pub fn literal(self) -> Option<&'t proc_macro2::Literal> {
        match self.rest.first()? {
            TokenTree::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn group(self, delimiter: Delimiter) -> Option<&'t Group> {
        match self.rest.first()? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<&'t Group> {
        self.group(delimiter).inspect(|_| _ = self.take(1))
    }

    pub fn to_stream(self) -> TokenStream {
        self.rest.iter().cloned().collect()
    }

    /// All that is left as text, without blanks between the trees.
    pub fn to_text(self) -> String {
        words::joined(self.rest.iter().map(ToString::to_string), "")
    }

    /// The place of all that is left.
    pub fn whole_place(self) -> Place {
        Place::of(self.rest).unwrap_or(self.previous.into())
    }

    pub fn expected(self, what: &str) -> Diagnostic {
        let found = match self.rest.first() {
            None => return Diagnostic::new(self.place(), format!("expected {what} after this")),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => "{".to_owned(),
                Delimiter::Bracket => "[".to_owned(),
                Delimiter::Parenthesis | Delimiter::None => "(".to_owned(),
            },
            Some(tree) => tree.to_string(),
        };
        Diagnostic::new(self.place(), format!("expected {what}, found `{found}`"))
    }

    pub fn missing_semicolon(self, after: &str) -> Diagnostic {
        Diagnostic::new(self.previous, format!("missing `;` after {after}")).help("add `;` after this")
    }
}
