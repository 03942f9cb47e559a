//! Reads a text as the generated parser would, and finds the cuts that the rules allow.

use descant_analyser::analysis::Sets;
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{END, Grammar, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::Fixity;

use super::machine::{ContextId, Machine};
use super::matchers::{Matchers, Text};
use super::places::{Lines, Place};

pub struct Reader<'a> {
    pub grammar: &'a Grammar<'a>,
    pub sets: &'a Sets,
    pub machine: Machine<'a>,
    pub matchers: Matchers,
    pub settings: Settings,
    /// The machine's `work` at which every answer becomes "unknown".
    pub limit: usize,
    /// Whether rules have different skips, in which case only a legal token can beat a skip.
    pub has_several_lists: bool,
    pub has_lookahead: bool,
    /// The tokens with which `#[nonassoc]` operators start. The machine lets those chain, so a second one is unknown.
    nonassoc: TokenSet,
}

/// What decides between tokens. A cure is tried by changing these.
#[derive(Clone)]
pub struct Settings {
    pub kinds: IdVec<TokenId, TokenKind>,
    pub strengths: IdVec<TokenId, Strength>,
    pub header_is_contextual: bool,
    /// A token that is withdrawn unless the next one goes on with its branch, as under a `peek` of two tokens.
    pub peeked: Option<TokenId>,
    /// A literal that is written as a pattern.
    pub without_boundary: Option<TokenId>,
    /// An entry rule that has `#[skip()]`.
    pub without_skips: Option<RuleId>,
}

/// Of two matches of one length, the stronger wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Strength {
    pub priority: i64,
    rank: usize,
}

/// A token or skip in a text, and the context in which it stands. `END` before the end means that nothing matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lexeme {
    pub token: TokenId,
    pub start: usize,
    pub end: usize,
    pub context: ContextId,
    pub lines: Lines,
}

pub struct Reading {
    pub is_accepted: bool,
    /// The last is `END`, or what the parser could not take.
    pub lexemes: Vec<Lexeme>,
}

/// One pass over a text.
pub struct Run<'t> {
    pub text: &'t [u32],
    /// A cut to follow in place of the lexer's, or nothing.
    script: &'t [Lexeme],
    /// A bit for each `when` that is met, which is set if it is false.
    pub false_whens: u32,
    pub whens_met: u32,
    /// Whether to follow every branch, as a `peek` does while it looks ahead.
    pub ignores_guards: bool,
}

impl<'a> Reader<'a> {
    /// The grammar must have no errors. `None` if its automata are too large.
    pub fn new(grammar: &'a Grammar<'a>, sets: &'a Sets, lexer: &Lexer, limit: usize) -> Option<Self> {
        let (mut kinds, mut strengths) = (IdVec::default(), IdVec::default());
        for (id, token) in grammar.tokens.iter() {
            kinds.push(token.kind);
            strengths.push(Strength { priority: token.declaration.map_or(0, |it| it.priority), rank: lexer.ranks[id] });
        }
        let header_is_contextual = grammar.syntax.header.is_contextual;
        let settings = Settings {
            kinds,
            strengths,
            header_is_contextual,
            peeked: None,
            without_boundary: None,
            without_skips: None,
        };
        let (machine, matchers) = (Machine::new(grammar, sets), Matchers::new(grammar, lexer)?);
        let mut nonassoc = TokenSet::EMPTY;
        for rule in grammar.rules.ids() {
            for operator in grammar.operators(rule) {
                if operator.fixity == Fixity::Nonassoc {
                    nonassoc.add(&sets.first[operator.alternative.node]);
                }
            }
        }
        let has_several_lists = lexer.skip_lists.len() > 1;
        let has_lookahead = grammar.rules.values().any(|rule| grammar.lookahead(rule.body) > 1);
        Some(Self { grammar, sets, machine, matchers, settings, limit, has_several_lists, has_lookahead, nonassoc })
    }

