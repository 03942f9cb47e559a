//! Seeded changes of one token in a sound file.

use std::fmt::{self, Display};

use descant::Span;
use fastrand::Rng;

descant::grammar! {
    parser Tokens;

    skip r"\s+|//[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    token TOKEN = r#"[[:word:]]+|"([^"\\]|\\.)*"|'([^'\\]|\\.)*'|[-+=;:,.(){}<>\[\]]|/"#;

    pub spans: Vec<Span> = (_:TOKEN { span!() })*;
}

const KEYWORDS: &str = "syntax package import public weak option message enum extend service oneof optional repeated \
    map reserved to max rpc stream returns";

/// A sound file, cut into tokens.
pub struct Source {
    pub path: String,
    pub text: String,
    tokens: Vec<Span>,
}

impl Source {
    pub fn new(path: &str, text: String) -> Result<Self, String> {
        let tokens = Tokens::spans().parse(&text).map_err(|error| format!("{path}:{error}"))?;
        Ok(Self { path: path.to_owned(), text, tokens })
    }

    /// The text of a token, or nothing past either end.
    fn token(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |&span| &self.text[span])
    }

    /// The same words are names in `string message = 1;` and in `grpc.service.Config`.
    fn is_keyword(&self, index: usize) -> bool {
        let [before, word, after] = [index.wrapping_sub(1), index, index + 1].map(|index| self.token(index));
        let is_name =
            index > 0 && (before == "." || after == "=" || self.text[self.tokens[index].end..].starts_with('.'));
        !is_name && KEYWORDS.split(' ').any(|keyword| keyword == word)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Delete(&'static str),
    /// One letter of a keyword is left out, doubled, replaced, or swapped with its neighbour.
    Misspell,
    /// Any token is deleted, or another of the file is put in its place or in front of it. The result may be sound.
    Scramble,
}

/// The slips that people make, on which recovery is measured.
pub const TYPOS: [Kind; 6] =
    [Kind::Delete(";"), Kind::Delete("="), Kind::Delete("{"), Kind::Delete("}"), Kind::Delete(")"), Kind::Misspell];

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Delete(sign) => write!(f, "`{sign}` deleted"),
            Kind::Misspell => f.write_str("keyword misspelt"),
            Kind::Scramble => f.write_str("any token changed"),
        }
    }
}

pub struct Mutation<'a> {
    pub source: &'a Source,
    span: Span,
    new: String,
}

impl Kind {
    /// Up to `count` mutations, each of another token. Every token that fits is as likely as any other.
    pub fn mutations(self, sources: &[Source], count: usize, seed: u64) -> Vec<Mutation<'_>> {
        let rng = &mut Rng::with_seed(seed);
        let tokens = sources.iter().flat_map(|source| (0..source.tokens.len()).map(move |index| (source, index)));
        let mut sites: Vec<_> = tokens.filter(|&(source, index)| self.fits(source, index)).collect();
        rng.shuffle(&mut sites);
        sites.into_iter().take(count).map(|(source, index)| self.mutate(source, index, rng)).collect()
    }

    fn fits(self, source: &Source, index: usize) -> bool {
        match self {
            Kind::Delete(sign) => source.token(index) == sign,
            Kind::Misspell => source.is_keyword(index),
            Kind::Scramble => true,
        }
    }

    fn mutate<'a>(self, source: &'a Source, index: usize, rng: &mut Rng) -> Mutation<'a> {
        let (span, old) = (source.tokens[index], source.token(index));
        let new = match self {
            // A blank keeps two words from growing together.
            Kind::Delete(_) if source.text[span.end..].starts_with(char::is_alphanumeric) => " ".to_owned(),
            Kind::Delete(_) => String::new(),
            Kind::Misspell => misspelt(old, rng),
            Kind::Scramble => {
                let other = source.token(rng.choice(0..source.tokens.len()).unwrap_or(index));
                let (first, second) = [("", ""), (other, ""), (other, old)][usize::from(rng.u8(..3))];
                format!(" {first} {second} ")
            }
        };
        Mutation { source, span, new }
    }
}

fn misspelt(keyword: &str, rng: &mut Rng) -> String {
    loop {
        let mut letters: Vec<char> = keyword.chars().collect();
        let at = rng.usize(..letters.len());
        match rng.u8(..4) {
            0 => _ = letters.remove(at),
            1 => letters.insert(at, letters[at]),
            2 => letters[at] = rng.lowercase(),
            _ => letters.swap(at, at.saturating_sub(1)),
        }
        let word = String::from_iter(letters);
        if word != keyword {
            return word;
        }
    }
}

impl Mutation<'_> {
    /// The whole file after the change.
    pub fn text(&self) -> String {
        [&self.source.text[..self.span.start], &self.new, &self.source.text[self.span.end..]].concat()
    }
}

impl Display for Mutation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Source { path, text, .. } = self.source;
        let (line, column) = self.span.line_column(text);
        write!(f, "{path}:{line}:{column}: {:?} becomes {:?}", &text[self.span], self.new.trim())
    }
}
