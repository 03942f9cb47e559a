//! The generated identifiers that vary with the grammar, and the spelling of tokens and tables in generated code.
//!
//! Hygiene hides variables from the user's code but not items, so the name of each item starts with `__`.

use std::fmt::{Display, Write};

use descant_analyser::lexer::ByteSet;
use descant_frontend::resolve::{END, Grammar, Matcher, NodeId, Role, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::diagnostic::Place;
use descant_frontend::support::ids::{Id, IdSet, IdVec};
use descant_frontend::syntax::Context;
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::ToTokens;

/// Past this many tokens, constants for them cost more build time than they help a reader.
const MAX_NAMED_TOKENS: usize = 256;
/// The most ranges of bytes that are tested one by one.
pub const MAX_BYTE_RANGES: usize = 4;
/// From this many tokens on, a pattern lists ranges of numbers.
const MIN_RANGED_TOKENS: usize = 12;

/// The `index`th item of some kind, such as `__look_for_NAME_3`.
pub fn item(kind: &str, index: usize) -> Ident {
    Ident::new(&format!("__{kind}_{index}"), Span::mixed_site())
}

/// A generated function. It prints as the path by which it is called.
pub struct Function(Ident);

impl Function {
    pub fn new(kind: &str, index: usize) -> Self {
        Self(item(kind, index))
    }

    pub fn name(&self) -> &Ident {
        &self.0
    }
}

impl ToTokens for Function {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = &self.0;
        tokens.extend(code!(__Code::#name));
    }
}

/// A variable that belongs to one node.
pub fn local(role: &str, node: NodeId) -> Ident {
    numbered(role, node.index())
}

pub fn numbered(role: &str, index: usize) -> Ident {
    Ident::new(&format!("{role}_{index}"), Span::mixed_site())
}

/// The variable behind a context macro such as `text!()`, and the name of that macro.
pub fn context(context: Context) -> Ident {
    Ident::new(context.name(), Span::mixed_site())
}

/// The `index`th label of some kind, such as `'state_3`.
pub fn label(kind: &str, index: usize) -> TokenStream {
    let (mut tick, name) = (Punct::new('\'', Spacing::Joint), numbered(kind, index));
    tick.set_span(name.span());
    code!(#tick #name)
}

pub fn rule(rule: RuleId, grammar: &Grammar<'_>) -> Function {
    let verb = match grammar.rules[rule].role {
        Role::Parser => "parse",
        Role::Recognizer => "recognize",
        Role::Peek => "peek_in",
    };
    Function::new(&format!("{verb}_{}", grammar.rules[rule].syntax.name.text), rule.index())
}

/// The function that parses a whole input from `rule`.
pub fn run(rule: RuleId, grammar: &Grammar<'_>) -> Function {
    Function::new(&format!("run_{}", grammar.rules[rule].syntax.name.text), rule.index())
}

/// Forced inlining would only slow a debug build down.
pub fn inline_in_release() -> TokenStream {
    code!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// A constant for each flag that is set. The engine's traits have the others as false.
pub fn flags(flags: &[(&str, bool)]) -> TokenStream {
    let names = flags.iter().filter(|(_, is_set)| *is_set).map(|(name, _)| Ident::new(name, Span::mixed_site()));
    code!(#(const #names: __rt::bool = true;)*)
}

/// `tokens`, moved to where the user wrote `place`, so that an error in their type is reported there.
pub fn located(tokens: TokenStream, place: Place) -> TokenStream {
    let mut trees = tokens.into_iter().collect::<Vec<_>>();
    trees.iter_mut().for_each(|tree| tree.set_span(tree.span().located_at(place.first)));
    if let [_, .., last] = trees.as_mut_slice() {
        last.set_span(last.span().located_at(place.last));
    }
    trees.into_iter().collect()
}

/// What a predictor gives for `branch`.
pub fn verdict(branch: Option<usize>, is_final: bool) -> TokenStream {
    let branch = branch.map(number).map_or_else(|| code!(__rt::NO_BRANCH), |branch| code!(#branch));
    if is_final { branch } else { code!(#branch + __rt::UNDECIDED) }
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// `[a, b, c]`. The compiler reads a long table from text much faster than it takes its tokens one by one.
pub fn array(values: impl IntoIterator<Item = impl Display>) -> TokenStream {
    let mut text = String::from("[");
    for value in values {
        _ = write!(text, "{value},");
    }
    tokens_of(&(text + "]"))
}

/// proc-macro2 would check the text first, with a lexer of its own that runs unoptimised.
fn tokens_of(text: &str) -> TokenStream {
    if proc_macro::is_available() {
        text.parse::<proc_macro::TokenStream>().unwrap_or_default().into()
    } else {
        text.parse().unwrap_or_default()
    }
}

/// The words of `set`, as an array of at least `length`.
pub fn words(set: &TokenSet, length: usize) -> TokenStream {
    let padding = std::iter::repeat_n(&0, length.saturating_sub(set.words().len()));
    array(set.words().iter().chain(padding).map(|word| format!("{word:#x}")))
}

/// The runs of consecutive ids in `ids`, with both ends included.
pub fn runs<I: Id>(ids: &IdSet<I>) -> Vec<(I, I)> {
    let mut runs: Vec<(I, I)> = Vec::new();
    for id in ids.iter() {
        match runs.last_mut() {
            Some((_, last)) if last.index() + 1 == id.index() => *last = id,
            _ => runs.push((id, id)),
        }
    }
    runs
}

/// A pattern that matches `bytes`.
pub fn byte_pattern(bytes: &ByteSet) -> TokenStream {
    let mut ranges = Vec::new();
    for (low, high) in runs(bytes) {
        let (first, last) = (Literal::byte_character(low), Literal::byte_character(high));
        ranges.push(if low == high { code!(#first) } else { code!(#first..=#last) });
    }
    code!(#(#ranges)|*)
}

/// The runtime's `Class` of `bytes`, if they have too many ranges to be tested quickly.
pub fn byte_class(bytes: &ByteSet) -> Option<Literal> {
    (runs(bytes).len() > MAX_BYTE_RANGES).then(|| class_of(bytes))
}

/// A condition that `byte` is one of `bytes`, if those are hex digits or the like. A pattern would branch on whether it
/// is a digit or a letter, and no processor can predict that.
pub fn mixed_byte_test(bytes: &ByteSet) -> Option<TokenStream> {
    let class = (bytes.contains(b'9') && (bytes.contains(b'a') || bytes.contains(b'A'))).then(|| class_of(bytes))?;
    (runs(bytes).len() > 1 && bytes.len() <= 32).then(|| code!(#class[byte as __rt::usize] != 0))
}

fn class_of(bytes: &ByteSet) -> Literal {
    let mut class = [0; 256];
    bytes.iter().for_each(|byte| class[usize::from(byte)] = 1);
    Literal::byte_string(&class)
}

/// How generated code spells each token.
pub struct TokenNames {
    /// For the names of the items that deal with it.
    words: IdVec<TokenId, String>,
    constants: IdVec<TokenId, Option<Ident>>,
}

impl TokenNames {
    pub fn new(grammar: &Grammar<'_>) -> Self {
        let mut names = Self { words: IdVec::default(), constants: IdVec::default() };
        for (id, token) in grammar.tokens.iter() {
            let word = match token.matcher {
                _ if token.kind == TokenKind::Skip => "SKIP".to_owned(),
                Matcher::End => "END".to_owned(),
                Matcher::Pattern(_) if token.declaration.is_none() => "PATTERN".to_owned(),
                _ => spelled_out(&token.name),
            };
            let is_named = id != END && grammar.tokens.len() <= MAX_NAMED_TOKENS;
            names.constants.push(is_named.then(|| item(&format!("T_{word}"), id.index())));
            names.words.push(word);
        }
        names
    }

    /// A few words for `tokens`, such as `NAME_or_LPAREN`.
    pub fn summary(&self, tokens: &TokenSet) -> String {
        let mut words = tokens.iter().map(|token| &self.words[token]);
        match (words.next(), words.next(), words.next()) {
            (Some(first), Some(second), None) => format!("{first}_or_{second}"),
            (Some(first), Some(_), _) => format!("{first}_or_others"),
            (only, ..) => only.cloned().unwrap_or_default(),
        }
    }

    pub fn of(&self, token: TokenId) -> TokenStream {
        match &self.constants[token] {
            Some(name) => code!(#name),
            None if token == END => code!(__rt::END),
            None => quote::ToTokens::into_token_stream(number(token.index())),
        }
    }

    /// A pattern that matches `tokens`, which are not none.
    pub fn pattern(&self, tokens: &TokenSet) -> TokenStream {
        let range = |(low, high): (TokenId, TokenId)| {
            let (low, high) = (number(low.index()), number(high.index()));
            code!(#low..=#high)
        };
        let cases: Vec<TokenStream> = if tokens.len() < MIN_RANGED_TOKENS {
            tokens.iter().map(|token| self.of(token)).collect()
        } else {
            runs(tokens).into_iter().map(range).collect()
        };
        code!(#(#cases)|*)
    }

    pub fn constants(&self) -> TokenStream {
        let constant = |(token, name): (TokenId, &Option<Ident>)| {
            let name = name.as_ref()?;
            let value = number(token.index());
            Some(code!(const #name: __rt::Token = #value;))
        };
        self.constants.iter().filter_map(constant).collect()
    }
}

/// The start of the `name` of a token in capitals, with a word for each mark.
pub fn spelled_out(name: &str) -> String {
    const MARKS: &str = "()[]{}<>,;:.=+-*/%!?&|^~#@$";
    const WORDS: &str = "LPAREN RPAREN LBRACKET RBRACKET LBRACE RBRACE LESS GREATER COMMA SEMICOLON COLON DOT EQUALS \
                         PLUS MINUS STAR SLASH PERCENT BANG QUESTION AND PIPE CARET TILDE HASH AT DOLLAR";
    let text = name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name);
    let mut name = String::new();
    for c in text.chars().take(16) {
        match MARKS.find(c).and_then(|index| WORDS.split(' ').nth(index)) {
            Some(word) => name.push_str(word),
            None => name.push(if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' }),
        }
    }
    name
}
