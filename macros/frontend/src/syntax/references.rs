//! Finds the `(?&NAME)` references in a pattern.
//!
//! The same characters mean nothing in a class or a comment, and only regex-syntax knows exactly where those end. So it
//! reads the pattern with `(?:NAME)` in place of each, and those that it takes for a group are the references.

use std::ops::Range;

use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{Ast, Flags, GroupKind};

use super::Pattern;

/// The places in a pattern that matter where it includes another, or is included.
#[derive(Default)]
pub struct Outline {
    /// In written order.
    pub marks: Vec<(Range<usize>, Mark)>,
    /// The letters of the flags that it sets or clears anywhere.
    pub flags: String,
    /// Whether a comment under `(?x)` would swallow what is put after the pattern.
    pub ends_in_comment: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// A whole `(?&NAME)`.
    Reference,
    /// The `(?<name>` that opens a named group.
    GroupName,
}

impl Pattern {
    /// The names of the pieces that the pattern uses itself.
    pub fn references(&self) -> Vec<&str> {
        let marks = if self.regex.contains("(?&") { self.outline().marks } else { Vec::new() };
        marks.into_iter().filter(|(_, mark)| *mark == Mark::Reference).map(|(range, _)| self.name_at(range)).collect()
    }

    /// The name in the reference at `range`.
    pub fn name_at(&self, range: Range<usize>) -> &str {
        &self.regex[range.start + "(?&".len()..range.end - ")".len()]
    }

    pub fn outline(&self) -> Outline {
        let candidates = candidates(&self.regex);
        let mut regex = self.regex.clone();
        for candidate in &candidates {
            regex.replace_range(candidate.start..candidate.start + "(?&".len(), "(?:");
        }
        let mut outline = Outline::default();
        let Ok(parsed) = Parser::new().parse_with_comments(&regex) else {
            // The lexer reports what is wrong. Until it is mended, no piece should seem unused.
            outline.marks.extend(candidates.into_iter().map(|range| (range, Mark::Reference)));
            return outline;
        };
        outline.ends_in_comment = parsed.comments.last().is_some_and(|last| last.span.end.offset == regex.len());
        let letters = |flags: &Flags| &regex[flags.span.start.offset..flags.span.end.offset];
        let mut open = vec![&parsed.ast];
        while let Some(ast) = open.pop() {
            match ast {
                Ast::Concat(concat) => open.extend(concat.asts.iter().rev()),
                Ast::Alternation(alternation) => open.extend(alternation.asts.iter().rev()),
                Ast::Repetition(repetition) => open.push(&repetition.ast),
                Ast::Flags(set) => outline.flags += letters(&set.flags),
                Ast::Group(group) => {
                    outline.flags += group.flags().map_or("", letters);
                    let start = group.span.start.offset;
                    if let Ok(index) = candidates.binary_search_by_key(&start, |range| range.start) {
                        outline.marks.push((candidates[index].clone(), Mark::Reference));
                    } else if let GroupKind::CaptureName { name, .. } = &group.kind {
                        outline.marks.push((start..name.span.end.offset + ">".len(), Mark::GroupName));
                    }
                    open.push(&group.ast);
                }
                _ => {}
            }
        }
        outline
    }
}

/// All that is spelled like a reference, in written order.
fn candidates(regex: &str) -> Vec<Range<usize>> {
    let mut candidates = Vec::new();
    for (start, opener) in regex.match_indices("(?&") {
        let after_name = regex[start + opener.len()..].trim_start_matches(is_in_name);
        if after_name.starts_with(')') {
            candidates.push(start..regex.len() - after_name.len() + 1);
        }
    }
    candidates
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || !(character.is_ascii() || character.is_whitespace())
}
