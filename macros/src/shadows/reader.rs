//! Reads a text as the generated parser would, and finds the cuts that the rules allow.

use super::machine::{Context, ContextId, Guards, Machine};
use super::matchers::Matchers;
use crate::analysis::Sets;
use crate::lexer::Lexer;
use crate::resolve::{END, Grammar, Guard, Matcher, RuleId, TokenId, TokenKind};
use crate::support::ids::{Id, IdVec};
use crate::support::map::Set;

/// How many `when` guards in one text are tried both ways.
const MAX_WHENS: u32 = 4;

pub struct Reader<'a> {
    pub grammar: &'a Grammar<'a>,
    pub sets: &'a Sets,
    pub machine: Machine<'a>,
    pub matchers: Matchers,
    pub settings: Settings,
    /// The machine's `work` at which every answer becomes "unknown".
    pub limit: usize,
    has_several_lists: bool,
}

/// What decides between tokens. A cure is tried by changing these.
#[derive(Clone)]
pub struct Settings {
    pub kinds: IdVec<TokenId, TokenKind>,
    pub strengths: IdVec<TokenId, Strength>,
    pub header_is_contextual: bool,
    /// A token that is withdrawn unless the next one goes on with its branch, as under a `peek` of two tokens.
    pub peeked: Option<TokenId>,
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
}

pub struct Reading {
    pub is_accepted: bool,
    /// The last is `END`, or what the parser could not take.
    pub lexemes: Vec<Lexeme>,
}

/// One pass over a text.
struct Run<'t> {
    text: &'t [u32],
    /// A cut to follow in place of the lexer's, or nothing.
    script: &'t [Lexeme],
    /// A bit for each `when` that is met, which is set if it is false.
    false_whens: u32,
    whens_met: u32,
}

