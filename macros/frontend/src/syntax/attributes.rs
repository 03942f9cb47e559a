//! Attributes: which there are, where each may stand, and their arguments.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::cursor::{Cursor, flatten};
use super::types::parse_rust;
use super::{Code, Matcher, Name, PassedOn, literals, mentioned_names};
use crate::limits;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::support::words;

const ON_HEADER: &str = "on the header, before `parser`";
const ON_HEADER_OR_RULE: &str = "on the header or on a rule";
const ON_RULE: &str = "on a rule";
const ON_OPERATOR: &str = "in front of one of a rule's own alternatives";
const ON_BRANCH: &str = "in front of an alternative, or of an item with `?`, `*` or `+`";

/// Each attribute, an example of it, and where it belongs.
const KNOWN: &[(&str, &str, &str)] = &[
    ("ignore_case", "#[ignore_case]", ON_HEADER),
    ("skip_bom", "#[skip_bom]", ON_HEADER),
    ("error", "#[error(MyError)]", ON_HEADER),
    ("input", "#[input(bytes)]` or `#[input(tokens(MyToken))]", ON_HEADER),
    ("crate_path", "#[crate_path(my_crate::descant)]", ON_HEADER),
    ("sets_only", "#[sets_only]", ON_HEADER),
    ("scannerless", "#[scannerless]", ON_HEADER),
    ("tree", "#[tree]", ON_HEADER),
    ("repair", "#[repair]", ON_HEADER),
    ("indentation", "#[indentation(NEWLINE, INDENT, DEDENT)]", ON_HEADER),
    ("lookahead", "#[lookahead(2)]", ON_HEADER_OR_RULE),
    ("skip", "#[skip(BLANK, COMMENT)]` or `#[skip()]", ON_HEADER_OR_RULE),
    ("contextual", "#[contextual]", "on the header, or on a token that is matched in text"),
    ("priority", "#[priority(1)]", "on a token that is matched in text"),
    ("extend", "#[extend(my_function)]", "on a skip, or on a token that is matched in text"),
    ("label", "#[label(\"a name\")]", "on a rule or a token"),
    ("recover", "#[recover(MyNode::Error)]", ON_RULE),
    ("no_skip", "#[no_skip]", ON_RULE),
    ("left", "#[left(1)]", ON_OPERATOR),
    ("right", "#[right(1)]", ON_OPERATOR),
    ("nonassoc", "#[nonassoc(1)]", ON_OPERATOR),
    ("prefix", "#[prefix(1)]", ON_OPERATOR),
    ("postfix", "#[postfix(1)]", ON_OPERATOR),
    ("prefer", "#[prefer]", ON_BRANCH),
    ("peek", "#[peek(ID \"=\")]", ON_BRANCH),
    ("unless", "#[unless(\"end\")]", ON_BRANCH),
    ("when", "#[when(next!() == \"x\")]", ON_BRANCH),
    ("allow", "#[allow(unused)]", "on the header, a rule, a token or a skip"),
];

const LINT_LEVELS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

/// The attributes in front of something. Their owner takes those that it knows, and the rest are errors.
pub struct Attributes(Vec<Attribute>);

pub struct Attribute {
    name: String,
    pub place: Place,
    /// What follows the name.
    arguments: Vec<TokenTree>,
    written: TokenStream,
}

impl Attributes {
    pub fn parse(cursor: &mut Cursor<'_>, diagnostics: &mut Diagnostics) -> Self {
        let mut attributes = Vec::new();
        while cursor.is("#") {
            let is_inner = cursor.is("#!");
            let Some(brackets) = cursor.ahead(1 + usize::from(is_inner)).group(Delimiter::Bracket) else { break };
            let written = cursor.take(2 + usize::from(is_inner));
            let place = written.whole_place();
            match flatten(brackets.stream()).as_slice() {
                _ if is_inner => diagnostics.error_once(
                    Diagnostic::new(place, "a grammar cannot have inner attributes")
                        .help("write `#[...]` or `///` before the header"),
                ),
                [TokenTree::Ident(name), arguments @ ..] => {
                    attributes.push(Attribute {
                        name: name.to_string(),
                        place,
                        arguments: arguments.to_vec(),
                        written: written.to_stream(),
                    });
                }
                _ => diagnostics.error(Diagnostic::new(place, "expected the name of an attribute")),
            }
        }
        Self(attributes)
    }