    /// `None` once the budget is spent.
    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.machine.work += work;
        (self.machine.work < self.limit).then_some(())
    }

    pub fn start(&mut self, entry: RuleId) -> ContextId {
        self.machine.start(entry, (self.settings.without_skips == Some(entry)).then_some(&[]))
    }

    pub fn is_skip(&self, token: TokenId) -> bool {
        matches!(self.settings.kinds[token], TokenKind::Skip)
    }

    pub fn is_global(&self, token: TokenId) -> bool {
        matches!(self.settings.kinds[token], TokenKind::Global)
    }

    /// The skip that is best written between tokens, of those that pass `test`, and its text.
    pub fn blank(&self, test: &dyn Fn(TokenId) -> bool) -> Option<(TokenId, Text)> {
        let mut blank: Option<(TokenId, Text)> = None;
        for (id, token) in self.grammar.tokens.iter() {
            if self.is_skip(id)
                && test(id)
                && !token.is_opener()
                && let Some(text) =
                    self.matchers.sample(id, &|code| code == 32).or_else(|| self.matchers.sample(id, &|_| true))
                && blank.as_ref().is_none_or(|(_, old)| text[0] <= 32 && old[0] != 32)
            {
                blank = Some((id, text));
            }
        }
        blank
    }

    /// How the parser reads `text`. A `when` is true or false as it must be for the text to be accepted.
    /// `None` if the result depends on Rust code in any other way.
    pub fn read(&mut self, entry: RuleId, text: &[u32]) -> Option<Reading> {
        self.read_as(entry, text, &[])
    }

    /// The same, with a lexer that gives the tokens of `script`.
    pub fn read_as(&mut self, entry: RuleId, text: &[u32], script: &[Lexeme]) -> Option<Reading> {
        let (mut false_whens, mut whens, mut furthest) = (0, 0, Vec::new());
        while false_whens < 1 << whens {
            let mut run = Run { text, script, false_whens, whens_met: 0, ignores_guards: false };
            let reading = self.run(entry, &mut run)?;
            if reading.is_accepted {
                return Some(reading);
            }
            if reading.lexemes.len() > furthest.len() {
                furthest = reading.lexemes;
            }
            (false_whens, whens) = (false_whens + 1, whens.max(run.whens_met));
        }
        Some(Reading { is_accepted: false, lexemes: furthest })
    }

    /// How a `peek` would cut `text` that looked at all of it.
    pub fn read_ahead(&mut self, entry: RuleId, text: &[u32]) -> Option<Reading> {
        self.run(entry, &mut Run { text, script: &[], false_whens: 0, whens_met: 0, ignores_guards: true })
    }

    /// A cut of the text from `first` to its end that the rules allow, whatever the guards say.
    pub fn describe(&mut self, first: Lexeme, text: &[u32]) -> Option<Vec<Lexeme>> {
        let (mut open, mut seen) = (vec![vec![first]], Set::default());
        while let Some(mut cut) = open.pop() {
            let last = cut[cut.len() - 1];
            let after = self.machine.after(last.context, last.token)?;
            let Some(place) = self.place_after(last, after, text).filter(|&place| seen.insert(place)) else { continue };
            if place.offset == text.len()
                && self.machine.context(after).legal.contains(END)
                && self.due_at(place, text).is_none()
            {
                cut.push(place.lexeme(END, place.offset));
                return Some(cut);
            }
            for lexeme in self.possible(place, text)? {
                open.push([&cut[..], &[lexeme]].concat());
            }
        }
        None
    }

    /// Every match at `place`, of any length, of a token or skip that is legal there.
    pub fn possible(&mut self, place: Place, text: &[u32]) -> Option<Vec<Lexeme>> {
        let (legal, start, mut lexemes) = (&self.machine.context(place.context).legal, place.offset, Vec::new());
        if let Some(due) = self.due_at(place, text) {
            return Some(if legal.contains(due.token) { vec![due] } else { lexemes });
        }
        let Some(&code) = text.get(start) else { return Some(lexemes) };
        for &token in &self.matchers.starting_with[self.matchers.alphabet.class(code).index()] {
            if legal.contains(token) && !self.grammar.tokens[token].is_opener() {
                for end in self.matchers.ends(token, text, start) {
                    lexemes.push(place.lexeme(token, end));
                }
            }
        }
        if let Some(indentation) = self.grammar.indentation
            && code == u32::from(b'\n')
            && legal.contains(indentation.newline)
        {
            lexemes.push(place.lexeme(indentation.newline, start + 1));
        }
        self.spend(8 + 8 * lexemes.len())?;
        Some(lexemes)
    }

    fn run(&mut self, entry: RuleId, run: &mut Run<'_>) -> Option<Reading> {
        let (mut place, mut lexemes) = (self.first_place(entry, run.text)?, Vec::new());
        let (mut withdrawn, mut last_withdrawn, mut has_nonassoc) = (Vec::new(), None, false);
        loop {
            let lexeme = self.next(place, run, &withdrawn)?;
            let is_legal = self.is_legal(lexeme, run.text);
            if is_legal && self.nonassoc.contains(lexeme.token) && std::mem::replace(&mut has_nonassoc, true) {
                return None;
            }
            if let Some(last) = last_withdrawn.take()
                && is_legal
                && !self.is_skip(lexeme.token)
                && !self.can_take_instead(last, lexeme.token)
            {
                lexemes.push(last);
                return Some(Reading { is_accepted: false, lexemes });
            }
            let after = if is_legal { self.decide(lexeme, run)? } else { None };
            if is_legal && after.is_none() && self.settings.kinds[lexeme.token] == TokenKind::Contextual {
                withdrawn.push(lexeme.token);
                last_withdrawn = Some(lexeme);
                if run.script.is_empty() {
                    continue;
                }
            }
            lexemes.push(lexeme);
            match after {
                Some(after) if lexeme.token != END => place = self.place_after(lexeme, after, run.text)?,
                _ => return Some(Reading { is_accepted: after.is_some(), lexemes }),
            }
            withdrawn.clear();
        }
    }

    pub(super) fn is_legal(&mut self, lexeme: Lexeme, text: &[u32]) -> bool {
        (lexeme.token != END || lexeme.start == text.len())
            && self.machine.context(lexeme.context).legal.contains(lexeme.token)
    }

    pub(super) fn next(&mut self, place: Place, run: &Run<'_>, withdrawn: &[TokenId]) -> Option<Lexeme> {
        if let Some(due) = self.due_at(place, run.text) {
            return (!self.machine.context(place.context).is_opaque).then_some(due);
        }
        for lexeme in run.script {
            if lexeme.start == place.offset && (lexeme.end > lexeme.start || lexeme.token == END) {
                return Some(place.lexeme(lexeme.token, lexeme.end));
            }
        }
        Some(self.lex(place, run.text, withdrawn)?.winner)
    }
}
