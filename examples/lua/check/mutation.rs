//! Seeded changes of one token.

use descant::Span;

use super::source::Source;

/// Every keyword and sign of Lua, and one token of each other kind.
const TOKENS: &str = "and break do else elseif end false for function goto if in local nil not or repeat return then \
    true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... name 42 'text' [[text]]";

/// Puts `new`, which may be empty, in place of `span`, which may be empty too.
#[derive(Clone, Copy)]
pub struct Mutation {
    pub span: Span,
    new: &'static str,
    /// Blanks, where the neighbours would otherwise touch the change and might grow together with it.
    before: &'static str,
    after: &'static str,
    pub function: Option<usize>,
}

impl Mutation {
    /// Deletes a token, replaces it, or inserts one in front of it.
    pub fn random(source: &Source, random: &mut Random) -> Self {
        let token = random.pick(&source.tokens);
        let new = *random.pick(&TOKENS.split(' ').collect::<Vec<_>>());
        let in_front = Span { end: token.span.start, ..token.span };
        let (span, new) = *random.pick(&[(token.span, ""), (token.span, new), (in_front, new)]);
        let (ahead, behind) = (source.text[..span.start].chars().next_back(), source.text[span.end..].chars().next());
        let blank = |neighbour: Option<char>| if neighbour.is_none_or(char::is_whitespace) { "" } else { " " };
        let after = if new.is_empty() { "" } else { blank(behind) };
        Self { span, before: blank(ahead), new, after, function: token.function }
    }

    pub fn apply(self, text: &str) -> String {
        [&text[..self.span.start], self.before, self.new, self.after, &text[self.span.end..]].concat()
    }

    /// Where an offset in the mutated text was before the mutation.
    pub fn offset_before(self, offset: usize) -> usize {
        let new_end = self.span.start + self.before.len() + self.new.len() + self.after.len();
        if offset < new_end { offset.min(self.span.start) } else { offset - new_end + self.span.end }
    }

    pub fn describe(self, source: &Source) -> String {
        let (line, column) = self.span.line_column(&source.text);
        let old = source.text[self.span].lines().next().unwrap_or_default();
        format!("{}:{line}:{column}: {old:?} becomes {:?}", source.path, self.new)
    }
}

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        &items[((mixed ^ mixed >> 31) % items.len() as u64) as usize]
    }
}
