//! The words of an error. None grows with the input.

use core::fmt::{self, Display, Formatter};

use super::{Limit, Mismatch, Problem};
use crate::engine::{Bits, END, Found, Invalid, Label, Symbol, Token, Vocabulary};

/// How many expected things a message names before it only counts the rest.
const MAX_LISTED: usize = 10;

pub(super) struct Message<'a, E> {
    pub(super) problem: &'a Problem<E>,
    pub(super) write_action: fn(&E, &mut Formatter<'_>) -> fmt::Result,
}

impl<E> Display for Message<'_, E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.problem {
            Problem::Syntax(mismatch) => mismatch.write(f, None),
            Problem::TooDeep { rule, limit: Limit::Depth } => write!(f, "`{rule}` is nested too deeply"),
            Problem::TooDeep { rule, limit: Limit::Stack } => {
                write!(f, "`{rule}` is nested too deeply for the parser's stack")
            }
            Problem::TooDeep { rule, limit: Limit::EmptyRounds } => write!(f, "`{rule}` repeats nothing too often"),
            Problem::TooDeep { rule, limit: Limit::Peeks } => {
                write!(f, "the peeks in `{rule}` read the same text too often")
            }
            Problem::Action(error) => (self.write_action)(error, f),
        }
    }
}

/// The words of a syntax error, with those for what was found if the caller has better ones.
struct Quoted<'a>(&'a Mismatch, Option<&'a dyn Display>);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.write(f, self.1)
    }
}

// Messages are in every program and never hot, so their parts are not inlined.
impl Mismatch {
    pub(super) fn quoting<'a>(&'a self, quote: Option<&'a dyn Display>) -> impl Display + 'a {
        Quoted(self, quote)
    }

    fn write(&self, f: &mut Formatter<'_>, quote: Option<&dyn Display>) -> fmt::Result {
        let mut total = 0;
        self.each_wanted(false, &mut |_| {
            total += 1;
            Ok(())
        })?;
        total += usize::from(self.joined().is_some());
        // If the token that was found is among the expected ones, a guard has refused it.
        let is_refused = self.found.token().is_some_and(|token| self.expects(token));
        match self.found {
            Found::Invalid(Invalid::Misindented) => return f.write_str("this line's indentation fits no open level"),
            Found::Invalid(Invalid::Overindented) => return f.write_str("this line is indented too far"),
            Found::Invalid(Invalid::SplitCharacter) => return f.write_str("the length ends inside a character"),
            Found::End if total == 0 && !is_refused => return f.write_str("the input ends too early"),
            _ if total == 0 || is_refused => {
                self.write_found(f, quote)?;
                f.write_str(if total == 0 { " is not allowed here" } else { " is not allowed here; " })?;
                return self.write_wanted(f, total);
            }
            _ => {}
        }
        self.write_wanted(f, total)?;
        f.write_str(", found ")?;
        self.write_found(f, quote)
    }

    /// The keyword that would have matched, if a blank stood after it.
    fn joined(&self) -> Option<Token> {
        if let Found::Invalid(Invalid::Joined(token)) = self.found { Some(token) } else { None }
    }

    /// Visits what the message asks for: the outermost labels, then the tokens that no label stands for.
    /// In a list that `is_cut`, what ends the construct comes before all, and the other tokens come by urgency.
    #[inline(never)]
    fn each_wanted(&self, is_cut: bool, visit: &mut dyn FnMut(&str) -> fmt::Result) -> fmt::Result {
        let Vocabulary { labels, in_message_order, terminators, names, .. } = self.vocabulary();
        let ends = |token| is_cut && (self.closer() == Some(token) || Bits(terminators).contains(token));
        let is_labelled = |token| {
            labels.iter().any(|it| is_cut && it.is_of_token && Bits(it.covers).contains(token) && self.is_named(it.bit))
        };
        for is_late in [false, true] {
            for label in labels.iter().filter(|it| is_late && !(is_cut && it.is_of_token) && self.is_named(it.bit)) {
                visit(label.text)?;
            }
            for turn in 0..names.len() {
                let token =
                    in_message_order.get(turn).filter(|_| is_cut).map_or(((turn + 1) % names.len()) as Token, |it| *it);
                if ends(token) != is_late
                    && self.joined() != Some(token)
                    && (self.is_named(token) || is_labelled(token))
                {
                    visit(self.spell(token))?;
                }
            }
        }
        Ok(())
    }