    /// Takes the attribute called `name`, and reads it with `read`.
    pub fn take<T>(
        &mut self,
        name: &str,
        diagnostics: &mut Diagnostics,
        read: impl FnOnce(&Attribute) -> Result<T, Diagnostic>,
    ) -> Option<T> {
        let attribute = self.take_one(name, diagnostics)?;
        diagnostics.report(read(&attribute))
    }

    fn take_one(&mut self, name: &str, diagnostics: &mut Diagnostics) -> Option<Attribute> {
        let mut found = self.take_all(&[name]).into_iter();
        let first = found.next();
        if let Some(second) = found.next() {
            diagnostics.error(Diagnostic::new(second.place, format!("`#[{name}]` is given twice")).help("remove one"));
        }
        first
    }

    pub fn take_flag(&mut self, name: &str, diagnostics: &mut Diagnostics) -> bool {
        self.take(name, diagnostics, Attribute::flag).is_some()
    }

    /// Reports each of these attributes, which a grammar that reads tokens cannot have.
    pub fn refuse_without_text(&mut self, names: &[&str], diagnostics: &mut Diagnostics) {
        for attribute in self.take_all(names) {
            let is_tree = attribute.name == "tree";
            let help =
                if is_tree { "remove it, and build a tree in the rules' blocks" } else { "do this in your lexer" };
            diagnostics.error(attribute.needs_text(help));
        }
    }

