//! Changes that may mend a witness. Each is applied, and the witness and the whole search are run again.

use descant_frontend::resolve::{Grammar, Matcher, NodeId, NodeKind, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::Id;
use descant_frontend::syntax::{Count, Spacing};

use super::judge::{Fault, Judge, Witness};
use super::reader::{Lexeme, Reader};
use super::search::search;
use super::{is_shown, skips};

#[derive(Clone)]
pub enum Cure {
    Contextual(Vec<TokenId>),
    ContextualHeader,
    Priority(TokenId, i64),
    /// The token becomes contextual, and the branch that it starts peeks at it and at the next. A loser also needs a
    /// priority.
    Peek {
        token: TokenId,
        priority: Option<i64>,
        branch: NodeId,
        next: TokenSet,
    },
    /// The literal becomes a pattern, which has no word boundary.
    Pattern(TokenId),
    /// The token or skip no longer matches this character anywhere.
    Exclude(TokenId, u32),
    /// `#[skip()]` on an entry rule.
    NoSkips(RuleId),
}

/// One change, or two, after which the input works, its warning is gone and no other has come. Empty if none is found.
/// `budget` is for each trial, and `all` are the grammar's witnesses.
pub fn find(judge: &mut Judge<'_>, witness: &Witness, all: &[Witness], budget: usize) -> Vec<Cure> {
    let (mut plans, mut second_best) = (Vec::new(), Vec::new());
    for cure in candidates(judge, witness) {
        plans.push(vec![cure]);
    }
    let mut next = 0;
    while let Some(plan) = plans.get(next).filter(|plan| plan.len() == 1 || second_best.is_empty()).cloned() {
        next += 1;
        let Some(left) = try_out(judge, &plan, witness, budget) else { continue };
        match troublemaker(judge, witness, &left, all) {
            Some(token) if plan.len() == 1 && judge.reader.is_global(token) => {
                plans.push(vec![plan[0].clone(), Cure::Contextual(vec![token])]);
            }
            Some(_) => {}
            None if !still_joins_signs(judge, &plan, witness, budget) => return plan,
            None if second_best.is_empty() => second_best = plan,
            None => {}
        }
    }
    second_best
}

/// The witnesses against the changed grammar. `None` if the input still goes wrong, or a tie or a useless skip comes.
fn try_out(judge: &mut Judge<'_>, plan: &[Cure], witness: &Witness, budget: usize) -> Option<Vec<Witness>> {
    let saved = (judge.reader.settings.clone(), judge.reader.matchers.states.clone());
    judge.reader.limit = judge.reader.machine.work + budget;
    let covered = skips::covered(&mut judge.reader).len();
    for cure in plan {
        apply(judge, cure);
    }
    let passes = works(judge, witness) && !uncovers_a_tie(judge) && skips::covered(&mut judge.reader).len() <= covered;
    let left = passes.then(|| search(judge));
    (judge.reader.settings, judge.reader.matchers.states) = saved;
    judge.reader.limit = judge.reader.machine.work + budget;
    left
}

/// The winner in one of the witnesses `left` after a change that is a new fault, or gets a warning that should not come.
fn troublemaker(judge: &mut Judge<'_>, witness: &Witness, left: &[Witness], all: &[Witness]) -> Option<TokenId> {
    let grammar = judge.reader.grammar;
    for new in left {
        let winner = new.winner.token;
        let has_its_own_warning = winner != witness.winner.token
            && all.iter().any(|old| old.winner.token == winner && is_shown(grammar, old, all));
        if !is_old(judge, new, all) || is_shown(grammar, new, left) && !has_its_own_warning {
            return Some(winner);
        }
    }
    None
}

/// Whether the winner runs signs together after the change. That gets no warning, but a cure that ends it is better.
fn still_joins_signs(judge: &mut Judge<'_>, plan: &[Cure], witness: &Witness, budget: usize) -> bool {
    let winner = witness.winner.token;
    if !judge.reader.grammar.tokens[winner].is_literal() {
        return false;
    }
    judge.suspect = Some(winner);
    let left = try_out(judge, plan, witness, budget);
    judge.suspect = None;
    left.is_none_or(|left| left.iter().any(|it| it.winner.token == winner))
}

/// Whether a witness against the changed grammar shows a fault that the grammar has as it is.
fn is_old(judge: &mut Judge<'_>, new: &Witness, all: &[Witness]) -> bool {
    if new.fault.is_unusable() {
        return all.iter().any(|old| old.fault == new.fault);
    }
    all.iter().any(|old| old.winner.token == new.winner.token) && judge.examine(new.entry, &new.text).is_some()
}

fn works(judge: &mut Judge<'_>, witness: &Witness) -> bool {
    let Some(reading) = judge.reader.read(witness.entry, &witness.text) else { return false };
    let has = |lexeme: &Lexeme| reading.lexemes.iter().any(|it| (it.token, it.start) == (lexeme.token, lexeme.start));
    match witness.fault {
        _ if judge.reader.matchers.sample(witness.winner.token, &|_| true).is_none() => false,
        Fault::SplitWord => !has(&witness.winner),
        Fault::Refused | Fault::WordBoundary => reading.is_accepted,
        Fault::SkippedToken => reading.is_accepted && has(&witness.loser),
        Fault::UnusableSkip(_) => reading.is_accepted && witness.meant.iter().all(has),
        Fault::UnusableToken(_) => {
            reading.is_accepted && witness.meant.iter().all(|it| judge.reader.is_skip(it.token) || has(it))
        }
    }
}

/// Two equally strong patterns may share a text that a third token wins. If one of the three becomes contextual, the
/// two can tie, which is an error.
fn uncovers_a_tie(judge: &Judge<'_>) -> bool {
    let Reader { grammar, matchers, settings, .. } = &judge.reader;
    let has_changed = |token| grammar.tokens[token].kind != settings.kinds[token];
    for id in grammar.tokens.ids() {
        let Some(text) = matchers.sample(id, &|_| true) else { continue };
        let mut weaker = Vec::new();
        for &other in &matchers.starting_with[matchers.alphabet.class(text[0]).index()] {
            let strength = settings.strengths[other];
            if strength < settings.strengths[id] && !judge.reader.is_skip(other) && matchers.matches(other, &text) {
                for &earlier in &weaker {
                    // Contextual patterns that never meet are no tie, and had no need of the third token.
                    let were_global = [earlier, other].map(|it| grammar.tokens[it].kind == TokenKind::Global);
                    if settings.strengths[earlier] == strength
                        && were_global != [false; 2]
                        && (has_changed(id) || has_changed(earlier) || has_changed(other))
                    {
                        return true;
                    }
                }
                weaker.push(other);
            }
        }
    }
    false
}

fn apply(judge: &mut Judge<'_>, cure: &Cure) {
    let (settings, matchers) = (&mut judge.reader.settings, &mut judge.reader.matchers);
    match *cure {
        Cure::Contextual(ref tokens) => tokens.iter().for_each(|&token| settings.kinds[token] = TokenKind::Contextual),
        Cure::ContextualHeader => {
            settings.header_is_contextual = true;
            for token in judge.reader.grammar.tokens_of(TokenKind::Global) {
                if !matches!(judge.reader.grammar.tokens[token].matcher, Matcher::Layout(_)) {
                    settings.kinds[token] = TokenKind::Contextual;
                }
            }
        }
        Cure::Priority(token, priority) => settings.strengths[token].priority = priority,
        Cure::Peek { token, priority, .. } => {
            (settings.kinds[token], settings.peeked) = (TokenKind::Contextual, Some(token));
            settings.strengths[token].priority = priority.unwrap_or(settings.strengths[token].priority);
        }
        Cure::Pattern(token) => settings.without_boundary = Some(token),
        Cure::Exclude(token, code) => matchers.exclude(token, matchers.alphabet.class(code)),
        Cure::NoSkips(rule) => settings.without_skips = Some(rule),
    }
}

/// The smallest changes come first.
fn candidates(judge: &mut Judge<'_>, witness: &Witness) -> Vec<Cure> {
    let Witness { winner, loser, entry, text, .. } = witness;
    let (reader, mut cures) = (&mut judge.reader, Vec::new());
    let (grammar, mut globals) = (reader.grammar, Vec::new());
    for token in [winner.token, loser.token] {
        if reader.is_global(token)
            && !globals.contains(&token)
            && grammar.indentation.is_none_or(|it| it.newline != token)
        {
            globals.push(token);
            cures.push(Cure::Contextual(vec![token]));
        }
    }
    if globals.len() == 2 {
        cures.push(Cure::Contextual(globals));
    }
    if !reader.settings.header_is_contextual {
        cures.push(Cure::ContextualHeader);
    }
    if witness.fault == Fault::WordBoundary && can_be_a_pattern(reader, *winner, text) {
        cures.push(Cure::Pattern(winner.token));
    }
    if winner.end == loser.end
        && winner.token != loser.token
        && !reader.is_skip(loser.token)
        && let Some(priority) = priority_above(reader, winner.token)
    {
        cures.push(Cure::Priority(loser.token, priority));
        cures.extend(peek(reader, loser.token, winner.token, Some(priority)));
    }
    if winner.token != loser.token && !reader.is_skip(winner.token) {
        cures.extend(peek(reader, winner.token, loser.token, None));
    }
    if reader.is_skip(winner.token) && grammar.rules[*entry].syntax.spacing != Spacing::Spaced {
        cures.push(Cure::NoSkips(*entry));
    }
    // Only a pattern that goes on too far can be narrowed, and only by a character that the grammar singles out.
    if winner.end > loser.end && matches!(grammar.tokens[winner.token].matcher, Matcher::Pattern(_)) {
        let own = text[loser.start..loser.end].first().filter(|_| reader.is_skip(winner.token));
        for &code in own.into_iter().chain([&text[loser.end]]) {
            if reader.matchers.alphabet.is_alone(code) && !reader.matchers.is_word(code) {
                cures.push(Cure::Exclude(winner.token, code));
            }
        }
    }
    cures
}

/// The next priority above that of `token` which no token has. An equal one could make a tie, which is an error.
fn priority_above(Reader { settings, .. }: &Reader<'_>, token: TokenId) -> Option<i64> {
    let mut priority = settings.strengths[token].priority.checked_add(1)?;
    while settings.strengths.values().any(|strength| strength.priority == priority) {
        priority = priority.checked_add(1)?;
    }
    Some(priority)
}

/// Whether `literal` is a plain word, and no other token has its text, with which it would tie as a pattern.
fn can_be_a_pattern(Reader { grammar, matchers, .. }: &Reader<'_>, literal: Lexeme, text: &[u32]) -> bool {
    let (own, name) = (&text[literal.start..literal.end], &grammar.tokens[literal.token].name);
    let mut alike = matchers.starting_with[matchers.alphabet.class(own[0]).index()].iter();
    let word = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
    word.is_some_and(|word| word.chars().all(char::is_alphanumeric))
        && matches!(grammar.tokens[literal.token].matcher, Matcher::Literal { ignore_case: false, .. })
        && !alike.any(|&other| other != literal.token && matchers.matches(other, own))
}

/// A `peek` that gives the text of `guarded` to `other` where its own branch does not go on.
fn peek(reader: &Reader<'_>, guarded: TokenId, other: TokenId, priority: Option<i64>) -> Option<Cure> {
    let (branch, mention) = only_branch(reader.grammar, guarded)?;
    if reader.sets.rest[mention].is_open || !can_fall_back(reader, reader.grammar.nodes[branch].parent?, other) {
        return None;
    }
    Some(Cure::Peek { token: guarded, priority, branch, next: reader.sets.rest[mention].next.clone() })
}

/// Whether `token` can still be taken once the parser is at `choice`. The choices on the way there are not made again.
fn can_fall_back(Reader { grammar, sets, .. }: &Reader<'_>, choice: NodeId, token: TokenId) -> bool {
    let mut follows_a_token = false;
    if let Some(NodeKind::Sequence(parts)) = grammar.nodes[choice].parent.map(|parent| &grammar.nodes[parent].kind) {
        follows_a_token = parts.iter().any(|part| part.node < choice && !sets.nullable[part.node]);
    }
    matches!(grammar.nodes[choice].kind, NodeKind::Operators { .. })
        || sets.first[choice].contains(token)
        || sets.nullable[choice] && (follows_a_token || sets.rest[choice].next.contains(token))
}

/// If `token` is mentioned once, at the start of a branch without a guard: the branch, and the mention.
fn only_branch(grammar: &Grammar<'_>, token: TokenId) -> Option<(NodeId, NodeId)> {
    let mut mentions = grammar.nodes.ids().filter(|&node| grammar.nodes[node].kind.token() == Some(token));
    let mention = mentions.next().filter(|_| mentions.next().is_none())?;
    let branch = grammar.nodes[mention].parent?;
    let NodeKind::Sequence(parts) = &grammar.nodes[branch].kind else { return None };
    let choice = &grammar.nodes[grammar.nodes[branch].parent?].kind;
    let first = match choice {
        NodeKind::Choice(_) => 0,
        NodeKind::Repeat(repeat) if repeat.separator.is_none() && repeat.count != Count::AtLeastOne => 0,
        NodeKind::Operators { operands, .. } if *operands != branch => 1,
        _ => return None,
    };
    (parts.len() > first + 1 && parts[first].node == mention && choice.guards().is_empty()).then_some((branch, mention))
}
