//! The grammar as written.

use proc_macro2::{Group, Ident, Span, TokenStream};
use syn::ext::IdentExt;

use super::{Code, SyntaxId};
use crate::support::diagnostic::Place;

pub struct Grammar {
    /// What it was read from, so that advice can be tried on a second reading.
    pub input: TokenStream,
    pub header: Header,
    /// Tokens, skips and pattern pieces.
    pub tokens: Vec<TokenDeclaration>,
    pub rules: Vec<Rule>,
    /// Whether a declaration was unreadable. It may have declared a name that now seems unknown.
    pub(crate) lost_a_declaration: bool,
}

#[derive(Default)]
pub struct Header {
    /// `None` if the header is missing.
    pub name: Option<Ident>,
    pub visibility: TokenStream,
    pub passed: PassedOn,
    pub generics: Generics,
    pub arguments: Vec<Argument>,
    pub input: Input,
    pub(crate) ignore_case: bool,
    pub skip_bom: bool,
    /// Whether every token is contextual.
    pub is_contextual: bool,
    pub is_scannerless: bool,
    pub sets_only: bool,
    pub has_tree: bool,
    pub repairs: bool,
    pub(crate) lookahead: Option<usize>,
    /// The skips that are in force unless a rule has its own list.
    pub skips: Option<Vec<Name>>,
    /// The names that `#[indentation]` declares, in the order of [`Layout::ALL`].
    pub(crate) indentation: Vec<Name>,
    pub error_type: Option<Type>,
    pub crate_path: Option<TokenStream>,
}

#[derive(Default)]
pub struct Generics {
    /// As written between `<` and `>`, with a comma after each.
    pub parameters: TokenStream,
    /// The names of the types and constants. Lifetimes are inferred, and so need no argument.
    pub arguments: Vec<Ident>,
    /// Whether `'input` is among them.
    pub declares_input: bool,
}

/// The attributes that are Rust's own.
#[derive(Default)]
pub struct PassedOn {
    pub docs: TokenStream,
    /// Every `cfg` and `cfg_attr`.
    pub struct_cfgs: TokenStream,
    /// The part of those that suits any item.
    pub cfgs: TokenStream,
    pub lints: TokenStream,
    /// Whether the lints include `allow(unused)`, which also silences the macro's warnings.
    pub allows_unused: bool,
    /// Whether the warnings of hidden tokens are silenced, by `allow(shadowed)` or `allow(unused)`.
    pub allows_shadowed: bool,
}

/// `name: Type`, on the header or on a rule.
pub struct Argument {
    pub name: Ident,
    pub ty: Type,
    /// The expression that passes it on: its name.
    pub(crate) passed_on: Code,
}

#[derive(Default)]
pub enum Input {
    #[default]
    Text,
    Bytes,
    Tokens(Type),
}

#[derive(Clone)]
pub struct Type {
    pub tokens: TokenStream,
    pub form: TypeForm,
}

/// As much of a type as its spelling tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypeForm {
    Unit,
    Reference,
    MutableReference,
    Other,
    /// It could not be read, and has no tokens.
    Broken,
}

#[derive(Clone)]
pub struct Name {
    /// Without `r#`.
    pub text: String,
    pub span: Span,
}

pub struct TokenDeclaration {
    pub kind: TokenKind,
    pub name: Option<Name>,
    /// The name, or else what is matched.
    pub(crate) place: Place,
    pub matcher: Matcher,
    /// The literal that stands for a Rust pattern, in `token "+" = Tok::Plus;`.
    pub(crate) alias: Option<Literal>,
    pub ty: Option<Type>,
    pub block: Option<Code>,
    pub is_contextual: bool,
    pub priority: i64,
    pub extend: Option<TokenStream>,
    pub label: Option<String>,
    pub docs: TokenStream,
    pub allows_unused: bool,
    /// Also true under `allow(unused)`.
    pub allows_shadowed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Token,
    Skip,
    Piece,
}

