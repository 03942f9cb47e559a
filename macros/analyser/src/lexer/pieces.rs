//! Fills `(?&NAME)` in with the text of the `pattern` of that name, which keeps the meaning that it has alone.

use descant_frontend::limits;
use descant_frontend::support::map::Map;
use descant_frontend::syntax::{self, Mark, Matcher, Outline, Pattern, TokenKind};

use super::{FaultKind, Unit};

/// The flags that do not reach into a piece. Of the others, `i` does, and `m` concerns only anchors.
pub const STOPPED_FLAGS: [char; 5] = ['u', 'x', 's', 'U', 'R'];

pub struct Pieces<'s> {
    written: Map<&'s str, Piece<'s>>,
    unit: Unit,
}

/// A pattern that is being filled in.
struct Filling<'a> {
    text: String,
    /// The pieces that are being included, the outermost first.
    open: Vec<&'a str>,
    /// One of the `STOPPED_FLAGS` that reaches into pieces after all.
    let_in: Option<char>,
}

enum Piece<'s> {
    Pattern(&'s Pattern, Outline),
    Literal(&'s syntax::Literal),
    Broken,
}

/// Why a pattern cannot be filled in.
pub enum Failure {
    Own(FaultKind),
    /// A piece that it uses has an error of its own.
    Inherited,
}

impl<'s> Pieces<'s> {
    pub fn new(grammar: &'s syntax::Grammar, unit: Unit) -> Self {
        let mut written = Map::default();
        for piece in grammar.declared(TokenKind::Piece) {
            // Of two pieces with one name, the first counts.
            if let Some(name) = &piece.name {
                written.entry(name.text.as_str()).or_insert_with(|| match &piece.matcher {
                    Matcher::Pattern(pattern) => Piece::Pattern(pattern, pattern.outline()),
                    Matcher::Literal(literal) => Piece::Literal(literal),
                    _ => Piece::Broken,
                });
            }
        }
        Self { written, unit }
    }

    /// `pattern` without references. `name` is its own, if it is a piece. To see what a stopped flag would have done to
    /// the pieces, pass it as `let_in`.
    pub fn fill(&self, pattern: &Pattern, name: Option<&str>, let_in: Option<char>) -> Result<String, Failure> {
        let outline = if pattern.regex.contains("(?&") { pattern.outline() } else { Outline::default() };
        let mut filling = Filling { text: String::new(), open: Vec::from_iter(name), let_in };
        self.fill_into(pattern, &outline, &mut filling)?;
        Ok(filling.text)
    }

    /// Whether one of the `STOPPED_FLAGS` is on at the start of a pattern.
    pub fn is_on_at_start(&self, flag: char) -> bool {
        flag == 'u' && self.unit == Unit::Char
    }

    fn fill_into<'a>(&'a self, pattern: &Pattern, outline: &Outline, filling: &mut Filling<'a>) -> Result<(), Failure> {
        let is_outermost = filling.text.is_empty();
        let mut copied = 0;
        for (range, mark) in &outline.marks {
            filling.text.push_str(&pattern.regex[copied..range.start]);
            copied = range.end;
            if *mark == Mark::GroupName {
                // Nothing reads a group's name, and it would clash with itself in a piece that is used twice.
                filling.text.push_str("(?:");
                continue;
            }
            let name = pattern.name_at(range.clone());
            match self.written.get_key_value(name) {
                Some((name, piece)) => self.include(name, piece, filling)?,
                None if is_outermost => return Err(Failure::Own(FaultKind::UnknownPiece(name.to_owned()))),
                None => return Err(Failure::Inherited),
            }
        }
        filling.text.push_str(&pattern.regex[copied..]);
        if filling.text.len() > limits::PATTERN_LENGTH { Err(Failure::Own(FaultKind::TooLong)) } else { Ok(()) }
    }

    fn include<'a>(&'a self, name: &'a str, piece: &Piece<'_>, filling: &mut Filling<'a>) -> Result<(), Failure> {
        if filling.open.contains(&name) || filling.open.len() > limits::NESTING {
            return Err(Failure::Own(FaultKind::RecursivePiece(name.to_owned())));
        }
        match piece {
            Piece::Pattern(pattern, outline) => {
                filling.text.push_str(&self.opener(filling.let_in));
                filling.open.push(name);
                self.fill_into(pattern, outline, filling)?;
                filling.open.pop();
                if outline.ends_in_comment {
                    filling.text.push('\n');
                }
            }
            Piece::Literal(literal) => filling.text.extend([self.opener(None), escape(literal)]),
            Piece::Broken => return Err(Failure::Inherited),
        }
        filling.text.push(')');
        Ok(())
    }

    /// Opens a group in which the stopped flags are as at the start of a pattern.
    fn opener(&self, let_in: Option<char>) -> String {
        let reset = STOPPED_FLAGS.into_iter().filter(|&flag| Some(flag) != let_in);
        let (on, off): (String, String) = reset.partition(|&flag| self.is_on_at_start(flag));
        format!("(?{on}-{off}:")
    }
}

/// A literal means what it means in a rule, where `(?i)` would fold more than ASCII.
fn escape(literal: &syntax::Literal) -> String {
    let escape = |character: char| match character {
        'a'..='z' | 'A'..='Z' if literal.ignore_case => {
            format!("[{}{}]", character.to_ascii_lowercase(), character.to_ascii_uppercase())
        }
        _ if character.is_ascii() || literal.is_byte_string => format!(r"\x{:02X}", u32::from(character)),
        _ => character.to_string(),
    };
    if literal.is_byte_string {
        literal.bytes.iter().copied().map(char::from).map(escape).collect::<Vec<_>>().concat()
    } else {
        String::from_utf8_lossy(&literal.bytes).chars().map(escape).collect::<Vec<_>>().concat()
    }
}