    pub fn take_cfgs(&mut self, passed: &mut PassedOn) {
        for Attribute { name, arguments, written, .. } in self.take_all(&["cfg", "cfg_attr"]) {
            passed.struct_cfgs.extend(written.clone());
            match arguments.as_slice() {
                [TokenTree::Group(list)] if name == "cfg_attr" => {
                    let list = for_any_item(list, 0);
                    passed.cfgs.extend(quote!(#[cfg_attr #list]));
                }
                _ => passed.cfgs.extend(written),
            }
        }
    }

    pub fn take_docs_and_lints(&mut self) -> PassedOn {
        let mut passed = PassedOn::default();
        for attribute in self.take_all(&["doc"]) {
            passed.docs.extend(attribute.doc());
        }
        for Attribute { name, arguments, written, .. } in self.take_all(&LINT_LEVELS) {
            let lints = TokenStream::from_iter(arguments);
            let is_allowed = name == "allow" || name == "expect";
            passed.allows_unused |=
                is_allowed && mentioned_names(&lints).any(|lint| lint == "unused" || lint == "warnings");
            if is_allowed && let Some(others) = without_shadowed(&lints) {
                passed.allows_shadowed = true;
                passed.lints.extend(others);
                continue;
            }
            // One attribute lands on several generated items, and not all of them could fulfil an `expect`.
            passed.lints.extend(if name == "expect" { quote!(#[allow #lints]) } else { written });
        }
        passed.allows_shadowed |= passed.allows_unused;
        passed
    }

    fn take_all(&mut self, names: &[&str]) -> Vec<Attribute> {
        self.0.extract_if(.., |attribute| names.contains(&attribute.name.as_str())).collect()
    }

    /// Reports the attributes that nobody took. Doc comments may stand anywhere.
    pub fn finish(self, diagnostics: &mut Diagnostics) {
        for attribute in self.0.iter().filter(|attribute| attribute.name != "doc") {
            diagnostics.error(attribute.misplaced());
        }
    }
}

/// The list of a `cfg_attr`, without the attributes that only a struct can have, such as `derive`.
fn for_any_item(list: &Group, depth: usize) -> TokenStream {
    let trees = flatten(list.stream());
    let mut cursor = Cursor::new(&trees, list.span());
    let condition = cursor.take_until(|here| here.is(",")).to_stream();
    // An empty list would raise a lint.
    let mut kept = quote!(cfg(true));
    while cursor.eat(",") {
        let attribute = cursor.take_until(|here| here.is(","));
        let inner = attribute.ahead(1).group(Delimiter::Parenthesis).filter(|_| depth < limits::NESTING);
        if let Some(inner) = inner.filter(|_| attribute.is_word("cfg_attr")) {
            let inner = for_any_item(inner, depth + 1);
            kept.extend(quote!(, cfg_attr #inner));
        } else if attribute.is_word("cfg") || LINT_LEVELS.iter().any(|level| attribute.is_word(level)) {
            let attribute = attribute.to_stream();
            kept.extend(quote!(, #attribute));
        }
    }
    quote!((#condition, #kept))
}

/// If `lints` name `shadowed`, which rustc does not know, the attribute that allows the others.
fn without_shadowed(lints: &TokenStream) -> Option<TokenStream> {
    let Some(TokenTree::Group(list)) = lints.clone().into_iter().next() else { return None };
    let trees = flatten(list.stream());
    let mut cursor = Cursor::new(&trees, list.span());
    let (mut others, mut is_named, mut names_others) = (TokenStream::new(), false, false);
    while !cursor.is_empty() {
        let lint = cursor.take_until(|here| here.is(","));
        let comma = cursor.take(1);
        if lint.rest.len() == 1 && lint.is_word("shadowed") {
            is_named = true;
        } else {
            names_others |= !lint.is_word("reason");
            others.extend(lint.to_stream());
            others.extend(comma.to_stream());
        }
    }
    is_named.then(|| if names_others { quote!(#[allow(#others)]) } else { TokenStream::new() })
}

/// The text of a `/** ... */`, as if each line were a `///`. rustdoc does this only for a comment that no macro has
/// passed on, and would otherwise take the indented lines for code.
fn without_margin(comment: &str) -> Option<String> {
    let (first, others) = comment.split_once('\n').filter(|_| comment.starts_with(char::is_whitespace))?;
    let mut lines = Vec::from_iter(others.lines());
    if lines.iter().all(|line| line.trim().is_empty() || line.trim_start().starts_with('*')) {
        lines.iter_mut().for_each(|line| *line = line.trim_start().strip_prefix('*').unwrap_or_default());
    }
    let indent = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = lines.iter().filter(|line| !line.trim().is_empty()).map(indent).min()?;
    Some(format!("{first}\n {}", words::joined(lines.iter().map(|line| line.get(margin..).unwrap_or_default()), "\n ")))
}

impl Attribute {
    fn doc(self) -> TokenStream {
        if let [_, TokenTree::Literal(text)] = self.arguments.as_slice()
            && let Some(syn::Lit::Str(text)) = literals::read(text)
            && let Some(lines) = without_margin(&text.value())
        {
            return quote_spanned!(text.span()=> #[doc = #lines]);
        }
        self.written
    }

    pub fn flag(&self) -> Result<Place, Diagnostic> {
        if self.arguments.is_empty() { Ok(self.place) } else { Err(self.malformed()) }
    }

    pub fn parentheses(&self) -> Result<&Group, Diagnostic> {
        match self.arguments.as_slice() {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis && !group.stream().is_empty() => {
                Ok(group)
            }
            _ => Err(self.malformed()),
        }
    }

    /// Reads all that is between the parentheses with `read`.
    pub fn inside<T>(&self, read: impl FnOnce(Cursor<'_>) -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        let group = self.parentheses()?;
        read(Cursor::new(&flatten(group.stream()), group.span()))
    }

    pub fn code(&self) -> Result<Code, Diagnostic> {
        self.parentheses().map(Code::new)
    }

    pub fn path(&self) -> Result<TokenStream, Diagnostic> {
        self.inside(|inside| parse_rust::<syn::Path>(inside, "a path").map(|_| inside.to_stream()))
    }

    pub fn integer(&self) -> Result<i64, Diagnostic> {
        self.inside(|inside| inside.to_text().replace('_', "").parse().map_err(|_| self.malformed()))
    }

    /// The warning for a number in several parts, which `integer` joins.
    pub fn split_number(&self) -> Option<Diagnostic> {
        let is_split = self.inside(|inside| Ok(inside.rest.len() > 1 + usize::from(inside.is("-") || inside.is("+"))));
        let (name, number) = (&self.name, self.integer().ok().filter(|_| is_split.unwrap_or(false))?);
        let warning = Diagnostic::new(self.place, format!("`{name}` takes one number, so this is read as {number}"));
        Some(warning.help(format!("write one number, as in `#[{name}({number})]`")))
    }

    /// The `k` of `#[lookahead(k)]`.
    pub fn lookahead(&self) -> Result<usize, Diagnostic> {
        let help = match self.integer()? {
            ..1 => "write `#[lookahead(1)]` for choices by the next token alone, as without the attribute",
            k if k > limits::LOOKAHEAD as i64 => "to look further, put a `#[peek(...)]` in front of the branch",
            k => return Ok(k as usize),
        };
        Err(Diagnostic::new(self.place, format!("`lookahead` takes from 1 to {} tokens", limits::LOOKAHEAD)).help(help))
    }

    /// A list of names, which may be empty.
    pub fn names(&self) -> Result<Vec<Name>, Diagnostic> {
        let [TokenTree::Group(list)] = self.arguments.as_slice() else { return Err(self.malformed()) };
        let trees = flatten(list.stream());
        let mut cursor = Cursor::new(&trees, list.span());
        let mut names = Vec::new();
        while let Some(name) = cursor.eat_ident() {
            names.push(Name::of(name));
            if !cursor.eat(",") {
                break;
            }
        }
        if cursor.is_empty() && list.delimiter() == Delimiter::Parenthesis { Ok(names) } else { Err(self.malformed()) }
    }

    pub fn string(&self) -> Result<String, Diagnostic> {
        self.inside(|inside| match inside.literal().filter(|_| inside.rest.len() == 1).map(literals::parse) {
            Some(Ok(Matcher::Literal(text))) if !text.ignore_case => {
                Ok(String::from_utf8_lossy(&text.bytes).into_owned())
            }
            Some(Ok(Matcher::Pattern(raw))) => Ok(raw.regex),
            _ => Err(self.malformed()),
        })
    }

    pub fn needs_text(&self, help: &str) -> Diagnostic {
        Diagnostic::new(self.place, format!("`#[{}]` needs text, but this grammar reads tokens", self.name)).help(help)
    }

    pub fn malformed(&self) -> Diagnostic {
        let example = KNOWN.iter().find(|(name, ..)| *name == self.name).map_or("", |(_, example, _)| example);
        Diagnostic::new(self.place, format!("malformed `{}` attribute", self.name))
            .help(format!("write it like `{example}`"))
    }

    fn misplaced(&self) -> Diagnostic {
        let name = self.name.as_str();
        if name == "cfg" || name == "cfg_attr" {
            return Diagnostic::new(self.place, format!("`{name}` cannot switch a part of a grammar"))
                .note("a macro cannot evaluate it, and the sets depend on every part")
                .help("write a second grammar, and put the `cfg` on the header of each");
        }
        let kind = if LINT_LEVELS.contains(&name) { "allow" } else { name };
        if let Some((_, _, site)) = KNOWN.iter().find(|(known, ..)| *known == kind) {
            return Diagnostic::new(self.place, format!("`#[{name}]` means nothing here"))
                .help(format!("it belongs {site}"));
        }
        let error = Diagnostic::new(self.place, format!("unknown attribute `{name}`"));
        match words::nearest(name, &KNOWN.iter().map(|&(known, ..)| known).collect::<Vec<_>>()) {
            Some(nearest) => error.help(format!("an attribute with a similar name exists: `{nearest}`")),
            None => error.help("remove it; the documentation of `grammar!` lists the attributes"),
        }
    }
}
