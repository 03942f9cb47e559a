//! Fills `(?&NAME)` in with the text of the `pattern` of that name, which keeps the meaning that it has alone.

use descant_frontend::limits;
use descant_frontend::support::map::Map;
use descant_frontend::syntax::{self, Mark, Matcher, Outline, Pattern, TokenKind};

use super::{FaultKind, Unit};

pub struct Pieces<'s> {
    written: Map<&'s str, Piece<'s>>,
    /// Opens a group in which every flag but `i` is as at the start of a pattern.
    opener: &'static str,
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
            if let Some(name) = &piece.name
                && written.get(name.text.as_str()).is_none()
            {
                let piece = match &piece.matcher {
                    Matcher::Pattern(pattern) => Piece::Pattern(pattern, pattern.outline()),
                    Matcher::Literal(literal) => Piece::Literal(literal),
                    _ => Piece::Broken,
                };
                written.insert(name.text.as_str(), piece);
            }
        }
        Self { written, opener: if unit == Unit::Char { "(?u-xsUR:" } else { "(?-uxsUR:" } }
    }

    /// `pattern` without references. `name` is its own, if it is a piece.
    pub fn fill(&self, pattern: &Pattern, name: Option<&str>) -> Result<String, Failure> {
        let outline = if pattern.regex.contains("(?&") { pattern.outline() } else { Outline::default() };
        let mut filled = String::new();
        self.fill_into(pattern, &outline, &mut Vec::from_iter(name), &mut filled)?;
        Ok(filled)
    }

    fn fill_into<'a>(
        &'a self,
        pattern: &'a Pattern,
        outline: &Outline,
        open: &mut Vec<&'a str>,
        filled: &mut String,
    ) -> Result<(), Failure> {
        let is_outermost = filled.is_empty();
        let mut copied = 0;
        for (range, mark) in &outline.marks {
            filled.push_str(&pattern.regex[copied..range.start]);
            copied = range.end;
            if *mark == Mark::GroupName {
                // Nothing reads a group's name, and it would clash with itself in a piece that is used twice.
                filled.push_str("(?:");
                continue;
            }
            let name = pattern.name_at(range.clone());
            match self.written.get(name) {
                Some(piece) => self.include(name, piece, open, filled)?,
                None if is_outermost => return Err(Failure::Own(FaultKind::UnknownPiece(name.to_owned()))),
                None => return Err(Failure::Inherited),
            }
        }
        filled.push_str(&pattern.regex[copied..]);
        if filled.len() > limits::PATTERN_LENGTH { Err(Failure::Own(FaultKind::TooLong)) } else { Ok(()) }
    }

    fn include<'a>(
        &'a self,
        name: &'a str,
        piece: &'a Piece<'_>,
        open: &mut Vec<&'a str>,
        filled: &mut String,
    ) -> Result<(), Failure> {
        if open.contains(&name) || open.len() > limits::NESTING {
            return Err(Failure::Own(FaultKind::RecursivePiece(name.to_owned())));
        }
        filled.push_str(self.opener);
        match piece {
            Piece::Pattern(pattern, outline) => {
                open.push(name);
                self.fill_into(pattern, outline, open, filled)?;
                open.pop();
                if outline.ends_in_comment {
                    filled.push('\n');
                }
            }
            Piece::Literal(literal) => filled.push_str(&escape(literal)),
            Piece::Broken => return Err(Failure::Inherited),
        }
        filled.push(')');
        Ok(())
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
