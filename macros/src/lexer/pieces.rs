//! Fills `(?&NAME)` in with the text of the `pattern` of that name.

use super::FaultKind;
use crate::limits;
use crate::support::map::Map;
use crate::syntax::{self, Matcher, TokenKind, split_at_reference};

pub struct Pieces<'s> {
    written: Map<&'s str, &'s Matcher>,
}

/// Why a pattern cannot be filled in.
pub enum Failure {
    Own(FaultKind),
    /// A piece that it uses has an error of its own.
    Inherited,
}

impl<'s> Pieces<'s> {
    pub fn new(grammar: &'s syntax::Grammar) -> Self {
        // Of two pieces with one name, the first counts.
        let pieces = grammar.declared(TokenKind::Piece).rev();
        Self {
            written: pieces.filter_map(|piece| Some((piece.name.as_ref()?.text.as_str(), &piece.matcher))).collect(),
        }
    }

    /// `regex` without references. `name` is its own, if it is a piece.
    pub fn fill(&self, regex: &str, name: Option<&str>) -> Result<String, Failure> {
        let mut filled = String::new();
        self.fill_into(regex, &mut Vec::from_iter(name), &mut filled)?;
        Ok(filled)
    }

    fn fill_into<'a>(
        &'a self,
        mut regex: &'a str,
        open: &mut Vec<&'a str>,
        filled: &mut String,
    ) -> Result<(), Failure> {
        let is_outermost = filled.is_empty();
        while let Some((before, name, after)) = split_at_reference(regex) {
            let Some(&piece) = self.written.get(name) else {
                return Err(if is_outermost {
                    Failure::Own(FaultKind::UnknownPiece(name.to_owned()))
                } else {
                    Failure::Inherited
                });
            };
            if open.contains(&name) || open.len() > limits::NESTING {
                return Err(Failure::Own(FaultKind::RecursivePiece(name.to_owned())));
            }
            filled.extend([before, "(?:"]);
            open.push(name);
            match piece {
                Matcher::Pattern(pattern) => self.fill_into(&pattern.regex, open, filled)?,
                Matcher::Literal(literal) => filled.push_str(&escape(literal)),
                Matcher::Rust(_) | Matcher::Layout(_) | Matcher::Broken => return Err(Failure::Inherited),
            }
            open.pop();
            filled.push(')');
            regex = after;
        }
        filled.push_str(regex);
        if filled.len() > limits::PATTERN_LENGTH { Err(Failure::Own(FaultKind::TooLong)) } else { Ok(()) }
    }
}

/// A literal means what it means in a rule: `(?i)` would fold more than ASCII, and `(?x)` would drop its blanks.
fn escape(literal: &syntax::Literal) -> String {
    let escape = |character: char| match character {
        'a'..='z' | 'A'..='Z' if literal.ignore_case => {
            format!("[{}{}]", character.to_ascii_lowercase(), character.to_ascii_uppercase())
        }
        _ if character.is_ascii() || literal.is_byte_string => format!(r"\x{:02X}", u32::from(character)),
        _ => format!("(?-x:{character})"),
    };
    if literal.is_byte_string {
        literal.bytes.iter().copied().map(char::from).map(escape).collect()
    } else {
        String::from_utf8_lossy(&literal.bytes).chars().map(escape).collect()
    }
}