pub enum Matcher {
    Literal(Literal),
    Pattern(Pattern),
    Rust(TokenStream),
    Layout(Layout),
    Broken,
}

/// The tokens of `#[indentation]`, which come from line breaks and not from a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Newline,
    Indent,
    Dedent,
}

pub struct Literal {
    pub bytes: Vec<u8>,
    pub is_byte_string: bool,
    pub ignore_case: bool,
    pub(crate) span: Span,
}

pub struct Pattern {
    pub regex: String,
    /// With its `r` and its quotes.
    pub written: String,
    pub span: Span,
}

pub struct Rule {
    pub id: SyntaxId,
    pub name: Name,
    pub is_entry: bool,
    /// That of an entry's function: `pub` or `pub(...)`.
    pub visibility: TokenStream,
    /// The grammar items that it takes, in `<...>`.
    pub parameters: Vec<Name>,
    /// The Rust values that it takes, in `[...]`.
    pub(crate) rust_parameters: Vec<Argument>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
    pub passed: PassedOn,
    pub(crate) label: Option<String>,
    pub recover: Option<Code>,
    pub spacing: Spacing,
    pub lookahead: Option<usize>,
    pub skips: Option<Vec<Name>>,
}

/// Whether skips may stand between the items of a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Skips,
    /// `#[no_skip]`
    NoSkips,
}

pub struct Alternative {
    pub id: SyntaxId,
    /// The elements, without the attributes in front of them.
    pub(crate) place: Place,
    pub guard: Option<Guard>,
    pub operator: Option<Operator>,
    pub elements: Vec<Element>,
}

pub struct Element {
    pub binding: Binding,
    pub item: Item,
}

pub enum Binding {
    None,
    /// `_:item`
    Discard,
    Pattern(TokenStream),
}

pub struct Item {
    pub id: SyntaxId,
    pub kind: ItemKind,
    pub(crate) place: Place,
    /// Only a `Name` has them.
    pub brackets: Option<Brackets>,
}

/// The square brackets after a name: the arguments of a rule, or else another tool's notation.
pub struct Brackets {
    pub(crate) expressions: Vec<Code>,
    pub(crate) written: Group,
}

pub enum ItemKind {
    Literal(Literal),
    Pattern(Pattern),
    /// A token, rule or parameter, with the arguments of a generic rule.
    Name(Name, Vec<Item>),
    Empty,
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    Action(Code),
    /// `take!(length)`
    Take(Code),
    /// `embed!(parser)`
    Embed(Code),
    /// `spanned!(item)`
    Spanned(Box<Item>),
    /// `skipped!()`
    Skipped,
    /// `$`, inside a `peek`.
    End,
    Broken,
}

pub struct Repeat {
    pub body: Item,
    /// With `bounds`, it is `Any` if they may allow no round, and else `AtLeastOne`.
    pub count: Count,
    pub bounds: Option<Bounds>,
    pub separator: Option<(Item, Trailing)>,
    pub guard: Option<Guard>,
}

/// The count in `x*[...]`.
pub struct Bounds {
    pub min: Bound,
    pub max: Max,
}

pub enum Bound {
    Literal(usize),
    Expression(Code),
}

pub enum Max {
    /// `x*[n]`
    Same,
    Inclusive(Bound),
    Exclusive(Bound),
    Unbounded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Optional,
    Any,
    AtLeastOne,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trailing {
    Forbidden,
    Allowed,
}

/// With no `peek`, `unless` or `when`, it is `#[prefer]`.
pub struct Guard {
    pub place: Place,
    /// A `Group` of all that is between its parentheses.
    pub peek: Option<Box<Item>>,
    /// Likewise.
    pub unless: Option<Box<Item>>,
    pub when: Option<Code>,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: i64,
    pub(crate) place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

impl Grammar {
    pub fn declared(&self, kind: TokenKind) -> impl DoubleEndedIterator<Item = &TokenDeclaration> + Clone {
        self.tokens.iter().filter(move |token| token.kind == kind)
    }
}

impl Header {
    /// Whether the input comes from the user's own lexer, and so has no text.
    pub fn reads_tokens(&self) -> bool {
        matches!(self.input, Input::Tokens(_))
    }

