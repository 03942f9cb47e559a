//! Tokens, and what messages call them.

/// A token's number in its grammar. Skips are numbered after the tokens, and so, in sets, are labels.
pub type Token = u16;

/// The end of input.
pub const END: Token = 0;
/// No token, or none that the asking choice cares about.
pub const NONE: Token = Token::MAX;
/// The match of a contextual word with one more word character, which cancels the match of the word.
pub const VETO: Token = Token::MAX - 1;

pub struct Vocabulary {
    pub names: &'static [&'static str],
    pub labels: &'static [Label],
    /// The tokens that end or continue what is open, which a message that is cut short names first.
    pub closers: &'static [u64],
}

/// A `#[label]`. It has a bit in every set that holds the start of something with this label.
pub struct Label {
    pub text: &'static str,
    pub bit: Token,
    /// The tokens and other labels that this one stands for.
    pub covers: &'static [u64],
    pub is_of_token: bool,
}

impl Vocabulary {
    /// All tokens in the order of the grammar, with the end of input last.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Token> + Clone + use<> {
        (1..self.names.len() as Token).chain([END])
    }

    pub(crate) fn name(&self, token: Token) -> &'static str {
        self.names.get(usize::from(token)).copied().unwrap_or_default()
    }
}
