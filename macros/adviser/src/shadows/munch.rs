//! Maximal munch: which token or skip the lexer takes at one place.

use descant_frontend::resolve::{END, Matcher, TokenId, TokenKind};
use descant_frontend::support::ids::Id;

use super::machine::{Context, ContextId};
use super::places::Place;
use super::reader::{Lexeme, Reader};

pub struct Lexed {
    /// A skip or legal token, or else the same as `global`.
    pub winner: Lexeme,
    /// The longest match among the global tokens, legal or not.
    pub global: Lexeme,
}

impl Reader<'_> {
    /// What the lexer finds at `place`.
    pub fn lex(&mut self, place: Place, text: &[u32], withdrawn: &[TokenId]) -> Option<Lexed> {
        let (context, start) = (self.machine.context(place.context), place.offset);
        let nothing = place.lexeme(END, start);
        if context.is_opaque {
            return None;
        }
        let Some(&code) = text.get(start) else { return Some(Lexed { winner: nothing, global: nothing }) };
        let (mut global, mut best, mut skips) = (nothing, nothing, Vec::new());
        for token in self.matchers.starting_with[self.matchers.alphabet.class(code).index()].clone() {
            self.spend(4)?;
            if !self.is_global(token) && (!context.legal.contains(token) || withdrawn.contains(&token)) {
                continue;
            }
            let Some(end) = self.matchers.ends(token, text, start).pop() else { continue };
            let found = Lexeme { token, end, ..nothing };
            if self.grammar.tokens[token].is_opener() {
                return None;
            } else if self.is_skip(token) {
                skips.push(found);
            } else if self.is_global(token) {
                global = self.better(global, found);
            } else if !self.is_inside_word(found, text) {
                best = self.better(best, found);
            }
        }
        if context.legal.contains(global.token) {
            best = self.better(best, global);
        }
        let newline = self.grammar.indentation.map(|it| it.newline).filter(|_| matches!(code, 0x0A | 0x0D));
        // A line break beats no skip, but a list that does not skip it can take it.
        if let Some(newline) = newline.filter(|&newline| best == nothing && context.legal.contains(newline)) {
            best.token = newline;
        }
        let mut winner = self.skip_or(best, global, &skips, &context)?;
        if let Some(newline) = newline.filter(|_| !self.is_skip(winner.token)) {
            (code == 0x0A && winner.end == start).then_some(())?;
            winner = place.lexeme(newline, start + 1);
        }
        Some(Lexed { winner, global })
    }

    /// Whether the word boundary of a contextual literal cancels this match of it.
    pub fn is_inside_word(&mut self, lexeme: Lexeme, text: &[u32]) -> bool {
        text.get(lexeme.end).is_some_and(|&next| self.matchers.is_word(next))
            && self.has_word_boundary(lexeme.token, lexeme.context)
    }

    /// Each list of skips passes its own longest. A list that passes none leaves the place to the `best` legal token.
    fn skip_or(&self, best: Lexeme, global: Lexeme, skips: &[Lexeme], context: &Context) -> Option<Lexeme> {
        let token = if best.token == END { global } else { best };
        let mut winner: Option<Lexeme> = None;
        for index in 1..self.machine.skip_lists.len() {
            if context.lists >> index & 1 == 0 {
                continue;
            }
            let to_beat = if self.has_several_lists { best.end } else { best.end.max(global.end) };
            let mut longest = Lexeme { token: END, end: to_beat, ..best };
            for &skip in skips {
                if skip.end > longest.end && self.machine.skip_lists[index].contains(skip.token) {
                    longest = skip;
                }
            }
            match winner {
                _ if longest.token == END && best.token != END => return Some(best),
                _ if longest.token == END => {}
                // The lists part ways, which one context cannot follow.
                Some(other) if other != longest => return None,
                _ => winner = Some(longest),
            }
        }
        Some(winner.unwrap_or(token))
    }

    /// The one of two matches at one place that the lexer would take.
    pub fn better(&self, first: Lexeme, second: Lexeme) -> Lexeme {
        let wins = second.end > first.end || second.end == first.end && self.wins_draw(second.token, first.token);
        if wins { second } else { first }
    }

    /// Whether `rival` wins over `token` where both match the same text.
    pub fn wins_draw(&self, rival: TokenId, token: TokenId) -> bool {
        !self.is_skip(rival) && (self.is_skip(token) || self.settings.strengths[rival] > self.settings.strengths[token])
    }

    /// Whether `token` is a literal whose last character is a word character.
    pub fn ends_in_word(&self, token: TokenId) -> bool {
        let Matcher::Literal { bytes, .. } = self.grammar.tokens[token].matcher else { return false };
        self.matchers.alphabet.unit.codes(bytes).pop().is_some_and(|last| self.matchers.is_word(last))
    }

    /// Whether `token`, which is legal in `context`, fails there in front of a word character.
    pub fn has_word_boundary(&mut self, token: TokenId, context: ContextId) -> bool {
        let is_contextual = self.settings.kinds[token] == TokenKind::Contextual;
        if !is_contextual || !self.ends_in_word(token) || self.settings.without_boundary == Some(token) {
            return false;
        }
        for step in &self.machine.context(context).moves {
            if step.token == token && self.settings.header_is_contextual {
                let after = self.machine.at(step.to);
                if self.machine.context(after).spaced.is_empty() {
                    return false;
                }
            }
        }
        true
    }
}