    pub fn reads_bytes(&self) -> bool {
        matches!(self.input, Input::Bytes)
    }
}

impl TokenDeclaration {
    /// A declaration that has nothing yet.
    pub(super) fn new(kind: TokenKind, place: Place) -> Self {
        Self {
            kind,
            name: None,
            place,
            matcher: Matcher::Broken,
            alias: None,
            ty: None,
            block: None,
            is_contextual: false,
            priority: 0,
            extend: None,
            label: None,
            docs: TokenStream::new(),
            allows_unused: false,
            allows_shadowed: false,
        }
    }
}

impl Layout {
    pub(crate) const ALL: [Self; 3] = [Self::Newline, Self::Indent, Self::Dedent];
}

impl Fixity {
    pub(crate) const ALL: [Self; 5] = [Self::Left, Self::Right, Self::Nonassoc, Self::Prefix, Self::Postfix];

    pub fn attribute(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }

    pub fn has_left_operand(self) -> bool {
        self != Self::Prefix
    }

    pub fn has_right_operand(self) -> bool {
        self != Self::Postfix
    }
}

impl Name {
    pub fn of(ident: &Ident) -> Self {
        Self { text: ident.unraw().to_string(), span: ident.span() }
    }

    /// Whether a function of the parser's struct can have this name.
    pub fn can_be_entry(&self) -> bool {
        !matches!(self.text.as_str(), "self" | "Self" | "super" | "crate") && !self.text.starts_with("GRAMMAR")
    }
}

impl Type {
    pub(crate) fn broken() -> Self {
        Self { tokens: TokenStream::new(), form: TypeForm::Broken }
    }
}

impl Alternative {
    pub(super) fn broken(place: Place) -> Self {
        let elements = vec![Element { binding: Binding::None, item: Item::new(ItemKind::Broken, place) }];
        Self { id: SyntaxId::PENDING, place, guard: None, operator: None, elements }
    }

    /// The items that match input.
    pub fn items(&self) -> Vec<&Item> {
        self.elements.iter().map(|element| &element.item).filter(|item| item.matches_input()).collect()
    }

    /// The patterns of its bindings.
    pub(crate) fn bindings(&self) -> impl Iterator<Item = &TokenStream> {
        self.elements
            .iter()
            .filter_map(|it| if let Binding::Pattern(pattern) = &it.binding { Some(pattern) } else { None })
    }

    /// Visits every item in the alternative, outer ones first, and those in its guards.
    pub fn visit<'s>(&'s self, visitor: &mut dyn FnMut(&'s Item)) {
        self.elements.iter().for_each(|element| element.item.visit(visitor));
        self.guard.iter().for_each(|guard| guard.visit(visitor));
    }
}

impl Guard {
    /// The items of its `peek`, and those of its `unless`.
    pub fn peeks(&self) -> impl Iterator<Item = &Item> {
        self.peek.as_deref().into_iter().chain(self.unless.as_deref())
    }

    fn visit<'s>(&'s self, visitor: &mut dyn FnMut(&'s Item)) {
        self.peeks().for_each(|items| items.visit(visitor));
    }
}

impl Repeat {
    /// Whether the parser has a choice to make here, for which a guard could speak.
    pub(crate) fn chooses(&self) -> bool {
        !self.bounds.as_ref().is_some_and(Bounds::is_exact) || matches!(self.separator, Some((_, Trailing::Allowed)))
    }
}

impl Item {
    pub(super) fn new(kind: ItemKind, place: Place) -> Self {
        Self { id: SyntaxId::PENDING, kind, place, brackets: None }
    }

    /// False for a block, `()` and `skipped!()`.
    pub fn matches_input(&self) -> bool {
        !matches!(self.kind, ItemKind::Action(_) | ItemKind::Empty | ItemKind::Skipped)
    }

