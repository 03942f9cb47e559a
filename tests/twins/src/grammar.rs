//! A grammar as data. `Display` writes it as the input of `grammar!`.

use std::fmt;

use crate::pattern::Pattern;

/// Its first rule is `pub`.
#[derive(Clone)]
pub struct Grammar {
    pub input: Input,
    pub tokens: Vec<Token>,
    pub rules: Vec<Rule>,
    /// Whether an action after each token notes it, with its span, in the parser's argument.
    pub is_traced: bool,
    /// Whether suffixes are written as uses of generic rules, which cannot be traced.
    pub is_generic: bool,
}

/// Each suffix as a generic rule.
const GENERIC_RULES: &str = "\
optional<T> = T?; any<T> = T*; some<T> = T+;
any_list<T, S> = T* % S; some_list<T, S> = T+ % S;
any_trailing<T, S> = T* %% S; some_trailing<T, S> = T+ %% S;";

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Text,
    Bytes,
    /// The user's own tokens: each is a `char`, and stands for the literal of that one character.
    Chars,
}

#[derive(Clone)]
pub struct Token {
    pub spelling: Spelling,
    pub role: Role,
    pub priority: usize,
    /// Whether it is only an opener, for [`through_semicolon`].
    pub extends: bool,
}

#[derive(Clone, PartialEq)]
pub enum Spelling {
    Literal { text: String, ignore_case: bool },
    Pattern(Pattern),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Global,
    Contextual,
    /// A pattern written in a rule, or a literal that only an `unless` has.
    Unnamed,
    Skip,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub is_pub: bool,
    pub no_skip: bool,
    pub recovers: bool,
    pub alternatives: Vec<Vec<Item>>,
}

#[derive(Clone)]
pub enum Item {
    Token(usize),
    Rule(usize),
    Group(Vec<Vec<Item>>),
    Optional(Box<Item>),
    Repeated { body: Box<Item>, at_least_one: bool, separator: Option<Separator> },
}

#[derive(Clone)]
pub struct Separator {
    pub item: Box<Item>,
    pub may_trail: bool,
}

/// What can come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminal {
    Token(usize),
    End,
}

/// The `#[extend]` function of every token that has one.
pub fn through_semicolon(_opener: &str, rest: &str) -> Option<usize> {
    Some(rest.find(';')? + 1)
}

impl Token {
    pub fn new(spelling: Spelling, role: Role) -> Self {
        Self { spelling, role, priority: 0, extends: false }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.spelling, Spelling::Literal { .. })
    }

    pub fn is_contextual(&self) -> bool {
        matches!(self.role, Role::Contextual | Role::Unnamed)
    }

    /// Its name in `expected()`, if it has this `index` among the tokens.
    pub fn name(&self, index: usize) -> String {
        match &self.spelling {
            Spelling::Literal { text, .. } => format!("{text:?}"),
            Spelling::Pattern(_) => self.mention(index),
        }
    }

    /// How a rule writes it.
    pub fn mention(&self, index: usize) -> String {
        if self.is_literal() || self.role == Role::Unnamed { self.spelling.to_string() } else { format!("T{index}") }
    }

    /// `annotation` follows the name, as in `: u8`.
    pub fn declaration(&self, index: usize, annotation: &str) -> Option<String> {
        let Self { spelling, role, priority, extends } = self;
        let attributes = [
            (*role == Role::Contextual).then(|| "#[contextual] ".to_owned()),
            (*priority != 0).then(|| format!("#[priority({priority})] ")),
            extends.then(|| "#[extend(through_semicolon)] ".to_owned()),
        ];
        let declaration = match role {
            Role::Unnamed => return None,
            Role::Skip => format!("skip {spelling};"),
            _ if self.is_literal() => format!("token {spelling};"),
            _ => format!("token T{index}{annotation} = {spelling};"),
        };
        Some(attributes.into_iter().flatten().chain([declaration]).collect())
    }
}

