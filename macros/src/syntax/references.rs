//! Finds the `(?&NAME)` references in a pattern.

use super::Pattern;

impl Pattern {
    /// The names of the pieces that the pattern uses itself.
    pub fn references(&self) -> impl Iterator<Item = &str> {
        std::iter::successors(split_at_reference(&self.regex), |(_, _, after)| split_at_reference(after))
            .map(|(_, name, _)| name)
    }
}

/// What is before the first reference, its name, and what is after it. Escapes and classes hold none.
pub fn split_at_reference(regex: &str) -> Option<(&str, &str, &str)> {
    let bytes = regex.as_bytes();
    let mut index = 0;
    let mut classes = 0_usize;
    while index < bytes.len() {
        match &bytes[index..] {
            [b'\\', ..] => index += 1,
            // A `]` at the start of a class is one of its members.
            [b'[', b']', ..] => (index, classes) = (index + 1, classes + 1),
            [b'[', b'^', b']', ..] => (index, classes) = (index + 2, classes + 1),
            [b'[', ..] => classes += 1,
            [b']', ..] => classes = classes.saturating_sub(1),
            [b'(', b'?', b'&', ..] if classes == 0 => {
                let (name, after) = regex[index + 3..].split_once(')')?;
                return Some((&regex[..index], name, after));
            }
            _ => {}
        }
        index += 1;
    }
    None
}
