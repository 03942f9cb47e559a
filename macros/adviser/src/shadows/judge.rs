//! Whether one whole input goes wrong because of how it is cut, and which token is to blame.
//!
//! The search only proposes inputs. Each is run here, so no warning rests on the search being right.

use descant_frontend::resolve::{END, Matcher, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::graph;

use super::machine::ContextId;
use super::matchers::Text;
use super::reader::{Lexeme, Reader, Reading};

/// In the order in which they are preferred, where one token has several.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Fault {
    /// A literal ends between two letters, and a pattern takes the rest of the word.
    SplitWord,
    /// A skip matches a token's text, and goes on past it.
    SkippedToken,
    /// The rules describe the input, and the parser refuses it.
    Refused,
    /// The same, because of the word boundary of a contextual literal.
    WordBoundary,
    /// No accepted input can use the token or the call at this node.
    UnusableToken(NodeId),
    UnusableSkip(TokenId),
}

impl Fault {
    pub fn is_unusable(self) -> bool {
        matches!(self, Fault::UnusableToken(_) | Fault::UnusableSkip(_))
    }
}

pub struct Witness {
    pub fault: Fault,
    pub entry: RuleId,
    pub text: Text,
    pub reading: Reading,
    /// A cut that the rules allow. It is empty for a `SplitWord`.
    pub meant: Vec<Lexeme>,
    pub winner: Lexeme,
    pub loser: Lexeme,
}

/// One token or skip that takes the place of another.
#[derive(Clone, Copy)]
pub struct Clash {
    pub winner: TokenId,
    pub loser: TokenId,
    pub winner_is_legal: bool,
    /// Whether the winner matches the loser's text, whether or not it goes on.
    pub matches_both: bool,
    /// `None` if the two end together.
    pub overrun: Option<Overrun>,
}

/// The gap after the loser, over which the winner runs.
#[derive(Clone, Copy, Default)]
pub struct Overrun {
    pub allows_skip: bool,
    /// Whether a blank in the gap would let the loser win.
    pub blank_helps: bool,
    pub word_before: bool,
    pub word_after: bool,
    /// Whether the winner stops at the end of a word.
    pub ends_a_word: bool,
}

pub struct Judge<'a> {
    pub reader: Reader<'a>,
    /// A token that is being cured. The cure should also keep it from running signs together, if one can.
    pub suspect: Option<TokenId>,
    /// The literals with a letter or `_`.
    keywords: TokenSet,
    /// The tokens that each `pub` rule reaches.
    vocabularies: Vec<TokenSet>,
}

impl<'a> Judge<'a> {
    pub fn new(mut reader: Reader<'a>) -> Self {
        let grammar = reader.grammar;
        let mut keywords = TokenSet::EMPTY;
        for (id, token) in grammar.tokens.iter() {
            let Matcher::Literal { bytes, .. } = token.matcher else { continue };
            for code in reader.matchers.alphabet.unit.codes(bytes) {
                if !reader.is_skip(id) && (reader.matchers.is_letter(code) || code == u32::from(b'_')) {
                    keywords.insert(id);
                }
            }
        }
        let (calls, mut vocabularies) = (grammar.calls(), Vec::new());
        for entry in grammar.entries() {
            if reader.spend(grammar.nodes.len() / 8).is_none() {
                break;
            }
            let mut tokens = TokenSet::EMPTY;
            for rule in graph::postorder(&calls, [entry]) {
                for node in grammar.rules[rule].nodes() {
                    if let NodeKind::Token(token) = grammar.nodes[node].kind {
                        tokens.insert(token);
                    }
                }
            }
            vocabularies.push(tokens);
        }
        Self { reader, suspect: None, keywords, vocabularies }
    }

