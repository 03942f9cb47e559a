//! Texts that the rules describe, and that have no reading.
//!
//! Tokens have no rivals here, so there are two causes. A token's longest match can run on into what should follow it,
//! as `r"[a-z-]+"` does in `pkg-1` under `r"[a-z-]+" "-" N`. And a skip, which comes first, can take a token's text.

use std::collections::VecDeque;

use descant_analyser::budget::OutOfBudget;
use descant_analyser::lexer::{DEAD, Product, StateId, TokenAutomata, Unit, Verdict};
use descant_analyser::network::{Configuration, Distances, Move, Symbol};
use descant_frontend::resolve::{END, Matcher, NodeId, Role, RuleId, Source, TokenId, TokenKind};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::map::Set;
use descant_frontend::support::{graph, words};

use super::readings::Reader;
use super::witness::{self, MAX_TOKENS};
use crate::Subject;
use crate::example::{Examples, sample};
use crate::trial::{Edit, Trials};
use crate::written::allows_shadowed;

/// How many warnings one grammar gets, and how many texts of one token are tried at one place.
const MAX_WARNINGS: usize = 12;
const MAX_TEXTS: usize = 4;

/// An input, with the tokens of which it is made.
#[derive(Clone)]
struct Draft {
    entry: RuleId,
    at: Configuration,
    tokens: Vec<(TokenId, Vec<u8>)>,
}

struct Search<'a> {
    subject: Subject<'a>,
    reader: Reader<'a>,
    distances: Distances,
    blank: Vec<u8>,
}

/// An input that has no reading, since `winner` takes text of `loser` at `node`.
pub struct Counterexample {
    draft: Draft,
    node: NodeId,
    winner: TokenId,
    loser: TokenId,
}

pub fn warnings<'a>(subject: Subject<'a>, trials: &mut Trials<'a>) -> Vec<Diagnostic> {
    counterexamples(subject).iter().map(|found| warning(subject, found, trials)).collect()
}

/// At most one for each winner.
pub fn counterexamples(subject: Subject<'_>) -> Vec<Counterexample> {
    let (suspects, mut found) = (suspects(subject), Vec::<Counterexample>::new());
    if suspects.is_empty() {
        return found;
    }
    let (Some(mut search), examples) = (Search::new(subject), Examples::with_rounds(subject, MAX_TOKENS)) else {
        return found;
    };
    for (node, winner, loser) in suspects {
        if found.len() < MAX_WARNINGS && found.iter().all(|known| known.winner != winner) {
            let Ok(draft) = search.counterexample(node, winner, loser, &examples) else { break };
            found.extend(draft.map(|draft| Counterexample { draft, node, winner, loser }));
        }
    }
    found
}

/// Each token node, with a token or skip that may take the text of another there, and that other.
fn suspects(subject: Subject<'_>) -> Vec<(NodeId, TokenId, TokenId)> {
    let (grammar, Some(lexer)) = (subject.grammar, subject.lexer) else { return Vec::new() };
    let TokenAutomata { automaton, starts } = &lexer.tokens;
    let graph = automaton.graph();
    // The characters with which each token can go on after it has matched.
    let onward = starts.map(|&start| {
        let states = graph::reachable(&graph, [start]);
        let matched = states.iter().filter(|&state| lexer.tokens.accepts(state));
        IdSet::from_iter(matched.flat_map(|state| &automaton.states[state].edges).map(|&(class, _)| class))
    });
    let mut suspects = Vec::new();
    for node in subject.sets.reached.iter().flat_map(|rule| grammar.rules[rule].nodes()) {
        let Some(token) = subject.kind(node).token().filter(|_| grammar.rule_of(node).role == Role::Parser) else {
            continue;
        };
        if !onward[token].is_empty() {
            let runs_into =
                |&next: &TokenId| automaton.states[starts[next]].edges.iter().any(|it| onward[token].contains(it.0));
            suspects.extend(subject.follow(node).iter().filter(runs_into).map(|next| (node, token, next)));
        }
        let takes_it = |&skip: &TokenId| lexer.first_bytes[skip].meets(&lexer.first_bytes[token]);
        suspects.extend(grammar.tokens_of(TokenKind::Skip).filter(takes_it).map(|skip| (node, skip, token)));
    }
    suspects.retain(|&(_, winner, _)| !allows_shadowed(grammar, winner));
    suspects
}

impl<'a> Search<'a> {
    fn new(subject: Subject<'a>) -> Option<Self> {
        let reader = Reader::new(subject)?;
        let blank = witness::blanks(subject)
            .into_iter()
            .find(|text| !text.is_empty() && text.trim_ascii().is_empty())
            .unwrap_or_default();
        Some(Self { subject, distances: Distances::new(&reader.explorer), reader, blank })
    }