impl Grammar {
    /// The name in `expected()`.
    fn name(&self, terminal: Terminal) -> String {
        let Terminal::Token(index) = terminal else { return "$".to_owned() };
        self.tokens[index].name(index)
    }

    /// The names in alphabetical order, since descant promises none.
    pub fn names(&self, terminals: impl IntoIterator<Item = Terminal>) -> Vec<String> {
        let mut names = Vec::from_iter(terminals.into_iter().map(|terminal| self.name(terminal)));
        names.sort();
        names
    }

    fn declaration(&self, index: usize) -> Option<String> {
        let token = &self.tokens[index];
        match (self.input, &token.spelling) {
            (Input::Chars, Spelling::Literal { text, .. }) => Some(format!("token {} = '{text}';", token.spelling)),
            (Input::Chars, Spelling::Pattern(_)) => None,
            _ => token.declaration(index, ""),
        }
    }

    fn alternatives(&self, alternatives: &[Vec<Item>]) -> String {
        let sequence = |items: &Vec<Item>| match items.as_slice() {
            [] => "()".to_owned(),
            items => Vec::from_iter(items.iter().map(|item| self.item(item))).join(" "),
        };
        Vec::from_iter(alternatives.iter().map(sequence)).join(" | ")
    }

    fn item(&self, item: &Item) -> String {
        match item {
            Item::Token(index) if self.is_traced => {
                format!("({} {{ trace.push(({index}, span!().into())); }})", self.tokens[*index].mention(*index))
            }
            Item::Token(index) => self.tokens[*index].mention(*index),
            Item::Rule(index) => format!("r{index}"),
            Item::Group(alternatives) => format!("({})", self.alternatives(alternatives)),
            Item::Optional(body) if self.is_generic => format!("optional<{}>", self.item(body)),
            Item::Repeated { body, at_least_one, separator } if self.is_generic => {
                let (count, body) = (if *at_least_one { "some" } else { "any" }, self.item(body));
                match separator {
                    None => format!("{count}<{body}>"),
                    Some(Separator { item, may_trail: false }) => format!("{count}_list<{body}, {}>", self.item(item)),
                    Some(Separator { item, .. }) => format!("{count}_trailing<{body}, {}>", self.item(item)),
                }
            }
            Item::Optional(body) => format!("{}?", self.without_suffix(body)),
            Item::Repeated { body, at_least_one, separator } => {
                let separator = separator.as_ref().map_or_else(String::new, |Separator { item, may_trail }| {
                    format!(" {} {}", if *may_trail { "%%" } else { "%" }, self.without_suffix(item))
                });
                format!("{}{}{separator}", self.without_suffix(body), if *at_least_one { "+" } else { "*" })
            }
        }
    }

    fn without_suffix(&self, item: &Item) -> String {
        match item {
            Item::Optional(_) | Item::Repeated { .. } => format!("({})", self.item(item)),
            _ => self.item(item),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let input = match self.input {
            Input::Text => "",
            Input::Bytes => "#[input(bytes)] ",
            Input::Chars => "#[input(tokens(char))] ",
        };
        writeln!(f, "#[allow(unused)] {input}parser G(trace: &mut Vec<(usize, std::ops::Range<usize>)>);")?;
        for declaration in (0..self.tokens.len()).filter_map(|index| self.declaration(index)) {
            writeln!(f, "{declaration}")?;
        }
        for (index, rule) in self.rules.iter().enumerate() {
            let marks = [(rule.no_skip, "#[no_skip] "), (rule.recovers, "#[recover(())] "), (rule.is_pub, "pub ")];
            let marks = String::from_iter(marks.into_iter().filter_map(|(is_set, mark)| is_set.then_some(mark)));
            writeln!(f, "{marks}r{index} = {};", self.alternatives(&rule.alternatives))?;
        }
        if self.is_generic { writeln!(f, "{GENERIC_RULES}") } else { Ok(()) }
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal { text, ignore_case } => write!(f, "{text:?}{}", if *ignore_case { "i" } else { "" }),
            Self::Pattern(pattern) => write!(f, "r\"{}\"", pattern.source()),
        }
    }
}