    /// Whether `clash` is what every lexer does, and so gets no warning.
    pub fn is_ordinary(&self, Clash { winner, loser, winner_is_legal, matches_both, overrun }: Clash) -> bool {
        let (reader, tokens) = (&self.reader, &self.reader.grammar.tokens);
        if reader.is_skip(winner) && (reader.is_skip(loser) || matches_both) {
            return reader.is_skip(loser);
        }
        let Some(gap) = overrun else {
            return self.keywords.contains(winner) && !tokens[loser].is_literal() && self.meet(winner, loser);
        };
        let is_legal_literal = winner_is_legal && tokens[winner].is_literal();
        let are_words = gap.word_before && gap.word_after;
        let is_pattern = !tokens[winner].is_literal();
        let takes_all_it_can = winner == loser
            || is_pattern && self.keywords.contains(loser) && matches_both
            || is_pattern && !reader.is_skip(winner) && winner_is_legal && gap.blank_helps;
        let joins_signs = reader.is_skip(winner) || is_legal_literal && self.suspect != Some(winner);
        let are_signs = !gap.word_before && !gap.word_after && joins_signs;
        let is_phrase = is_legal_literal && gap.word_before && gap.ends_a_word && self.keywords.contains(winner);
        gap.allows_skip && (are_words || takes_all_it_can || are_signs || is_phrase)
    }

    /// Whether one `pub` rule reaches both.
    fn meet(&self, first: TokenId, second: TokenId) -> bool {
        self.vocabularies.iter().any(|tokens| tokens.contains(first) && tokens.contains(second))
    }

    /// What goes wrong with `text`, if anything does and that is certain.
    pub fn examine(&mut self, entry: RuleId, text: &[u32]) -> Option<Witness> {
        let mut reading = self.reader.read(entry, text)?;
        let (fault, winner, loser, meant) = match self.skipped_token(entry, text, &reading.lexemes) {
            Some(found) => found,
            None if reading.is_accepted => self.split_word(text, &reading.lexemes)?,
            None => match self.refusal(entry, text, &reading.lexemes)? {
                Some(found) => found,
                None => self.refusal_in_peek(entry, text, &mut reading)?,
            },
        };
        Some(Witness { fault, entry, text: text.to_vec(), reading, meant, winner, loser })
    }

    /// The first place at which the parser leaves the cut that is `meant`, as a witness of `fault`.
    pub fn departure(&mut self, fault: Fault, entry: RuleId, text: Text, meant: Vec<Lexeme>) -> Option<Witness> {
        self.reader.read_as(entry, &text, &meant)?.is_accepted.then_some(())?;
        let reading = self.reader.read(entry, &text)?;
        let mut index = 0;
        let loser = loop {
            let (read, wanted) = (*reading.lexemes.get(index)?, *meant.get(index)?);
            if read.token != wanted.token || read.end != wanted.end && read.start < read.end {
                (wanted.start == read.start && wanted.start < wanted.end).then_some(())?;
                break read.place().lexeme(wanted.token, wanted.end);
            }
            index += 1;
        };
        let winner = self.culprit(reading.lexemes[index], loser, &text)?;
        Some(Witness { fault, entry, text, reading, meant, winner, loser })
    }

    fn skipped_token(&mut self, entry: RuleId, text: &[u32], read: &[Lexeme]) -> Option<Finding> {
        for (index, &skip) in read.iter().enumerate() {
            if !self.reader.is_skip(skip.token) {
                continue;
            }
            for loser in self.reader.possible(skip.place(), text)? {
                if !self.reader.is_skip(loser.token)
                    && loser.end < skip.end
                    && self.reader.matchers.matches(skip.token, &text[loser.start..loser.end])
                    && let Some(meant) = self.cut_through(entry, text, &read[..index], loser)
                {
                    return Some((Fault::SkippedToken, skip, loser, meant));
                }
            }
        }
        None
    }

    fn split_word(&mut self, text: &[u32], read: &[Lexeme]) -> Option<Finding> {
        let (tokens, matchers) = (&self.reader.grammar.tokens, &self.reader.matchers);
        for index in 1..read.len() {
            let (literal, rest) = (read[index - 1], read[index]);
            if self.keywords.contains(literal.token)
                && matches!(tokens[rest.token].matcher, Matcher::Pattern(_))
                && matchers.is_letter(text[rest.start - 1])
                && matchers.is_letter(text[rest.start])
                && self.reader.machine.context(rest.context).spaced.contains(rest.token)
            {
                return Some((Fault::SplitWord, literal, rest, Vec::new()));
            }
        }
        None
    }

