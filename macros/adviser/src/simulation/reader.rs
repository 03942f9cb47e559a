//! Reads a text as the generated parser would, and finds the cuts that the rules allow.

use descant_analyser::budget::Budget;
use descant_analyser::lexer::Lexer;
use descant_analyser::network::Configuration;
use descant_frontend::resolve::{END, Grammar, NodeId, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::map::Set;
use descant_frontend::syntax::Fixity;

use super::guards::{Choice, Row};
use super::{Machine, Matchers, Place};
use crate::Subject;

/// The steps of one reader, and what each node of the grammar adds to them.
const BUDGET: usize = 400_000;
const BUDGET_PER_NODE: usize = 100;

pub struct Reader<'a> {
    pub grammar: &'a Grammar<'a>,
    pub lexer: &'a Lexer,
    pub machine: Machine<'a>,
    pub matchers: Matchers<'a>,
    pub(super) nodes_with_boundary: IdSet<NodeId>,
    /// The tokens with which `#[nonassoc]` operators start. The machine lets those chain, so a second one is unknown.
    nonassoc: TokenSet,
}

/// A token or skip in a text. `END` before the end of the text means that nothing matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lexeme {
    pub token: TokenId,
    pub place: Place,
    pub end: usize,
}

pub struct Reading {
    pub is_accepted: bool,
    /// The last is `END`, or what the parser could not take.
    pub lexemes: Vec<Lexeme>,
}

impl Lexeme {
    pub fn start(self) -> usize {
        self.place.offset
    }

    pub fn text(self, whole: &[u32]) -> &[u32] {
        &whole[self.place.offset..self.end]
    }
}

impl<'a> Reader<'a> {
    /// `None` if the grammar has no text to read. It must have no defects.
    pub fn new(subject: Subject<'a>) -> Option<Self> {
        let Subject { grammar, sets, .. } = subject;
        let lexer = subject.lexer.filter(|_| !grammar.syntax.header.reads_tokens())?;
        let operators = grammar.rules.ids().flat_map(|rule| grammar.operators(rule));
        let nonassoc = operators.filter(|it| it.fixity == Fixity::Nonassoc).map(|it| &sets.first[it.alternative.node]);
        Some(Self {
            grammar,
            lexer,
            machine: Machine::new(subject, Self::budget(grammar)),
            matchers: Matchers::new(lexer),
            nodes_with_boundary: lexer.nodes_with_boundary(grammar, sets),
            nonassoc: nonassoc.collect(),
        })
    }

    pub fn budget(grammar: &Grammar<'_>) -> Budget {
        Budget::new(BUDGET + BUDGET_PER_NODE * grammar.nodes.len())
    }

    /// Starts a further search, with a whole budget.
    pub fn refill(&mut self) {
        self.machine.explorer.budget = Self::budget(self.grammar);
    }

    pub fn is_skip(&self, token: TokenId) -> bool {
        matches!(self.grammar.tokens[token].kind, TokenKind::Skip)
    }

    pub fn is_global(&self, token: TokenId) -> bool {
        matches!(self.grammar.tokens[token].kind, TokenKind::Global)
    }

    pub fn is_contextual(&self, token: TokenId) -> bool {
        matches!(self.grammar.tokens[token].kind, TokenKind::Contextual)
    }

    /// How the parser reads `text`. If no answer of the `when` guards saves it, this is the reading that gets furthest.
    pub fn read(&mut self, entry: RuleId, text: &[u32]) -> Option<Reading> {
        self.read_as(entry, text, &[])
    }

    /// The same, with a lexer that gives the tokens of `script`.
    pub fn read_as(&mut self, entry: RuleId, text: &[u32], script: &[Lexeme]) -> Option<Reading> {
        let (mut lexemes, mut furthest, mut seen) = (Vec::<Lexeme>::new(), Vec::new(), Set::default());
        // Each place that is yet to be tried, with the number of lexemes before it and the last of those.
        let mut open = vec![(self.first_place(entry, text)?, 0, None)];
        while let Some((place, count, last)) = open.pop() {
            lexemes.truncate(count);
            lexemes.extend(last);
            if lexemes.iter().filter(|lexeme| self.nonassoc.contains(lexeme.token)).count() > 1 {
                return None;
            }
            let (ways, refused) = self.ways_on(place, text, script)?;
            for (lexeme, after) in ways {
                let Some(after) = after else {
                    lexemes.push(lexeme);
                    return Some(Reading { is_accepted: true, lexemes });
                };
                if seen.insert(after) {
                    open.push((after, lexemes.len(), Some(lexeme)));
                }
            }
            if let Some(refused) = refused.filter(|_| lexemes.len() >= furthest.len()) {
                furthest = [&lexemes[..], &[refused]].concat();
            }
        }
        Some(Reading { is_accepted: false, lexemes: furthest })
    }

