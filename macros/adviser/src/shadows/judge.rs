//! Whether one whole input goes wrong because of how it is cut, and which token is to blame.
//!
//! The search only proposes inputs. Each is run here, so no warning rests on the search being right.

use descant_analyser::budget::Budget;
use descant_analyser::lexer::{self, Unit};
use descant_frontend::resolve::{END, Matcher, NodeId, RuleId, TokenId, TokenSet};
use descant_frontend::support::graph;

use crate::simulation::{ContextId, Lexeme, Reader, Reading, Text};

/// What each node of the grammar adds to the steps of a search in a trial.
const STEPS_PER_NODE: usize = 50;

/// In the order in which they are preferred, where one token has several.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Fault {
    /// A literal ends between two letters, and the next token takes the rest of the word.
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

pub struct Counterexample {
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
#[derive(Clone, Copy)]
pub struct Overrun {
    pub allows_skip: bool,
    pub word_before: bool,
    pub word_after: bool,
    /// Whether the winner stops at the end of a word.
    pub ends_a_word: bool,
}

pub struct Judge<'a> {
    pub reader: Reader<'a>,
    /// Whether no clash counts as ordinary, as in the search for inputs that a cure loses.
    pub is_strict: bool,
    /// The literals with a letter or `_`, and those of them that are keywords.
    words: TokenSet,
    keywords: TokenSet,
    /// The literals whose priority decides no draw. Their author most likely expects it to beat a longer match.
    idle_priorities: TokenSet,
    /// The tokens that each `pub` rule reaches.
    vocabularies: Vec<TokenSet>,
}

impl<'a> Judge<'a> {
    pub fn new(mut reader: Reader<'a>) -> Self {
        let grammar = reader.grammar;
        let (mut words, mut idle_priorities) = (TokenSet::EMPTY, TokenSet::EMPTY);
        let has_priority = |&token: &TokenId| grammar.tokens[token].declaration.is_some_and(|it| it.priority > 0);
        let with_priority = TokenSet::from_iter(grammar.tokens.ids().filter(has_priority));
        let is_letter = |code| reader.matchers.is_letter(code) || code == u32::from(b'_');
        for (id, token) in grammar.tokens.iter().filter(|&(id, _)| !reader.is_skip(id)) {
            let Matcher::Literal { bytes, .. } = token.matcher else { continue };
            let is_rival = |other| other != id && reader.lexer.tokens.matches(other, bytes);
            words.extend(Unit::of(grammar).codes(bytes).into_iter().any(is_letter).then_some(id));
            idle_priorities.extend((has_priority(&id) && !with_priority.iter().any(is_rival)).then_some(id));
        }
        let keywords = words.iter().filter(|&word| lexer::is_keyword(word, grammar)).collect();
        let (calls, mut vocabularies) = (grammar.calls(), Vec::new());
        for entry in grammar.entries() {
            let mut tokens = Vec::new();
            for rule in graph::postorder(&calls, [entry]) {
                tokens.extend(grammar.rules[rule].nodes().filter_map(|node| grammar.nodes[node].kind.token()));
            }
            if reader.machine.spend(tokens.len() / 2).is_none() {
                break;
            }
            vocabularies.push(tokens.into_iter().collect());
        }
        Self { reader, is_strict: false, words, keywords, idle_priorities, vocabularies }
    }

    /// Runs a search with at most `steps` of `budget`.
    pub fn within<T>(&mut self, budget: &mut Budget, steps: usize, search: impl FnOnce(&mut Self) -> T) -> T {
        self.reader.machine.explorer.budget = budget.lend(steps + STEPS_PER_NODE * self.reader.grammar.nodes.len());
        let found = search(self);
        budget.take_back(self.reader.machine.explorer.budget);
        found
    }

    pub fn has_idle_priority(&self, token: TokenId) -> bool {
        self.idle_priorities.contains(token)
    }