impl<'a> Reader<'a> {
    /// The grammar must have no errors. `None` if its automata are too large.
    pub fn new(grammar: &'a Grammar<'a>, sets: &'a Sets, lexer: &Lexer, budget: usize) -> Option<Self> {
        let (mut kinds, mut strengths) = (IdVec::default(), IdVec::default());
        for (id, token) in grammar.tokens.iter() {
            kinds.push(token.kind);
            strengths.push(Strength { priority: token.declaration.map_or(0, |it| it.priority), rank: lexer.ranks[id] });
        }
        let header_is_contextual = grammar.syntax.header.is_contextual;
        let settings = Settings { kinds, strengths, header_is_contextual, peeked: None, without_skips: None };
        let (machine, matchers) = (Machine::new(grammar, sets), Matchers::new(grammar, lexer)?);
        Some(Self {
            grammar,
            sets,
            machine,
            matchers,
            settings,
            limit: budget,
            has_several_lists: lexer.skip_lists.len() > 1,
        })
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

    /// Whether `rival` wins over `token` where both match the same text.
    pub fn wins_draw(&self, rival: TokenId, token: TokenId) -> bool {
        !self.is_skip(rival) && (self.is_skip(token) || self.settings.strengths[rival] > self.settings.strengths[token])
    }

    /// Whether `token`, which is legal in `context`, fails there in front of a word character.
    pub fn has_word_boundary(&mut self, token: TokenId, context: ContextId) -> bool {
        let Matcher::Literal { bytes, .. } = self.grammar.tokens[token].matcher else { return false };
        if self.settings.kinds[token] != TokenKind::Contextual
            || !self.matchers.alphabet.unit.codes(bytes).last().is_some_and(|&last| self.matchers.is_word(last))
        {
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

    /// How the parser reads `text`. A `when` is true or false as it must be for the text to be accepted.
    /// `None` if the result depends on Rust code in any other way.
    pub fn read(&mut self, entry: RuleId, text: &[u32]) -> Option<Reading> {
        self.read_as(entry, text, &[])
    }

    /// The same, with a lexer that gives the tokens of `script`.
    pub fn read_as(&mut self, entry: RuleId, text: &[u32], script: &[Lexeme]) -> Option<Reading> {
        let (mut false_whens, mut whens, mut furthest) = (0, 0, Vec::new());
        while false_whens < 1 << whens {
            let mut run = Run { text, script, false_whens, whens_met: 0 };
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

    /// A cut of the text from `start` to its end that the rules allow in `context`, whatever the guards say.
    pub fn describe(&mut self, context: ContextId, text: &[u32], start: usize) -> Option<Vec<Lexeme>> {
        let (mut open, mut seen) = (vec![(context, start, Vec::new())], Set::new());
        while let Some((id, start, mut cut)) = open.pop() {
            let context = self.machine.context(id);
            if start == text.len() && context.legal.contains(END) {
                cut.push(Lexeme { token: END, start, end: start, context: id });
                return Some(cut);
            }
            for lexeme in self.possible(id, text, start)? {
                let after = self.machine.after(id, lexeme.token)?;
                if seen.insert((after, lexeme.end)) {
                    open.push((after, lexeme.end, [&cut[..], &[lexeme]].concat()));
                }
            }
        }
        None
    }

    /// Every match at `start`, of any length, of a token or skip that is legal there.
    pub fn possible(&mut self, context: ContextId, text: &[u32], start: usize) -> Option<Vec<Lexeme>> {
        let (legal, mut lexemes) = (&self.machine.context(context).legal, Vec::new());
        let Some(&code) = text.get(start) else { return Some(lexemes) };
        for &token in &self.matchers.starting_with[self.matchers.alphabet.class(code).index()] {
            if legal.contains(token) && !self.grammar.tokens[token].is_opener() {
                for end in self.matchers.ends(token, text, start) {
                    lexemes.push(Lexeme { token, start, end, context });
                }
            }
        }
        if let Some(indentation) = self.grammar.indentation
            && code == u32::from(b'\n')
            && legal.contains(indentation.newline)
        {
            lexemes.push(Lexeme { token: indentation.newline, start, end: start + 1, context });
        }
        self.spend(8 + 8 * lexemes.len())?;
        Some(lexemes)
    }

    fn run(&mut self, entry: RuleId, run: &mut Run<'_>) -> Option<Reading> {
        let (mut context, mut start, mut lexemes) = (self.start(entry), 0, Vec::new());
        let mut withdrawn = Vec::new();
        loop {
            if !self.is_flat(run.text, start, lexemes.last()) {
                return None;
            }
            let lexeme = self.next(context, run, start, &withdrawn)?;
            let is_legal = self.is_legal(lexeme, run.text);
            let after = if is_legal { self.decide(lexeme, run)? } else { None };
            if is_legal && after.is_none() && self.settings.kinds[lexeme.token] == TokenKind::Contextual {
                withdrawn.push(lexeme.token);
                if run.script.is_empty() {
                    continue;
                }
            }
            lexemes.push(lexeme);
            match after {
                Some(after) if lexeme.token != END => (context, start) = (after, lexeme.end),
                _ => return Some(Reading { is_accepted: after.is_some(), lexemes }),
            }
            withdrawn.clear();
        }
    }

    /// Under `#[indentation]`, the reader knows only lines that start with a token and end in a line break.
    fn is_flat(&self, text: &[u32], start: usize, last: Option<&Lexeme>) -> bool {
        let Some(indentation) = self.grammar.indentation else { return true };
        if last.is_some_and(|last| last.token != indentation.newline) {
            return start < text.len();
        }
        let Some(&code) = text.get(start) else { return true };
        let tokens = &self.matchers.starting_with[self.matchers.alphabet.class(code).index()];
        code > u32::from(b' ') && !tokens.iter().any(|&token| self.is_skip(token))
    }

    fn is_legal(&mut self, lexeme: Lexeme, text: &[u32]) -> bool {
        (lexeme.token != END || lexeme.start == text.len())
            && self.machine.context(lexeme.context).legal.contains(lexeme.token)
    }

    /// The context after a legal `lexeme`, or `Some(None)` if the guards leave it no branch.
    fn decide(&mut self, lexeme: Lexeme, run: &mut Run<'_>) -> Option<Option<ContextId>> {
        let context = self.machine.context(lexeme.context);
        if self.settings.peeked == Some(lexeme.token) {
            let next = self.look_past(lexeme, run)?;
            if !self.is_legal(next, run.text) {
                return Some(None);
            }
        }
        if !context.has_guards || self.is_skip(lexeme.token) {
            return Some(self.machine.after(lexeme.context, lexeme.token));
        }
        let mut chosen = None;
        for step in &context.moves {
            if step.token == lexeme.token && self.all_hold(step.guards, lexeme, run)? {
                chosen = Some(step.guards);
                if step.guards.is_some() {
                    break;
                }
            }
        }
        Some(chosen.map(|chosen| self.machine.take(&context, lexeme.token, &|guards| guards == chosen)))
    }

    fn all_hold(&mut self, mut guards: Guards, next: Lexeme, run: &mut Run<'_>) -> Option<bool> {
        while let Some(index) = guards {
            let guard;
            (guard, guards) = self.machine.guards[index];
            if !self.peek(guard, next, run)? {
                return Some(false);
            }
            if guard.when.is_some() {
                run.whens_met += 1;
                if run.whens_met > MAX_WHENS {
                    return None;
                }
                if run.false_whens >> (run.whens_met - 1) & 1 == 1 {
                    return Some(false);
                }
            }
        }
        Some(true)
    }

    fn peek(&mut self, guard: &Guard<'_>, mut next: Lexeme, run: &Run<'_>) -> Option<bool> {
        if let Some(peek) = &guard.recognizer {
            return self.recognize(peek.rule, next, run);
        }
        for (position, tokens) in guard.peek.iter().enumerate() {
            if position > 0 && next.token != END {
                next = self.look_past(next, run)?;
            }
            if !tokens.contains(next.token) || !self.is_legal(next, run.text) {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Whether the items of a peek match from `next` on. `None` if they have guards, or tokens that no branch has.
    fn recognize(&mut self, rule: RuleId, mut next: Lexeme, run: &Run<'_>) -> Option<bool> {
        let (mut id, body) = (self.machine.start(rule, None), self.grammar.rules[rule].body);
        loop {
            let (context, outer) = (self.machine.context(id), self.machine.context(next.context));
            let (mut may_end, mut goes_on) = (false, false);
            for step in &context.moves {
                let is_end = step.token == END && step.to.node == body;
                may_end |= is_end;
                goes_on |= !is_end && step.token == next.token;
                (step.token == END || outer.legal.contains(step.token)).then_some(())?;
            }
            (!context.has_guards && !context.is_opaque).then_some(())?;
            if !goes_on || !self.is_legal(next, run.text) {
                return Some(may_end);
            }
            if next.token == END {
                return Some(true);
            }
            (id, next) = (self.machine.after(id, next.token)?, self.look_past(next, run)?);
        }
    }

    /// The token after a legal `lexeme`, among those of every branch that starts with it.
    fn look_past(&mut self, mut lexeme: Lexeme, run: &Run<'_>) -> Option<Lexeme> {
        loop {
            let context = self.machine.after(lexeme.context, lexeme.token)?;
            lexeme = self.next(context, run, lexeme.end, &[])?;
            if !self.is_skip(lexeme.token) {
                return Some(lexeme);
            }
        }
    }

    fn next(&mut self, context: ContextId, run: &Run<'_>, start: usize, withdrawn: &[TokenId]) -> Option<Lexeme> {
        for lexeme in run.script {
            if lexeme.start == start {
                return Some(Lexeme { context, ..*lexeme });
            }
        }
        Some(self.lex(context, run.text, start, withdrawn)?.winner)
    }

    /// What the lexer finds at `start`.
    pub fn lex(&mut self, id: ContextId, text: &[u32], start: usize, withdrawn: &[TokenId]) -> Option<Lexed> {
        let context = self.machine.context(id);
        let nothing = Lexeme { token: END, start, end: start, context: id };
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
        let mut winner = self.skip_or(best, global, &skips, &context)?;
        if let Some(indentation) = self.grammar.indentation
            && matches!(code, 0x0A | 0x0D)
            && !self.is_skip(winner.token)
        {
            (code == 0x0A && winner == nothing).then_some(())?;
            winner = Lexeme { token: indentation.newline, end: start + 1, ..nothing };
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
            // Where rules have different skips, only a legal token can beat one.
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
}

pub struct Lexed {
    /// A skip or legal token, or else the same as `global`.
    pub winner: Lexeme,
    /// The longest match among the global tokens, legal or not.
    pub global: Lexeme,
}
