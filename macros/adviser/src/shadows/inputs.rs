//! Builds whole inputs round the few tokens that the search suspects.

use descant_frontend::resolve::{END, Matcher, TokenId, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::Layout;

use super::judge::Fault;
use super::machine::{Context, ContextId};
use super::matchers::Text;
use super::places::{Lines, Place};
use super::reader::{Lexeme, Reader};
use super::tour::{StopId, Tour};

/// Tokens with their texts, to be written without a gap from `stop` on, where `rival` may take the place of the first.
pub struct Lead {
    pub stop: StopId,
    pub rival: TokenId,
    /// What the lead is to show, if it starts with a word.
    pub fault: Option<Fault>,
    pub middle: Vec<(TokenId, Text)>,
}

pub struct Inputs {
    /// The skip that is written between tokens, and its text.
    pub blank: Option<(TokenId, Text)>,
    /// The literals that end in a word character.
    pub ends_in_word: TokenSet,
    pub is_recursive: bool,
    /// What is written for the bytes of a `take!`: if possible, a sign with which no token starts.
    filler: u32,
    samples: IdVec<TokenId, Option<Text>>,
    /// The tokens whose sample no other token wins.
    winners: TokenSet,
    /// The literals and the tokens after them that have had their leads.
    word_pairs: Set<(TokenId, TokenId, bool)>,
}

/// An input, and the cut that it is made of.
pub struct Draft {
    pub text: Text,
    pub cut: Vec<Lexeme>,
    pub lead_start: usize,
    context: ContextId,
    /// How many levels of indentation are open. Each is one space deep.
    depth: usize,
    /// Whether a blank goes wherever it may, and not only between words.
    is_airy: bool,
}

impl Draft {
    /// Notes that the text from `start` on is a `token`.
    fn note(&mut self, token: TokenId, start: usize) {
        let place = Place { context: self.context, offset: start, lines: Lines::default() };
        self.cut.push(place.lexeme(token, self.text.len()));
    }
}

impl Inputs {
    pub fn new(reader: &Reader<'_>) -> Self {
        let Reader { grammar, matchers, .. } = reader;
        let mut ends_in_word = TokenSet::EMPTY;
        for id in grammar.tokens.ids() {
            if !reader.is_skip(id) && reader.ends_in_word(id) {
                ends_in_word.insert(id);
            }
        }
        let mut filler = u32::from(b'?');
        for sign in *b"!@~.?" {
            if matchers.starting_with[matchers.alphabet.class(sign.into()).index()].is_empty() {
                filler = sign.into();
            }
        }
        let is_recursive = !graph::cycles(&grammar.calls()).is_empty();
        Self {
            blank: reader.blank(&|_| true),
            ends_in_word,
            is_recursive,
            filler,
            samples: grammar.tokens.map(|_| None),
            winners: TokenSet::EMPTY,
            word_pairs: Set::default(),
        }
    }

    pub fn lists_with_blank(&self, reader: &Reader<'_>) -> u64 {
        self.blank.as_ref().map_or(0, |(skip, _)| reader.machine.lists_with(*skip))
    }

    /// A short text of `token`, if possible one that no other token wins.
    pub fn sample(&mut self, reader: &Reader<'_>, token: TokenId) -> Option<Text> {
        if reader.layout(token).is_some() {
            return Some(vec![u32::from(b'\n')]);
        }
        if self.samples[token].is_none() {
            let (matchers, start) = (&reader.matchers, reader.matchers.starts[token]);
            let mut options = Vec::from_iter(matchers.complete(start, &[]));
            for &(first, state) in &matchers.states[start].edges {
                options.extend(matchers.complete(state, &[matchers.samples[first]]));
                if let Some(&(second, state)) = matchers.states[state].edges.first() {
                    options.extend(matchers.complete(state, &[matchers.samples[first], matchers.samples[second]]));
                }
                if options.len() > 8 {
                    break;
                }
            }
            let is_free = |text: &&Text| {
                let mut rivals = matchers.starting_with[matchers.alphabet.class(text[0]).index()].iter();
                !rivals.any(|&rival| reader.wins_draw(rival, token) && matchers.matches(rival, text))
            };
            let free = options.iter().find(is_free);
            if free.is_some() {
                self.winners.insert(token);
            }
            self.samples[token] = free.or(options.first()).cloned();
        }
        self.samples[token].clone()
    }

    pub fn wins_its_sample(&mut self, reader: &Reader<'_>, token: TokenId) -> bool {
        self.winners.contains(token) || self.sample(reader, token).is_some() && self.winners.contains(token)
    }

    /// Leads in which a word goes on after the `literal`. That is a fault if the literal's boundary holds where no
    /// skip may stand, or if it has none where one may.
    pub fn word_leads(
        &mut self,
        reader: &mut Reader<'_>,
        tour: &Tour,
        stop: StopId,
        literal: TokenId,
        next: &Context,
        leads: &mut Vec<Lead>,
    ) -> Option<()> {
        reader.spend(next.edges.len() / 8)?;
        let context = tour.stops[stop].context;
        let has_boundary = reader.has_word_boundary(literal, context);
        let fault = if has_boundary { Fault::WordBoundary } else { Fault::SplitWord };
        for &(follower, _) in &next.edges {
            let is_pattern = matches!(reader.grammar.tokens[follower].matcher, Matcher::Pattern(_));
            if !(has_boundary || is_pattern)
                || has_boundary == next.spaced.contains(follower)
                || reader.is_skip(follower)
                || self.word_pairs.contains(&(literal, follower, has_boundary))
            {
                continue;
            }
            let mut is_new = false;
            for test in [char::is_lowercase, char::is_uppercase, |it: char| it == '_' || it.is_numeric()] {
                let matchers = &reader.matchers;
                let Some(rest) = matchers.sample(follower, &|code| matchers.character(code).is_some_and(test)) else {
                    continue;
                };
                let word = self.sample(reader, literal)?;
                let place = Place { context, offset: 0, lines: Lines::default() };
                if has_boundary || reader.lex(place, &[&word[..], &rest].concat(), &[])?.winner.token == literal {
                    leads.push(Lead {
                        stop,
                        rival: literal,
                        fault: Some(fault),
                        middle: vec![(literal, word), (follower, rest)],
                    });
                    is_new = true;
                }
            }
            // Among global tokens, it is the same in every context.
            if !is_new && reader.is_global(literal) && reader.is_global(follower) {
                self.word_pairs.insert((literal, follower, has_boundary));
            }
        }
        Some(())
    }

    /// Inputs with `lead` in the middle. `ending` picks the tokens after the
    /// lead: none but those that are needed for 0, then each that is legal, then each two.
    pub fn around(&mut self, reader: &mut Reader<'_>, tour: &Tour, lead: &Lead, ending: usize) -> Vec<Draft> {
        let mut inputs: Vec<Draft> = Vec::new();
        for is_airy in [false, true] {
            let context = reader.start(tour.stops[lead.stop].entry);
            let text = vec![self.filler; reader.machine.context(context).bytes];
            let mut draft = Draft { text, cut: Vec::new(), lead_start: 0, context, depth: 0, is_airy };
            if self.fill(reader, tour, lead, ending, &mut draft).is_some()
                && inputs.first().is_none_or(|first| first.text != draft.text)
            {
                inputs.push(draft);
            }
            if self.blank.is_none() {
                break;
            }
        }
        inputs
    }

    fn fill(
        &mut self,
        reader: &mut Reader<'_>,
        tour: &Tour,
        lead: &Lead,
        ending: usize,
        draft: &mut Draft,
    ) -> Option<()> {
        for token in tour.way_to(reader, lead.stop)? {
            let text = self.sample(reader, token)?;
            self.write(reader, draft, token, &text, true)?;
        }
        for (index, (token, text)) in lead.middle.iter().enumerate() {
            self.write(reader, draft, *token, text, index == 0)?;
            if index == 0 {
                draft.lead_start = draft.cut.last()?.start;
            }
        }
        let mut choice = ending;
        loop {
            let edges = &reader.machine.context(draft.context).edges;
            let token = match choice.checked_sub(1) {
                Some(rest) if !edges.is_empty() => {
                    choice = rest / edges.len();
                    Some(edges[rest % edges.len()].0).filter(|&token| token != END && tour.is_writable(token))?
                }
                _ => tour.way_out(reader, draft.context)?,
            };
            if token == END {
                draft.note(END, draft.text.len());
                return Some(());
            }
            let text = self.sample(reader, token)?;
            self.write(reader, draft, token, &text, true)?;
        }
    }

    fn write(
        &self,
        reader: &mut Reader<'_>,
        draft: &mut Draft,
        token: TokenId,
        text: &[u32],
        may_part: bool,
    ) -> Option<()> {
        reader.spend(6)?;
        if let (Some((skip, blank)), Some(last)) = (&self.blank, draft.cut.last())
            && may_part
            && !reader.is_skip(last.token)
            && reader.layout(last.token).is_none()
            && (draft.is_airy || reader.matchers.is_word(*draft.text.last()?) && reader.matchers.is_word(text[0]))
            && let Some(after) = reader.machine.after(draft.context, *skip)
            && reader.machine.context(after).legal.contains(token)
        {
            self.write(reader, draft, *skip, blank, false)?;
        }
        let mut start = draft.text.len();
        match reader.layout(token) {
            Some(Layout::Indent) => draft.depth += 1,
            Some(Layout::Dedent) => draft.depth = draft.depth.checked_sub(1)?,
            _ => {
                if draft.cut.last().is_some_and(|last| reader.layout(last.token).is_some()) {
                    start += draft.depth;
                    draft.text.resize(start, u32::from(b' '));
                }
                draft.text.extend_from_slice(text);
            }
        }
        draft.note(token, start);
        draft.context = reader.machine.after(draft.context, token)?;
        draft.text.resize(draft.text.len() + reader.machine.context(draft.context).bytes, self.filler);
        Some(())
    }
}