    /// Whether a token or label could have come, and no label that could have come stands for it.
    #[inline(never)]
    fn is_named(&self, bit: Token) -> bool {
        let labels = self.vocabulary().labels;
        let refused = self.found.token().filter(|&token| self.expects(token));
        let covers_found = |label: &Label| refused.is_some_and(|token| Bits(label.covers).contains(token));
        let could_come = |bit| {
            self.expects(bit)
                && !self.refuses(bit)
                && !labels.iter().any(|label| label.bit == bit && covers_found(label))
        };
        could_come(bit) && !labels.iter().any(|label| Bits(label.covers).contains(bit) && could_come(label.bit))
    }

    fn write_wanted(&self, f: &mut Formatter<'_>, total: usize) -> fmt::Result {
        let listed = if total > MAX_LISTED { MAX_LISTED - 2 } else { total };
        let mut position = 0;
        if let Some(token) = self.joined() {
            let (name, has_blanks) = (self.spell(token), !self.vocabulary().spaced.is_empty());
            write!(f, "expected {} {name}", if has_blanks { "a blank after" } else { "the word to end after" })?;
            f.write_str(if total == 2 { "," } else { "" })?;
            position = 1;
        }
        self.each_wanted(listed < total, &mut |name| {
            position += 1;
            let before = match position {
                1 => "expected ",
                _ if position > listed => return Ok(()),
                _ if position == total => " or ",
                _ => ", ",
            };
            f.write_str(before)?;
            f.write_str(name)
        })?;
        if listed < total { write!(f, " or one of {} others", total - listed) } else { Ok(()) }
    }

    fn write_found(&self, f: &mut Formatter<'_>, quote: Option<&dyn Display>) -> fmt::Result {
        if let Some(quote) = quote {
            return quote.fmt(f);
        }
        match self.found {
            Found::End => f.write_str(self.spell(END)),
            Found::Token(token) => f.write_str(self.spell(token)),
            Found::Undeclared => f.write_str("another token"),
            Found::Invalid(Invalid::Stray(symbol)) => symbol.fmt(f),
            Found::Invalid(Invalid::Joined(_)) => f.write_str("a longer word"),
            Found::Invalid(Invalid::LoneCarriageReturn) => f.write_str("a lone carriage return"),
            Found::Invalid(Invalid::Unclosed(token)) => write!(f, "an unclosed {}", self.noun(token)),
            Found::Invalid(Invalid::Incomplete(token)) => write!(f, "an incomplete {}", self.noun(token)),
            Found::Invalid(Invalid::Spoiled(token, symbol)) => {
                write!(f, "an invalid {}: it cannot go on with {symbol}", self.noun(token))
            }
            Found::Invalid(_) => f.write_str("an invalid token"),
        }
    }

    #[inline(never)]
    pub(crate) fn spell(&self, token: Token) -> &'static str {
        let label =
            self.vocabulary().labels.iter().find(|label| Bits(label.covers).contains(token) && label.is_of_token);
        match label {
            _ if token == END => "end of input",
            Some(label) => label.text,
            None => self.vocabulary().name(token),
        }
    }

    /// The token's name without an article. A skip has no name in messages, and is called a comment.
    fn noun(&self, token: Token) -> &str {
        let name = if usize::from(token) < self.vocabulary().names.len() { self.spell(token) } else { "comment" };
        name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(name)
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Symbol::Byte(byte @ b' '..=b'~') => Symbol::Char(char::from(byte)).fmt(f),
            Symbol::Byte(byte) => write!(f, "the byte {byte:#04x}"),
            Symbol::Char('\u{feff}') => f.write_str("a byte order mark (U+FEFF)"),
            Symbol::Char('\n' | '\r') => f.write_str("a line break"),
            Symbol::Char(' ') => f.write_str("a space"),
            Symbol::Char(c) if c.is_control() => write!(f, "the control character {c:?}"),
            Symbol::Char(c) if is_invisible(c) => write!(f, "the invisible character '{}'", c.escape_unicode()),
            Symbol::Char(c) => write!(f, "the character {c:?}"),
        }
    }
}

/// Spaces other than the ordinary one, and the characters that take no room or only steer the layout.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{a0}' | '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{1680}' | '\u{180e}'
        | '\u{2000}'..='\u{200f}' | '\u{2028}'..='\u{202f}' | '\u{205f}'..='\u{206f}' | '\u{2800}' | '\u{3000}'
        | '\u{3164}' | '\u{fe00}'..='\u{fe0f}' | '\u{ffa0}' | '\u{e0000}'..='\u{e01ef}'
    )
}
