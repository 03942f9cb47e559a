//! The contract, followed to the letter on every short text. Of the macro it uses nothing: tokens are matched by the
//! regex crate's engine, and an Earley recogniser says which are legal.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use descant_twins::earley::Earley;
use descant_twins::grammar::{Grammar, Role, Spelling, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    SplitWord,
    SkippedToken,
    Refused,
}

/// The tokens taken so far, and whether a skip has come since the last.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Place(Vec<usize>, bool);

/// A token or skip, and its length.
type Match = (usize, usize);

pub struct BruteForce<'g> {
    grammar: &'g Grammar,
    legal: HashMap<Place, Rc<BTreeSet<Terminal>>>,
    matches: HashMap<String, Rc<[Match]>>,
}

impl<'g> BruteForce<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, legal: HashMap::default(), matches: HashMap::default() }
    }

    /// A text for each token or skip that is at fault in one of `texts`.
    pub fn culprits(&mut self, texts: &[String]) -> BTreeMap<usize, (Kind, String)> {
        let mut culprits = BTreeMap::default();
        for text in texts {
            if let Some((kind, winner)) = self.fault(text) {
                culprits.entry(winner).or_insert_with(|| (kind, text.clone()));
            }
        }
        culprits
    }

    /// The tokens and skips of `text`, if it is accepted.
    pub fn accepted(&mut self, text: &str) -> Option<Vec<usize>> {
        let (steps, is_accepted) = self.read(text);
        is_accepted.then(|| steps.iter().filter_map(|(_, _, taken)| Some((*taken)?.0)).collect())
    }

    pub fn describes(&mut self, text: &str) -> bool {
        self.can_finish(&Place::default(), text)
    }

    /// What goes wrong with `text`, and the token or skip that wins.
    pub fn fault(&mut self, text: &str) -> Option<(Kind, usize)> {
        if !self.describes(text) {
            return None;
        }
        let (steps, is_accepted) = self.read(text);
        for (place, rest, taken) in &steps {
            let Some((skip, length)) = taken.filter(|&(token, _)| self.is_skip(token)) else { continue };
            for (token, own) in self.next_in_cuts(place, rest).into_iter().flatten() {
                if !self.is_skip(token) && own < length && self.matches(rest).contains(&(skip, own)) {
                    return Some((Kind::SkippedToken, skip));
                }
            }
        }
        if is_accepted {
            return steps.windows(2).find_map(|pair| {
                let ((_, word, literal), (place, rest, pattern)) = (&pair[0], &pair[1]);
                let ((literal, length), (pattern, _)) = ((*literal)?, (*pattern)?);
                let is_split = is_letter(word, length - 1) && is_letter(rest, 0) && self.may_skip_to(place, pattern);
                (is_split
                    && self.is_literal(literal)
                    && (!self.is_literal(pattern) || self.is_keyword(literal) && self.is_keyword(pattern)))
                .then_some((Kind::SplitWord, literal))
            });
        }
        // The last chance to read the text otherwise.
        let (place, rest, taken, losers) = steps.iter().rev().find_map(|(place, rest, taken)| {
            let losers =
                Vec::from_iter(self.next_in_cuts(place, rest).into_iter().flatten().filter(|it| Some(*it) != *taken));
            (!losers.is_empty()).then_some((place, rest, *taken, losers))
        })?;
        let winners = losers.into_iter().map(|loser| self.blame(place, rest, taken, loser));
        Some((Kind::Refused, winners.collect::<Option<Vec<_>>>()?.pop()?))
    }

    /// Who beats `loser` at the start of `rest`, unless that is what every lexer does.
    fn blame(&mut self, place: &Place, rest: &str, taken: Option<Match>, (loser, length): Match) -> Option<usize> {
        let after = self.after(place, loser);
        let next = self.next_in_cuts(&after, &rest[length..]);
        let may_part = next
            .iter()
            .any(|next| next.is_none_or(|(token, _)| self.is_skip(token) || self.may_skip_to(&after, token)));
        if self.splits_a_word(rest, (loser, length)) {
            let needs_blank = self.is_keyword(loser) || is_letter(rest, length - 1) && is_letter(rest, length);
            return (!(may_part && needs_blank)).then_some(loser);
        }
        let beats = |it: &Match| self.strength(*it) > self.strength((loser, length));
        let (winner, reach) = taken.filter(beats).or(self.longest(rest, |role, _| role == Role::Global))?;
        let is_keyword = |token: usize| matches!(&self.grammar.tokens[token].spelling, Spelling::Literal { text, .. } if text.contains(char::is_alphabetic));
        let (wins_as_keyword, loses_as_keyword) = (is_keyword(winner), is_keyword(loser));
        if reach == length {
            let is_reserved = wins_as_keyword && self.grammar.tokens[winner].role == Role::Global;
            return (!is_reserved || self.is_literal(loser)).then_some(winner);
        }
        if !self.is_literal(winner) && !self.is_skip(winner) && self.has_idle_priority(loser) {
            return Some(winner);
        }
        let is_legal = self.legal(place).contains(&Terminal::Token(winner));
        let can_stand_there = self.is_literal(winner) && is_legal;
        let (before, behind) = (is_word(rest, length - 1), is_word(rest, length));
        let is_ordinary = winner == loser
            || before && behind
            || !before && !behind && (self.is_skip(winner) || can_stand_there)
            || loses_as_keyword && !self.is_literal(winner) && self.matches(rest).contains(&(winner, length))
            || wins_as_keyword && can_stand_there && before && is_word(rest, reach - 1) && !is_word(rest, reach);
        (!(may_part && is_ordinary || self.is_skip(winner) && self.is_skip(loser))).then_some(winner)
    }

    /// A literal that ends in two letters.
    fn is_keyword(&self, token: usize) -> bool {
        let Spelling::Literal { text, .. } = &self.grammar.tokens[token].spelling else { return false };
        text.len() > 1 && is_letter(text, text.len() - 1) && is_letter(text, text.len() - 2)
    }

    /// A literal with a priority, whose text no other token with a priority matches.
    fn has_idle_priority(&mut self, token: usize) -> bool {
        let tokens = &self.grammar.tokens;
        let Spelling::Literal { text, .. } = &tokens[token].spelling else { return false };
        let is_rival = |&(other, length): &Match| other != token && length == text.len() && tokens[other].priority > 0;
        tokens[token].priority > 0 && !self.matches(text).iter().any(is_rival)
    }

    /// Each place that the parser comes to, the text from there on, and what the lexer finds there.
    #[expect(clippy::type_complexity)]
    fn read<'t>(&mut self, mut rest: &'t str) -> (Vec<(Place, &'t str, Option<Match>)>, bool) {
        let (mut place, mut steps) = (Place::default(), Vec::new());
        loop {
            let legal = self.legal(&place);
            let is_legal = |token| legal.contains(&Terminal::Token(token));
            let global = self.longest(rest, |role, _| role == Role::Global);
            let contextual = self.longest(rest, |role, token| role != Role::Global && is_legal(token));
            let tokens = [global.filter(|it| is_legal(it.0)), contextual].into_iter().flatten();
            let token = tokens.max_by_key(|&it| self.strength(it));
            let tries_skips = !self.legal(&Place(place.0.clone(), true)).is_empty();
            let skip = self.longest(rest, |role, _| role == Role::Skip && tries_skips);
            let taken = skip.filter(|skip| [global, token].iter().flatten().all(|it| skip.1 > it.1)).or(token);
            steps.push((place.clone(), rest, taken.or(global)));
            let Some((token, length)) = taken else {
                return (steps, rest.is_empty() && legal.contains(&Terminal::End));
            };
            (place, rest) = (self.after(&place, token), &rest[length..]);
        }
    }

    /// How the cuts of `rest` that the rules allow can start. `None` is the end of the input.
    fn next_in_cuts(&mut self, place: &Place, rest: &str) -> Vec<Option<Match>> {
        let legal = self.legal(place);
        let mut next = Vec::from_iter((rest.is_empty() && legal.contains(&Terminal::End)).then_some(None));
        for &(token, length) in self.matches(rest).iter() {
            if (self.is_skip(token) && !legal.is_empty() || legal.contains(&Terminal::Token(token)))
                && self.can_finish(&self.after(place, token), &rest[length..])
            {
                next.push(Some((token, length)));
            }
        }
        next
    }

    fn can_finish(&mut self, place: &Place, rest: &str) -> bool {
        let (legal, matches) = (self.legal(place), self.matches(rest));
        rest.is_empty() && legal.contains(&Terminal::End)
            || matches.iter().rev().any(|&(token, length)| {
                (self.is_skip(token) && !legal.is_empty() || legal.contains(&Terminal::Token(token)))
                    && self.can_finish(&self.after(place, token), &rest[length..])
            })
    }

    fn longest(&mut self, rest: &str, is_tried: impl Fn(Role, usize) -> bool) -> Option<Match> {
        let matches = self.matches(rest);
        let tried = matches.iter().copied().filter(|&(token, _)| is_tried(self.grammar.tokens[token].role, token));
        tried.filter(|&it| !self.splits_a_word(rest, it)).max_by_key(|&it| self.strength(it))
    }

    fn strength(&self, (token, length): Match) -> (usize, bool, usize, bool) {
        (length, !self.is_skip(token), self.grammar.tokens[token].priority, self.is_literal(token))
    }

    fn splits_a_word(&self, rest: &str, (token, length): Match) -> bool {
        let is_contextual_literal = self.is_literal(token) && self.grammar.tokens[token].role == Role::Contextual;
        is_contextual_literal && is_word(rest, length - 1) && is_word(rest, length)
    }

    fn matches(&mut self, rest: &str) -> Rc<[Match]> {
        if !self.matches.contains_key(rest) {
            let shorter = if rest.is_empty() { Rc::default() } else { self.matches(&rest[..rest.len() - 1]) };
            let whole = (0..self.grammar.tokens.len()).filter(|&token| match &self.grammar.tokens[token].spelling {
                Spelling::Literal { text, .. } => text == rest,
                Spelling::Pattern(pattern) => pattern.matches(rest.as_bytes()),
            });
            self.matches
                .insert(rest.to_owned(), shorter.iter().copied().chain(whole.map(|it| (it, rest.len()))).collect());
        }
        self.matches[rest].clone()
    }

    fn legal(&mut self, place: &Place) -> Rc<BTreeSet<Terminal>> {
        if !self.legal.contains_key(place) {
            let mut earley = Earley::new(self.grammar);
            place.0.iter().for_each(|&token| earley.take(Terminal::Token(token)));
            self.legal.insert(place.clone(), Rc::new(earley.legal(place.1)));
        }
        self.legal[place].clone()
    }

    fn may_skip_to(&mut self, place: &Place, token: usize) -> bool {
        self.grammar.tokens.iter().any(|token| token.role == Role::Skip)
            && self.legal(&Place(place.0.clone(), true)).contains(&Terminal::Token(token))
    }

    fn after(&self, place: &Place, token: usize) -> Place {
        if self.is_skip(token) { Place(place.0.clone(), true) } else { Place([&place.0[..], &[token]].concat(), false) }
    }

    fn is_skip(&self, token: usize) -> bool {
        self.grammar.tokens[token].role == Role::Skip
    }

    fn is_literal(&self, token: usize) -> bool {
        self.grammar.tokens[token].is_literal()
    }
}

fn is_word(text: &str, offset: usize) -> bool {
    text.as_bytes().get(offset).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn is_letter(text: &str, offset: usize) -> bool {
    text.as_bytes().get(offset).is_some_and(u8::is_ascii_alphabetic)
}
