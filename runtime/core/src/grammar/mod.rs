//! A grammar's rules and sets, for people and tools to look at. No parser reads them.

#[cfg(feature = "railroad")]
mod diagram;
mod display;
#[cfg(feature = "railroad")]
mod page;
mod rows;

use core::fmt;

use crate::engine::Bits;
use crate::engine::description::{AlternativeData, GrammarData, RuleData, SetIndex};

/// The rules of a grammar with their FIRST, FOLLOW and PREDICT sets: the `GRAMMAR` constant of every parser.
///
/// It costs nothing in a program that does not use it. `Display` prints the numbered productions, the three sets, the
/// LL(1) table, the choices inside productions, the tokens on which PREDICT sets meet, and the verdict.
///
/// ```
/// descant::grammar! {
///     parser Greeting;
///     pub greeting = title "Ada";
///     title = "Dr" | ();
/// }
///
/// let title = Greeting::GRAMMAR.rule("title").unwrap();
/// assert!(title.nullable());
/// assert!(title.first().eq([r#""Dr""#]));
/// assert!(title.follow().eq([r#""Ada""#]));
/// println!("{}", Greeting::GRAMMAR);
/// ```
pub struct Grammar(pub(crate) &'static GrammarData);

impl Grammar {
    /// The name in the grammar's header.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// Whether one token decides every choice with no guard: no PREDICT sets meet, and no rule is left-recursive.
    /// Operators count as decided by their levels.
    ///
    /// ```
    /// descant::grammar! {
    ///     #[sets_only]
    ///     parser Dangling;
    ///     pub statement = "if" statement ("else" statement)? | "pass";
    /// }
    ///
    /// assert!(!Dangling::GRAMMAR.is_ll1());
    /// assert!(Dangling::GRAMMAR.to_string().contains(r#"enter and leave meet on  "else""#));
    /// ```
    #[must_use]
    pub fn is_ll1(&self) -> bool {
        self.0.is_ll1
    }

    /// The rules in written order. A generic rule appears once for each use, under a name such as `list<ID>`.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + Clone + use<> {
        let grammar = self.0;
        grammar.rules.iter().map(move |data| Rule { grammar, data })
    }

    /// The rule called `name`.
    #[must_use]
    pub fn rule(&self, name: &str) -> Option<Rule> {
        self.rules().find(|rule| rule.name() == name)
    }
}

impl GrammarData {
    fn set(&self, index: SetIndex) -> Bits<'static> {
        Bits(self.sets[index as usize])
    }

    fn names(&self, index: SetIndex) -> impl Iterator<Item = &'static str> + Clone + use<> {
        let (set, vocabulary) = (self.set(index), self.vocabulary);
        vocabulary.tokens().filter(move |&token| set.contains(token)).map(|token| vocabulary.name(token))
    }
}

/// One rule of a [`Grammar`]. Its sets hold token names, spelled as in [`Error::expected`](crate::Error::expected).
#[derive(Clone, Copy)]
pub struct Rule {
    grammar: &'static GrammarData,
    data: &'static RuleData,
}

impl Rule {
    /// The rule's name.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.data.name
    }

    /// Whether the rule can match the empty input.
    #[must_use]
    pub fn nullable(&self) -> bool {
        self.data.nullable
    }

    /// The tokens with which the rule can start.
    pub fn first(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.grammar.names(self.data.first)
    }

    /// The tokens that can come right after the rule. `$` is the end of input.
    pub fn follow(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.grammar.names(self.data.follow)
    }

    /// The alternatives in written order.
    pub fn alternatives(&self) -> impl ExactSizeIterator<Item = Alternative> + Clone + use<> {
        let grammar = self.grammar;
        self.data.alternatives.iter().map(move |data| Alternative { grammar, data })
    }
}

/// One alternative of a [`Rule`]. `Display` prints it without its bindings and actions.
#[derive(Clone, Copy)]
pub struct Alternative {
    grammar: &'static GrammarData,
    data: &'static AlternativeData,
}

impl Alternative {
    /// The tokens on which the parser takes this alternative. For an infix or postfix operator, those are the ones
    /// that come after its left operand.
    pub fn predict(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.grammar.names(self.data.predict)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("name", &self.name()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rule").field("name", &self.name()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Alternative").field(&self.data.text).finish()
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.data.text)
    }
}