    /// Whether `clash` is what every lexer does, and so gets no warning.
    pub fn is_ordinary(&self, Clash { winner, loser, winner_is_legal, matches_both, overrun }: Clash) -> bool {
        let (reader, tokens) = (&self.reader, &self.reader.grammar.tokens);
        if self.is_strict {
            return false;
        } else if reader.is_skip(winner) && (reader.is_skip(loser) || matches_both) {
            return reader.is_skip(loser);
        }
        let Some(gap) = overrun else {
            let is_reserved = self.words.contains(winner) && reader.is_global(winner);
            return is_reserved && !tokens[loser].is_literal() && self.share_an_entry(winner, loser);
        };
        let is_pattern = !tokens[winner].is_literal();
        if is_pattern && !reader.is_skip(winner) && self.has_idle_priority(loser) {
            return false;
        }
        let is_legal_literal = winner_is_legal && !is_pattern;
        let are_words = gap.word_before && gap.word_after;
        let is_longer_name = winner == loser || is_pattern && self.words.contains(loser) && matches_both;
        let are_signs = !gap.word_before && !gap.word_after && (reader.is_skip(winner) || is_legal_literal);
        let is_phrase = is_legal_literal && gap.word_before && gap.ends_a_word && self.words.contains(winner);
        gap.allows_skip && (are_words || is_longer_name || are_signs || is_phrase)
    }

    /// Whether everyone expects to write a blank between `literal` and a letter or digit.
    pub fn needs_blank_after(&self, literal: TokenId) -> bool {
        !self.is_strict && self.keywords.contains(literal)
    }

    /// Whether it is a fault if the two stand together in one run of letters.
    pub fn can_split_a_word(&self, literal: TokenId, next: TokenId) -> bool {
        match self.reader.grammar.tokens[next].matcher {
            Matcher::Pattern(_) => self.words.contains(literal),
            _ => self.keywords.contains(literal) && self.keywords.contains(next),
        }
    }

    /// Whether one `pub` rule reaches both.
    fn share_an_entry(&self, first: TokenId, second: TokenId) -> bool {
        self.vocabularies.iter().any(|tokens| tokens.contains(first) && tokens.contains(second))
    }

    /// What goes wrong with `text`, if anything does and that is certain.
    pub fn examine(&mut self, entry: RuleId, text: &[u32]) -> Option<Counterexample> {
        let mut reading = self.reader.read(entry, text)?;
        let (fault, winner, loser, meant) = match self.skipped_token(entry, text, &reading.lexemes) {
            Some(found) => found,
            None if reading.is_accepted => self.split_word(text, &reading.lexemes)?,
            None => match self.refusal(entry, text, &reading.lexemes)? {
                Some(found) => found,
                None => self.refusal_in_peek(entry, text, &mut reading)?,
            },
        };
        Some(Counterexample { fault, entry, text: text.to_vec(), reading, meant, winner, loser })
    }

    /// The first place at which the parser leaves the cut that is `meant`, as a counterexample of `fault`.
    pub fn departure(&mut self, fault: Fault, entry: RuleId, text: Text, meant: Vec<Lexeme>) -> Option<Counterexample> {
        if !self.reader.read_as(entry, &text, &meant)?.is_accepted {
            return None;
        }
        let reading = self.reader.read(entry, &text)?;
        let differs = |(read, wanted): &(&Lexeme, &Lexeme)| {
            read.token != wanted.token || read.end != wanted.end && read.start() < read.end
        };
        let (&read, &wanted) = reading.lexemes.iter().zip(&meant).find(differs)?;
        if wanted.start() != read.start() || wanted.start() == wanted.end {
            return None;
        }
        let loser = read.place.lexeme(wanted.token, wanted.end);
        let winner = self.culprit(read, loser, &text)?;
        Some(Counterexample { fault, entry, text, reading, meant, winner, loser })
    }

    fn skipped_token(&mut self, entry: RuleId, text: &[u32], read: &[Lexeme]) -> Option<Finding> {
        for (index, &skip) in read.iter().enumerate() {
            if !self.reader.is_skip(skip.token) {
                continue;
            }
            for loser in self.reader.possible(skip.place, text)? {
                if !self.reader.is_skip(loser.token)
                    && loser.end < skip.end
                    && self.reader.matchers.matches(skip.token, loser.text(text))
                    && let Some(meant) = self.cut_through(entry, text, &read[..index], loser)
                {
                    return Some((Fault::SkippedToken, skip, loser, meant));
                }
            }
        }
        None
    }