    fn counterexample(
        &mut self,
        node: NodeId,
        winner: TokenId,
        loser: TokenId,
        examples: &Examples<'_>,
    ) -> Result<Option<Draft>, OutOfBudget> {
        let (tokens, is_skip) = (&self.reader.lexer.tokens, self.subject.kind(node).token() != Some(winner));
        let Some(route) = examples.route(node, (!is_skip).then_some(loser)) else { return Ok(None) };
        let Some(before) = examples.lengths.last_tokens(examples.lengths.passed(&route.stops, None), MAX_TOKENS) else {
            return Ok(None);
        };
        let entry = self.subject.grammar.nodes[route.stops[0]].rule;
        let mut drafts = vec![Draft { entry, at: self.reader.explorer.entry(entry), tokens: Vec::new() }];
        for (_, token) in before {
            let Some((token, text)) = token.and_then(|it| Some((it, self.sample(it)?))) else { return Ok(None) };
            drafts = self.extended(&drafts, &|symbol| matches!(symbol, Symbol::Token(it, _) if it == token), &text)?;
        }

        let own = if is_skip { vec![tokens.starts[loser], tokens.starts[winner]] } else { vec![tokens.starts[winner]] };
        let mut texts = Product::new(&tokens.automaton, &own);
        let goal = |states: &[StateId]| match states {
            [_, DEAD] => Verdict::DeadEnd,
            _ => Verdict::found_if(tokens.accepts(states[states.len() - 1])),
        };
        for (mut text, states) in std::iter::from_fn(|| texts.find(goal)).take(MAX_TEXTS).collect::<Vec<_>>() {
            text.extend(self.completion(states[0]));
            for draft in
                self.extended(&drafts, &|symbol| matches!(symbol, Symbol::Token(_, it) if it == node), &text)?
            {
                let overrun = if is_skip { Some(draft) } else { self.overrun(draft, states[0], loser)? };
                if let Some(draft) = overrun.map(|draft| self.finished(draft)).transpose()?.flatten()
                    && self.reader.best(entry, &draft.codes(self.subject), None)?.is_none()
                    && !self.reader.is_unsure
                {
                    return Ok(Some(draft));
                }
            }
        }
        Ok(None)
    }