    /// Each lexeme that the parser can take at `place` with the place after it, which the end of input lacks. Also the
    /// lexeme at which it can fail there.
    #[expect(clippy::type_complexity)]
    fn ways_on(
        &mut self,
        place: Place,
        text: &[u32],
        script: &[Lexeme],
    ) -> Option<(Vec<(Lexeme, Option<Place>)>, Option<Lexeme>)> {
        let (mut ways, mut withdrawn, mut resumed_at) = (Vec::new(), TokenSet::EMPTY, None);
        let mut first = None;
        loop {
            let lexeme = self.next(place, text, script, &withdrawn)?;
            if !self.is_legal(lexeme, text) {
                return Some((ways, Some(lexeme)));
            } else if self.is_skip(lexeme.token) {
                let after = self.machine.after(place.context, lexeme.token)?;
                ways.push((lexeme, Some(self.place_after(lexeme, after, text)?)));
                return Some((ways, None));
            }
            let Choice { outcomes, refusals } = self.choose(lexeme, text, script, resumed_at)?;
            let refused = Some(*first.get_or_insert(lexeme)).filter(|_| outcomes.is_empty());
            for outcome in outcomes {
                let after = self.machine.at(outcome);
                ways.push((
                    lexeme,
                    if lexeme.token == END { None } else { Some(self.place_after(lexeme, after, text)?) },
                ));
            }
            let Some(branch) = refusals.first().filter(|_| self.is_contextual(lexeme.token) && script.is_empty())
            else {
                return Some((ways, refused));
            };
            let context = self.machine.context(place.context);
            for &other in &refusals {
                // With refusals at two decisions, it is not known which of them cuts the text anew.
                if other.decision != branch.decision {
                    return None;
                }
                withdrawn.add(&self.machine.only_behind(&context, other));
            }
            withdrawn.insert(lexeme.token);
            resumed_at = Some(branch.decision);
        }
    }

    fn choose(
        &mut self,
        next: Lexeme,
        text: &[u32],
        script: &[Lexeme],
        resumed_at: Option<Configuration>,
    ) -> Option<Choice> {
        let (context, mut tokens, mut may_go_on) = (self.machine.context(next.place.context), vec![next.token], true);
        if context.guarded.contains(next.token) {
            let ahead = self.read_ahead(next, text, script);
            // A peek has its own idea of a `take!`, and of the layout at the end of the input.
            let mut is_seen = |it: &&Lexeme| {
                self.machine.context(it.place.context).bytes == 0 && (it.start() < text.len() || it.token == END)
            };
            let seen = Vec::from_iter(ahead[1..].iter().take_while(|it| is_seen(it)));
            let is_stuck = |it: &Lexeme| it.token == END && it.start() < text.len();
            may_go_on = seen.last().is_none_or(|last| last.token != END) && next.token != END;
            tokens.extend(seen.iter().filter(|it| !is_stuck(it) && !self.is_skip(it.token)).map(|it| it.token));
        }
        self.machine.choose(&context, Row { tokens: &tokens, may_go_on }, resumed_at)
    }

    /// `first` and the lexemes after it, as a `peek` cuts them: with the legal tokens of every branch as rivals.
    pub fn read_ahead(&mut self, first: Lexeme, text: &[u32], script: &[Lexeme]) -> Vec<Lexeme> {
        let mut next = |&last: &Lexeme| {
            let after = self.machine.after(last.place.context, last.token).filter(|_| last.token != END)?;
            let place = self.place_after(last, after, text)?;
            self.next(place, text, script, &TokenSet::EMPTY)
        };
        std::iter::successors(Some(first), |last| next(last)).collect()
    }

    /// A cut of the text from `first` to its end that the rules allow, whatever the guards say.
    pub fn describe(&mut self, first: Lexeme, text: &[u32]) -> Option<Vec<Lexeme>> {
        let (mut open, mut cut, mut seen) = (vec![(0, first)], Vec::new(), Set::default());
        while let Some((count, last)) = open.pop() {
            cut.truncate(count);
            cut.push(last);
            let after = self.machine.after(last.place.context, last.token)?;
            let Some(place) = self.place_after(last, after, text).filter(|&place| seen.insert(place)) else { continue };
            if place.offset == text.len()
                && self.machine.context(after).legal.contains(END)
                && self.due_at(place, text).is_none()
            {
                cut.push(place.lexeme(END, place.offset));
                return Some(cut);
            }
            open.extend(self.possible(place, text)?.into_iter().map(|lexeme| (cut.len(), lexeme)));
        }
        None
    }

    /// Every match at `place`, of any length, of a token or skip that is legal there.
    pub fn possible(&mut self, place: Place, text: &[u32]) -> Option<Vec<Lexeme>> {
        let (legal, start) = (&self.machine.context(place.context).legal, place.offset);
        let mut lexemes = Vec::from_iter(self.due_at(place, text));
        if let Some(&code) = text.get(start).filter(|_| lexemes.is_empty()) {
            for &token in self.matchers.starting_with(code).iter().filter(|&&token| legal.contains(token)) {
                match self.matchers.ends(token, text, start) {
                    ends if self.grammar.tokens[token].is_opener() => {
                        lexemes.extend(ends.last().and_then(|&end| self.extended(place.lexeme(token, end), text)));
                    }
                    ends => lexemes.extend(ends.into_iter().map(|end| place.lexeme(token, end))),
                }
            }
            let newline = self.grammar.indentation.filter(|_| code == u32::from(b'\n'));
            lexemes.extend(newline.map(|tokens| place.lexeme(tokens.newline, start + 1)));
        }
        lexemes.retain(|lexeme| legal.contains(lexeme.token));
        self.machine.spend(8 + 8 * lexemes.len())?;
        Some(lexemes)
    }

    fn is_legal(&mut self, lexeme: Lexeme, text: &[u32]) -> bool {
        (lexeme.token != END || lexeme.start() == text.len())
            && self.machine.context(lexeme.place.context).legal.contains(lexeme.token)
    }

    fn next(&mut self, place: Place, text: &[u32], script: &[Lexeme], withdrawn: &TokenSet) -> Option<Lexeme> {
        if self.machine.context(place.context).is_opaque {
            return None;
        }
        let is_here = |it: &&Lexeme| it.start() == place.offset && (it.end > it.start() || it.token == END);
        match (self.due_at(place, text), script.iter().find(is_here)) {
            (Some(due), _) => Some(due),
            (None, Some(&scripted)) => Some(Lexeme { place, ..scripted }),
            (None, None) => Some(self.lex(place, text, withdrawn)?.winner),
        }
    }
}