    fn split_word(&mut self, text: &[u32], read: &[Lexeme]) -> Option<Finding> {
        let matchers = &self.reader.matchers;
        for index in 1..read.len() {
            let (literal, rest) = (read[index - 1], read[index]);
            if self.can_split_a_word(literal.token, rest.token)
                && matchers.is_letter(text[rest.start() - 1])
                && matchers.is_letter(text[rest.start()])
                && self.reader.machine.context(rest.place.context).spaced.contains(rest.token)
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
            for loser in self.reader.possible(taken.place, text)? {
                if loser == taken {
                    continue;
                }
                let Some(meant) = self.cut_through(entry, text, &read[..index], loser) else { continue };
                let next = meant[index + 1];
                let allows_skip = self.allows_skip(next.place.context, next.token);
                if self.reader.is_inside_word(loser, text) {
                    let are_letters = text[loser.end - 1..=loser.end]
                        .iter()
                        .all(|&code| self.reader.matchers.alphabet.unit.is_cased_letter(code));
                    if allows_skip && (are_letters || self.needs_blank_after(loser.token)) {
                        return None;
                    }
                    found = Some((Fault::WordBoundary, loser, loser, meant));
                    continue;
                }
                let (winner, context) =
                    (self.culprit(taken, loser, text)?, self.reader.machine.context(taken.place.context));
                let matchers = &self.reader.matchers;
                let is_word = |offset| text.get(offset).is_some_and(|&code| matchers.is_word(code));
                let clash = Clash {
                    winner: winner.token,
                    loser: loser.token,
                    winner_is_legal: context.legal.contains(winner.token),
                    matches_both: matchers.matches(winner.token, loser.text(text)),
                    overrun: (winner.end > loser.end).then_some(Overrun {
                        allows_skip: allows_skip || self.reader.is_skip(loser.token) && winner.token == loser.token,
                        word_before: is_word(loser.end - 1),
                        word_after: is_word(loser.end),
                        ends_a_word: is_word(winner.end - 1) && !is_word(winner.end),
                    }),
                };
                // A `when` or an `unless` in front of the loser may be there to leave just this text to the winner.
                if self.is_ordinary(clash)
                    || clash.winner_is_legal && self.reader.machine.may_be_ruled_out(&context, loser.token)
                {
                    return None;
                }
                found = Some((Fault::Refused, winner, loser, meant));
            }
            if found.is_some() {
                // A cut that the budget left untried might have been an ordinary one.
                return self.reader.machine.spend(1).map(|()| found);
            }
        }
        Some(None)
    }

    /// A `peek` that misses its token sends the parser into another branch, where the token is not even legal. The
    /// cause then lies in what the peek has read, which goes on from `reading` and takes its place.
    fn refusal_in_peek(&mut self, entry: RuleId, text: &[u32], reading: &mut Reading) -> Option<Finding> {
        let ahead = self.reader.read_ahead(*reading.lexemes.first()?, text, &[]);
        let taken = &reading.lexemes[..reading.lexemes.len() - 1];
        let agrees = taken.len() < ahead.len()
            && taken.iter().zip(&ahead).all(|(it, seen)| (it.token, it.end) == (seen.token, seen.end));
        if !agrees || ahead == reading.lexemes {
            return None;
        }
        reading.lexemes = ahead;
        self.refusal(entry, text, &reading.lexemes)?
    }

    /// Whether a skip may stand in front of `next`, or is `next`.
    pub fn allows_skip(&mut self, context: ContextId, next: TokenId) -> bool {
        let context = self.reader.machine.context(context);
        context.bytes == 0 && self.reader.is_skip(next) || context.spaced.contains(next)
    }

    /// What beats `loser`: the lexeme that was `taken`, or else a global match that is not even legal.
    fn culprit(&mut self, taken: Lexeme, loser: Lexeme, text: &[u32]) -> Option<Lexeme> {
        let global = self.reader.lex(taken.place, text, &TokenSet::EMPTY)?.global;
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