    /// The Rust expressions in the item's own arguments, count, length or embedded parser.
    pub fn expressions(&self) -> Vec<&Code> {
        match (&self.kind, &self.brackets) {
            (_, Some(brackets)) => brackets.expressions.iter().collect(),
            (ItemKind::Repeat(repeat), _) => repeat.bounds.as_ref().map_or(Vec::new(), Bounds::expressions),
            (ItemKind::Take(code) | ItemKind::Embed(code), _) => vec![code],
            _ => Vec::new(),
        }
    }

    /// The guards of the item's own choices.
    pub(crate) fn guards(&self) -> Vec<&Guard> {
        match &self.kind {
            ItemKind::Repeat(repeat) => repeat.guard.iter().collect(),
            ItemKind::Group(alternatives) => alternatives.iter().filter_map(|it| it.guard.as_ref()).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether the item is a group in which an element is bound.
    pub(crate) fn has_binding(&self) -> bool {
        matches!(&self.kind, ItemKind::Group(alternatives) if alternatives.iter().any(|it| it.bindings().next().is_some()))
    }

    /// Whether `other` is this item, or is written in it.
    pub(crate) fn contains(&self, other: &Item) -> bool {
        let mut is_met = false;
        self.visit(&mut |item| is_met |= item.id == other.id);
        is_met
    }

    /// The item without any `spanned!` around it.
    pub fn unspanned(&self) -> &Item {
        if let ItemKind::Spanned(inner) = &self.kind { inner.unspanned() } else { self }
    }

    /// The name, if the item is nothing but one.
    pub(crate) fn as_name(&self) -> Option<&str> {
        match &self.kind {
            ItemKind::Name(name, arguments) if arguments.is_empty() && self.brackets.is_none() => Some(&name.text),
            _ => None,
        }
    }

    /// Visits the item, then all that is in it.
    pub fn visit<'s>(&'s self, visitor: &mut dyn FnMut(&'s Item)) {
        visitor(self);
        match &self.kind {
            ItemKind::Name(_, arguments) => arguments.iter().for_each(|argument| argument.visit(visitor)),
            ItemKind::Group(alternatives) => alternatives.iter().for_each(|alternative| alternative.visit(visitor)),
            ItemKind::Repeat(repeat) => {
                repeat.body.visit(visitor);
                repeat.separator.iter().for_each(|(separator, _)| separator.visit(visitor));
                repeat.guard.iter().for_each(|guard| guard.visit(visitor));
            }
            ItemKind::Spanned(inner) => inner.visit(visitor),
            ItemKind::Literal(_)
            | ItemKind::Pattern(_)
            | ItemKind::Empty
            | ItemKind::Action(_)
            | ItemKind::Take(_)
            | ItemKind::Embed(_)
            | ItemKind::Skipped
            | ItemKind::End
            | ItemKind::Broken => {}
        }
    }
}

impl Rule {
    pub fn visit<'s>(&'s self, visitor: &mut dyn FnMut(&'s Item)) {
        self.alternatives.iter().for_each(|alternative| alternative.visit(visitor));
    }

    /// Its own alternatives, and those of its groups at any depth.
    pub(crate) fn all_alternatives(&self) -> Vec<&Alternative> {
        let mut all = Vec::from_iter(&self.alternatives);
        self.visit(&mut |item| {
            if let ItemKind::Group(alternatives) = &item.kind {
                all.extend(alternatives);
            }
        });
        all
    }

    /// All that are written in the rule, at any depth.
    pub(crate) fn guards(&self) -> Vec<&Guard> {
        let mut guards = Vec::from_iter(self.alternatives.iter().filter_map(|it| it.guard.as_ref()));
        self.visit(&mut |item| guards.append(&mut item.guards()));
        guards
    }

    /// Whether `item` is nothing but one of the rule's parameters.
    pub(crate) fn is_parameter(&self, item: &Item) -> bool {
        item.as_name().is_some_and(|name| self.parameter(name).is_some())
    }

    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name)
    }
}