    /// The cause of a refusal is the last place at which another cut would have saved the text. `Some(None)` if there is
    /// no such place, and `None` if the cause is ordinary or unknown.
    fn refusal(&mut self, entry: RuleId, text: &[u32], read: &[Lexeme]) -> Option<Option<Finding>> {
        for index in (0..read.len()).rev() {
            let (taken, mut found) = (read[index], None);
            for loser in self.reader.possible(taken.place(), text)? {
                if loser == taken {
                    continue;
                }
                let Some(meant) = self.cut_through(entry, text, &read[..index], loser) else { continue };
                let next = meant[index + 1];
                let allows_skip = self.allows_skip(next.context, next.token);
                if self.reader.is_inside_word(loser, text) {
                    found = (!allows_skip).then_some(Some((Fault::WordBoundary, loser, loser, meant)))?;
                    continue;
                }
                let winner = self.culprit(taken, loser, text)?;
                let blank_helps = self.blank_helps(winner.token, loser, next.context, text);
                let matchers = &self.reader.matchers;
                let is_word = |offset| text.get(offset).is_some_and(|&code| matchers.is_word(code));
                let clash = Clash {
                    winner: winner.token,
                    loser: loser.token,
                    winner_is_legal: self.reader.machine.context(taken.context).legal.contains(winner.token),
                    matches_both: matchers.matches(winner.token, &text[loser.start..loser.end]),
                    overrun: (winner.end > loser.end).then_some(Overrun {
                        allows_skip: allows_skip || self.reader.is_skip(loser.token) && winner.token == loser.token,
                        blank_helps,
                        word_before: is_word(loser.end - 1),
                        word_after: is_word(loser.end),
                        ends_a_word: is_word(winner.end - 1) && !is_word(winner.end),
                    }),
                };
                found = (!self.is_ordinary(clash)).then_some(Some((Fault::Refused, winner, loser, meant)))?;
            }
            if found.is_some() {
                // A cut that the budget left untried might have been an ordinary one.
                return self.reader.spend(0).map(|()| found);
            }
        }
        Some(None)
    }

    /// A `peek` that misses its token sends the parser into another branch, where the token is not even legal. The
    /// cause then lies in what the peek has read, which goes on from `reading` and takes its place.
    fn refusal_in_peek(&mut self, entry: RuleId, text: &[u32], reading: &mut Reading) -> Option<Finding> {
        let ahead =
            self.reader.read_ahead(entry, text).filter(|it| !it.is_accepted && it.lexemes != reading.lexemes)?;
        for index in 0..reading.lexemes.len() - 1 {
            let (taken, seen) = (reading.lexemes[index], ahead.lexemes.get(index)?);
            (taken.token == seen.token && taken.end == seen.end).then_some(())?;
        }
        *reading = ahead;
        self.refusal(entry, text, &reading.lexemes)?
    }

    /// Whether a skip may stand in front of `next`, or is `next`.
    pub fn allows_skip(&mut self, context: ContextId, next: TokenId) -> bool {
        let context = self.reader.machine.context(context);
        context.bytes == 0 && self.reader.is_skip(next) || context.spaced.contains(next)
    }

    /// Whether `loser` beats `winner` if a blank follows it, which is one that may stand in the context `after` it.
    fn blank_helps(&mut self, winner: TokenId, loser: Lexeme, after: ContextId, text: &[u32]) -> bool {
        let (after, reader, own) = (self.reader.machine.context(after), &self.reader, &text[loser.start..loser.end]);
        let Some((_, blank)) = reader.blank(&|skip| after.legal.contains(skip)) else { return false };
        !(reader.matchers.can_start_with(winner, &[own, &blank[..1]].concat())
            || reader.matchers.matches(winner, own) && reader.wins_draw(winner, loser.token))
    }

    /// What beats `loser`: the lexeme that was `taken`, or else a global match that is not even legal.
    fn culprit(&mut self, taken: Lexeme, loser: Lexeme, text: &[u32]) -> Option<Lexeme> {
        let global = self.reader.lex(taken.place(), text, &[])?.global;
        let wins =
            |rival: &Lexeme| rival.token != END && *rival != loser && self.reader.better(loser, *rival) == *rival;
        [taken, global].into_iter().find(wins)
    }

    /// A whole cut that starts with `before` and `lexeme`, and that the rules and their guards allow.
    fn cut_through(&mut self, entry: RuleId, text: &[u32], before: &[Lexeme], lexeme: Lexeme) -> Option<Vec<Lexeme>> {
        let cut = [before, &self.reader.describe(lexeme, text)?].concat();
        self.reader.read_as(entry, text, &cut)?.is_accepted.then_some(cut)
    }
}

/// The fault, the winner, the loser, and the cut that was meant.
type Finding = (Fault, Lexeme, Lexeme, Vec<Lexeme>);