    /// `draft` with further tokens, starting with `first`, in which the automaton in `state` matches again.
    fn overrun(&mut self, draft: Draft, state: StateId, first: TokenId) -> Result<Option<Draft>, OutOfBudget> {
        let (tokens, length) = (&self.reader.lexer.tokens, draft.tokens.len());
        let (mut queue, mut seen) = (VecDeque::from([(draft, state)]), Set::default());
        while let Some((draft, state)) = queue.pop_front() {
            for &step in self.reader.moves(draft.at, false)?.iter() {
                let Symbol::Token(token, _) = step.symbol else { continue };
                // Where a blank may part two tokens, it is no surprise that they need one.
                let is_parted = self.allows_blank(step) && tokens.automaton.run(state, &self.blank) == DEAD;
                if token == END
                    || step.obstacle.is_some()
                    || is_parted
                    || (draft.tokens.len() == length && token != first)
                {
                    continue;
                }
                let mut texts = Product::new(&tokens.automaton, &[tokens.starts[token], state]);
                let goal = |states: &[StateId]| match states[1] {
                    DEAD => Verdict::DeadEnd,
                    rival => Verdict::found_if(
                        tokens.accepts(states[0]) || (tokens.accepts(rival) && states[0] != tokens.starts[token]),
                    ),
                };
                for (mut text, states) in std::iter::from_fn(|| texts.find(goal)).take(MAX_TEXTS).collect::<Vec<_>>() {
                    self.reader.explorer.budget.spend(20)?;
                    text.extend(self.completion(states[0]));
                    let longer = Draft { at: step.to, tokens: [&draft.tokens[..], &[(token, text)]].concat(), ..draft };
                    if tokens.accepts(states[1]) {
                        return Ok(Some(longer));
                    } else if seen.insert((step.to, states[1])) {
                        queue.push_back((longer, states[1]));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Each draft after each move that `is_wanted`, which reads `text`.
    fn extended(
        &mut self,
        drafts: &[Draft],
        is_wanted: &dyn Fn(Symbol) -> bool,
        text: &[u8],
    ) -> Result<Vec<Draft>, OutOfBudget> {
        let mut longer: Vec<Draft> = Vec::new();
        for draft in drafts {
            for &step in self.reader.moves(draft.at, draft.tokens.is_empty())?.iter() {
                if is_wanted(step.symbol) && step.obstacle.is_none() && longer.iter().all(|known| known.at != step.to) {
                    longer.push(self.after(draft.clone(), step, text));
                }
            }
        }
        Ok(longer)
    }

    /// `draft`, and then the shortest way to the end of the input.
    fn finished(&mut self, mut draft: Draft) -> Result<Option<Draft>, OutOfBudget> {
        while draft.tokens.len() < 2 * MAX_TOKENS {
            let moves = self.reader.moves(draft.at, false)?;
            let distance = |step: &&Move| match step.symbol {
                Symbol::Token(END, _) => 0,
                _ => self.distances.to_end_of_input(step.to, &self.reader.explorer).saturating_add(1),
            };
            let Some(&step) = moves.iter().filter(|step| step.obstacle.is_none()).min_by_key(distance) else { break };
            let Symbol::Token(token, _) = step.symbol else { break };
            if token == END {
                return Ok(Some(draft));
            }
            let Some(text) = self.sample(token) else { break };
            draft = self.after(draft, step, &text);
        }
        Ok(None)
    }

    /// A blank goes wherever one may, so that no other token runs on.
    fn after(&self, mut draft: Draft, step: Move, text: &[u8]) -> Draft {
        if self.allows_blank(step) && !draft.tokens.is_empty() {
            draft.tokens.push((END, self.blank.clone()));
        }
        if let Symbol::Token(token, _) = step.symbol {
            draft.tokens.push((token, text.to_vec()));
        }
        Draft { at: step.to, ..draft }
    }

    fn allows_blank(&self, step: Move) -> bool {
        let matches = |skip| self.reader.lexer.tokens.matches(skip, &self.blank);
        step.gap.is_some_and(|gap| self.reader.skips(gap).iter().any(matches))
    }

    fn sample(&self, token: TokenId) -> Option<Vec<u8>> {
        sample(self.subject.grammar, self.reader.lexer, token)
            .filter(|_| !self.subject.grammar.tokens[token].is_opener())
    }

    /// A shortest text that leads from `state` to a match.
    fn completion(&self, state: StateId) -> Vec<u8> {
        let tokens = &self.reader.lexer.tokens;
        tokens.automaton.search(&[state], |states| Verdict::found_if(tokens.accepts(states[0]))).unwrap_or_default()
    }
}

impl Draft {
    fn codes(&self, subject: Subject<'_>) -> Vec<u32> {
        Unit::of(subject.grammar).codes(&Vec::from_iter(self.tokens.iter().flat_map(|(_, text)| text).copied()))
    }
}

fn warning<'a>(subject: Subject<'a>, found: &Counterexample, trials: &mut Trials<'a>) -> Diagnostic {
    let (draft, node, pair) = (&found.draft, found.node, [found.winner, found.loser]);
    let (grammar, [winner, loser]) = (subject.grammar, pair.map(|token| subject.token(token)));
    let (text, unit) = (draft.codes(subject), Unit::of(grammar));
    let cut = draft.tokens.iter().filter(|(token, _)| *token != END);
    let cut = Vec::from_iter(cut.map(|(token, text)| witness::cell(*token, &unit.codes(text), subject)));
    let mut has_reading = |edits: &[Edit]| {
        let mut read = |edited: Subject<'_>, _: &mut _| {
            Reader::new(edited)?.best(edited.same_rule(&grammar.rules[draft.entry])?, &text, None).ok()?
        };
        trials.run(edits, &[], &mut read).is_some()
    };
    let (headline, reason, help) = if grammar.tokens[pair[0]].kind == TokenKind::Skip {
        let rule = grammar.nodes[node].written_in();
        let help = match has_reading(&[Edit::NoSkip(rule.id)]) {
            true => format!("put `#[no_skip]` on `{}`: nothing is then skipped between its items", rule.name.text),
            false => format!("you may have to narrow {winner}, or leave it out of a `#[skip(...)]` on the rule"),
        };
        (
            format!("{winner} can take the text of {loser}"),
            "skips come first, and take all that they can".to_owned(),
            help,
        )
    } else {
        let help = match by_characters(subject, node).filter(|(_, edit)| has_reading(std::slice::from_ref(edit))) {
            Some((text, _)) => format!("write `{text}`: the rules then say where it ends"),
            None => format!("you may have to narrow {winner}, or write it as a rule that repeats one character"),
        };
        let headline = format!(
            "{winner} can take text that belongs to {}",
            if pair[0] == pair[1] { "the next token" } else { &loser }
        );
        (headline, format!("{winner} takes the longest text that it can"), help)
    };
    Diagnostic::new(grammar.tokens[pair[0]].place, headline)
        .note(format!(
            "{} refuses the input {}, since {reason}",
            subject.rule(draft.entry),
            witness::quote(&text, subject)
        ))
        .note(format!("the rules allow {}", words::shorten(&cut.join(" "), 200)))
        .help(help)
        .help("if such input does not matter, put `#[allow(shadowed)]` on the header")
}

/// For a pattern such as `r"[a-z]+"` that is written in a rule: the repetition `r"[a-z]"+`.
fn by_characters(subject: Subject<'_>, node: NodeId) -> Option<(String, Edit)> {
    let (token, Source::Item(item)) =
        (&subject.grammar.tokens[subject.kind(node).token()?], subject.grammar.nodes[node].source)
    else {
        return None;
    };
    let (Matcher::Pattern(pattern), None, false) = (token.matcher, token.declaration, subject.grammar.has_skips())
    else {
        return None;
    };
    let class = pattern.regex.strip_suffix('+').filter(|class| class.ends_with(']') && class.rfind('[') == Some(0))?;
    let text = format!("{}+", pattern.written.replacen(&pattern.regex, class, 1));
    Some((words::visible(&text), Edit::Replace(item.id, text)))
}
