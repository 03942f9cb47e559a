//! Where the reader stands after a token: past the bytes of a `take!`, and past a line's indentation.
//!
//! Of the lines under `#[indentation]`, it knows those that start with spaces and then a token.

use std::cmp::Ordering;

use descant_frontend::resolve::{Matcher, RuleId, TokenId};
use descant_frontend::syntax::Layout;

use super::{ContextId, Lexeme, Reader};

/// Where the next token or skip starts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub context: ContextId,
    pub offset: usize,
    lines: Lines,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Lines {
    /// A bit for the width of each open level but the outermost.
    levels: u32,
    /// The line's indentation, until a token is taken that is not one of the layout.
    width: Option<u32>,
}

impl Lines {
    fn innermost(self) -> u32 {
        (self.levels | 1).ilog2()
    }
}

impl Place {
    /// A place about whose lines nothing is known.
    pub fn new(context: ContextId, offset: usize) -> Self {
        Self { context, offset, lines: Lines::default() }
    }

    pub fn lexeme(self, token: TokenId, end: usize) -> Lexeme {
        Lexeme { token, place: self, end }
    }
}

impl Reader<'_> {
    pub fn first_place(&mut self, entry: RuleId, text: &[u32]) -> Option<Place> {
        let place = Place::new(self.machine.start(entry), 0);
        let place = if self.grammar.indentation.is_some() { self.begin_line(place, text)? } else { place };
        self.pass_bytes(place, text)
    }

    /// The place after `lexeme`, which has led to `context`.
    pub fn place_after(&mut self, lexeme: Lexeme, context: ContextId, text: &[u32]) -> Option<Place> {
        let mut place = Place { context, offset: lexeme.end, ..lexeme.place };
        let lines = &mut place.lines;
        match self.layout(lexeme.token) {
            Some(Layout::Newline) => place = self.begin_line(place, text)?,
            Some(Layout::Indent) => lines.levels |= 1 << lines.width?,
            Some(Layout::Dedent) => {
                *lines = Lines { levels: lines.levels & !(1 << lines.innermost()), width: lines.width.or(Some(0)) };
            }
            None => lines.width = None,
        }
        self.pass_bytes(place, text)
    }

    pub fn layout(&self, token: TokenId) -> Option<Layout> {
        if let Matcher::Layout(layout) = self.grammar.tokens[token].matcher { Some(layout) } else { None }
    }

    /// The token without text that must come at `place`. At the end of input, a `NEWLINE` or `DEDENT` comes only if it is legal.
    pub fn due_at(&mut self, place: Place, text: &[u32]) -> Option<Lexeme> {
        let (tokens, lines) = (self.grammar.indentation?, place.lines);
        let token = if place.offset < text.len() {
            match lines.width?.cmp(&lines.innermost()) {
                Ordering::Greater => tokens.indent,
                Ordering::Less => tokens.dedent,
                Ordering::Equal => return None,
            }
        } else {
            let legal = &self.machine.context(place.context).legal;
            match lines.width {
                None if legal.contains(tokens.newline) => tokens.newline,
                _ if lines.levels != 0 && legal.contains(tokens.dedent) => tokens.dedent,
                _ => return None,
            }
        };
        Some(place.lexeme(token, place.offset))
    }

    /// `None` for a line that the reader does not know, or that fits no level.
    fn begin_line(&self, mut place: Place, text: &[u32]) -> Option<Place> {
        let mut width = 0;
        while text.get(place.offset) == Some(&u32::from(b' ')) {
            (place.offset, width) = (place.offset + 1, width + 1);
        }
        place.lines.width = Some(width);
        let Some(&code) = text.get(place.offset) else { return Some(place) };
        for &token in self.matchers.starting_with(code) {
            if self.is_skip(token) && !self.matchers.ends(token, text, place.offset).is_empty() {
                return None;
            }
        }
        let Lines { levels, .. } = place.lines;
        let fits = width < u32::BITS && (width > place.lines.innermost() || (levels | 1) >> width & 1 == 1);
        (fits && code > u32::from(b' ')).then_some(place)
    }

    /// `None` if the bytes are missing, end inside a character, or start a line.
    fn pass_bytes(&mut self, mut place: Place, text: &[u32]) -> Option<Place> {
        let mut left = self.machine.context(place.context).bytes;
        while left > 0 {
            let &code = text.get(place.offset).filter(|_| place.lines.width.is_none())?;
            left = left.checked_sub(self.matchers.alphabet.unit.encode(code).len())?;
            place.offset += 1;
        }
        Some(place)
    }
}
