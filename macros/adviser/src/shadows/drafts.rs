//! Writes a whole input around the few tokens that the search suspects.

use descant_analyser::network::Distances;
use descant_frontend::resolve::{END, RuleId, TokenId};
use descant_frontend::support::ids::IdVec;

use descant_frontend::syntax::Layout;

use super::judge::Fault;
use super::visits::{Arrival, VisitId, Visits};
use crate::example;
use crate::simulation::{ContextId, Lexeme, Move, Place, Reader, Text};

/// The most tokens and skips in one input.
const MAX_LEXEMES: usize = 400;

/// Tokens with their texts, to be written without a gap at `visit`, where `rival` may take the place of the first.
pub struct Fragment {
    pub visit: VisitId,
    pub rival: TokenId,
    /// The fault that it is made to show, if its first token is a literal that ends inside a word.
    pub fault: Option<Fault>,
    pub tokens: Vec<(TokenId, Text)>,
}

impl Fragment {
    pub fn new(visit: VisitId, rival: TokenId, tokens: Vec<(TokenId, Text)>) -> Self {
        Self { visit, rival, fault: None, tokens }
    }

    /// What it shares with the fragments that only spell its tokens in another way.
    pub fn without_texts(&self) -> Vec<(TokenId, Text)> {
        self.tokens.iter().map(|&(token, _)| (token, Text::new())).collect()
    }
}

pub struct Writer {
    /// The skip that is written between tokens, and its text.
    pub blank: Option<(TokenId, Text)>,
    /// Whether each sample should match only its own token, since the input is also read with other priorities.
    avoids_all_rivals: bool,
    /// These are found when they are first needed.
    samples: IdVec<TokenId, Option<Text>>,
    distances: Option<Distances>,
    ways_out: IdVec<ContextId, Option<TokenId>>,
}

/// An input, and the cut that it is made of.
pub struct Draft {
    pub entry: RuleId,
    pub text: Text,
    pub cut: Vec<Lexeme>,
    pub fragment_start: usize,
    context: ContextId,
    /// How many levels of indentation are open. Each is one space deep.
    depth: usize,
    /// Whether a blank goes wherever it may, and not only between words.
    has_all_blanks: bool,
}

impl Writer {
    pub fn new(reader: &Reader<'_>, avoids_all_rivals: bool) -> Self {
        let skips = reader.grammar.tokens.iter().filter(|&(id, token)| reader.is_skip(id) && !token.is_opener());
        let blank =
            |skip| reader.matchers.sample(skip, &|code| code == 32).or_else(|| reader.matchers.sample(skip, &|_| true));
        let blank =
            skips.filter_map(|(id, _)| Some((id, blank(id)?))).min_by_key(|(_, text)| (text[0] != 32, text[0] > 32));
        Self {
            blank,
            avoids_all_rivals,
            samples: reader.grammar.tokens.map(|_| None),
            distances: None,
            ways_out: IdVec::default(),
        }
    }

    /// A short text of `token`, if possible one that no other token wins.
    pub fn sample(&mut self, reader: &Reader<'_>, token: TokenId) -> Option<Text> {
        if reader.layout(token).is_some() {
            return Some(vec![u32::from(b'\n')]);
        } else if self.samples[token].is_none() {
            let bytes = example::sample_avoiding(reader.grammar, reader.lexer, token, self.avoids_all_rivals)?;
            let mut text = reader.matchers.alphabet.unit.codes(&bytes);
            text.extend(reader.grammar.tokens[token].is_opener().then_some(reader.matchers.filler));
            self.samples[token] = Some(text);
        }
        self.samples[token].clone()
    }

    /// Inputs with `fragment` in the middle, with few blanks and with many. `ending` picks the tokens after it: for 0
    /// none but those that are needed, then each that is legal, then each two.
    pub fn around(
        &mut self,
        reader: &mut Reader<'_>,
        visits: &Visits,
        fragment: &Fragment,
        ending: usize,
    ) -> Vec<Draft> {
        let (entry, mut drafts) = (visits.all[fragment.visit].entry, Vec::new());
        for has_all_blanks in [false, true].into_iter().take(1 + usize::from(self.blank.is_some())) {
            let context = reader.machine.start(entry);
            let text = vec![reader.matchers.filler; reader.machine.context(context).bytes];
            let mut draft =
                Draft { entry, text, cut: Vec::new(), fragment_start: 0, context, depth: 0, has_all_blanks };
            if self.write_way_to(reader, visits, fragment.visit, &mut draft).is_some()
                && self.write_rest(reader, fragment, ending, &mut draft).is_some()
                && drafts.first().is_none_or(|first: &Draft| first.text != draft.text)
            {
                drafts.push(draft);
            }
        }

        drafts
    }

    fn write_way_to(
        &mut self,
        reader: &mut Reader<'_>,
        visits: &Visits,
        goal: VisitId,
        draft: &mut Draft,
    ) -> Option<()> {
        let way = std::iter::successors(Some(visits.all[goal]), |visit| match visit.arrival {
            Arrival::Start => None,
            Arrival::After(from, _) | Arrival::InCaller(from, _) => Some(visits.all[from]),
        });
        for visit in Vec::from_iter(way).iter().rev() {
            let (Arrival::After(_, token) | Arrival::InCaller(_, token)) = visit.arrival else { continue };
            self.write_sample(reader, draft, token)?;
            if let Arrival::InCaller(..) = visit.arrival {
                let wanted = reader.machine.context(visit.context).moves.first()?.to;
                while reader.machine.context(draft.context).moves.iter().all(|step| step.to != wanted) {
                    let token = self.way_out(reader, draft.context)?;
                    self.write_sample(reader, draft, token)?;
                }
            }
        }
        Some(())
    }

    fn write_rest(
        &mut self,
        reader: &mut Reader<'_>,
        fragment: &Fragment,
        mut ending: usize,
        draft: &mut Draft,
    ) -> Option<()> {
        for (index, (token, text)) in fragment.tokens.iter().enumerate() {
            self.write(reader, draft, *token, text, index == 0)?;
            if index == 0 {
                draft.fragment_start = draft.cut.last()?.start();
            }
        }
        loop {
            let edges = &reader.machine.context(draft.context).edges;
            let token = match ending.checked_sub(1) {
                Some(rest) if !edges.is_empty() => {
                    ending = rest / edges.len();
                    Some(edges[rest % edges.len()].0).filter(|&token| token != END)?
                }
                _ => self.way_out(reader, draft.context)?,
            };
            if token == END {
                draft.cut.push(Place::new(draft.context, draft.text.len()).lexeme(END, draft.text.len()));
                return Some(());
            }
            self.write_sample(reader, draft, token)?;
        }
    }

    /// The first token of the shortest way from `context` to the end of the input.
    fn way_out(&mut self, reader: &mut Reader<'_>, id: ContextId) -> Option<TokenId> {
        if let Some(known) = *self.ways_out.or_default(id) {
            return Some(known);
        }
        let context = reader.machine.context(id);
        reader.machine.spend(context.moves.len())?;
        let explorer = &reader.machine.explorer;
        let distances = self.distances.get_or_insert_with(|| Distances::new(explorer));
        // Among ways of one length, the later ones leave a loop.
        let length = |step: &&Move| (distances.to_end_of_input(step.to, explorer), step.token != END);
        self.ways_out[id] = Some(context.moves.iter().rev().min_by_key(length)?.token);
        self.ways_out[id]
    }

    fn write_sample(&mut self, reader: &mut Reader<'_>, draft: &mut Draft, token: TokenId) -> Option<()> {
        let text = self.sample(reader, token)?;
        self.write(reader, draft, token, &text, true)
    }

    fn write(
        &self,
        reader: &mut Reader<'_>,
        draft: &mut Draft,
        token: TokenId,
        text: &[u32],
        may_part: bool,
    ) -> Option<()> {
        reader.machine.spend(6).filter(|()| draft.cut.len() < MAX_LEXEMES)?;
        if let (Some((skip, blank)), Some(last)) = (&self.blank, draft.cut.last())
            && may_part
            && !reader.is_skip(last.token)
            && reader.layout(last.token).is_none()
            && (draft.has_all_blanks
                || reader.matchers.is_word(*draft.text.last()?) && reader.matchers.is_word(text[0]))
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
        draft.cut.push(Place::new(draft.context, start).lexeme(token, draft.text.len()));
        draft.context = reader.machine.after(draft.context, token)?;
        draft.text.resize(draft.text.len() + reader.machine.context(draft.context).bytes, reader.matchers.filler);
        Some(())
    }
}
