//! Changes that may mend a counterexample, and the judge of their trials.
//!
//! A change passes if the input then works, its warning is gone, and no other has come. Among those that pass, the first
//! that loses no input is advised. If each loses one, or may, the help says so.

use std::mem::take;

use descant_analyser::budget::Budget;
use descant_analyser::lexer::{self, Unit};
use descant_frontend::resolve::{self, Matcher, Rule, TokenId, TokenSet};
use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::support::words;
use descant_frontend::syntax::{Spacing, Speller};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};

use super::judge::{Counterexample, Fault, Judge};
use super::search::{self, Search};
use super::{TRIAL_STEPS, declarations, report, shown};
use crate::Subject;
use crate::simulation::{Lexeme, Reader, Text};
use crate::subject::suggested;
use crate::trial::{Cure, Edit, Fork, Trials};
use crate::written::{Term, one_round, peekable_terms, sequence};

/// For more literals than this, the header is tried before each of them is marked.
const MAX_MARKED: usize = 3;
/// How many tokens a `peek` may list after its first item.
const MAX_FOLLOWERS: usize = 8;

/// A cure that is yet to be tried.
struct Candidate {
    cure: Cure,
    /// Whether it takes texts away from the rules or tokens themselves, which its words say.
    narrows: bool,
}

/// How a cure has done in its trial, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Perfect,
    /// The search for a lost input could not try them all. It would hardly do better for the next cure, so this is advised.
    Unsure,
    /// The winner still runs signs together where it is legal. That gets no warning, but a cure that ends it is better.
    JoinsSigns,
    Narrows,
    Loses(Text),
    /// This token of the original grammar now gets a warning.
    Warns(TokenId),
}

/// The best cure for `group`. `all_winners` are the tokens that get a warning now.
pub fn best<'a>(
    reader: &mut Reader<'a>,
    group: &[Counterexample],
    all_winners: &TokenSet,
    trials: &mut Trials<'a>,
) -> Option<Cure> {
    let subject = reader.machine.subject;
    let others = all_winners.difference(&group.iter().map(|it| it.winner.token).collect());
    let (mut queue, mut best, mut next) = (candidates(reader, group), None::<(Grade, Cure)>, 0);
    let first_round = queue.len();
    while let Some(Candidate { cure, narrows }) = queue.get(next) {
        next += 1;
        let trial = Trial { group, others: &others, narrows: *narrows };
        match trials.run(&cure.edits, &[], &mut |edited, budget| trial.grade(reader, edited, budget)) {
            Some(grade @ (Grade::Perfect | Grade::Unsure)) => {
                best = Some((grade, cure.clone()));
                break;
            }
            Some(Grade::Warns(token)) if next <= first_round && reader.is_global(token) => {
                let second = Cure::mark(subject, &TokenSet::of(token), true, None);
                let help = format!("{}; and {}", cure.help, second.help);
                queue.push(Candidate { cure: Cure { help, ..cure.clone().and(second) }, narrows: *narrows });
            }
            Some(Grade::Warns(_)) | None => {}
            Some(grade) => {
                let is_better = |(old, _): &(Grade, _)| grade < *old && !matches!(grade, Grade::Loses(_));
                if best.as_ref().is_none_or(is_better) {
                    best = Some((grade, cure.clone()));
                }
            }
        }
    }
    let (grade, mut cure) = best?;
    match grade {
        Grade::Unsure => cure.help += "; that may refuse some inputs that work now",
        Grade::Loses(text) => cure.help += &format!("; that refuses inputs such as {}", report::quoted(reader, &text)),
        _ => {}
    }
    Some(cure)
}

struct Trial<'t> {
    group: &'t [Counterexample],
    /// The winners that have a warning of their own, which may stay.
    others: &'t TokenSet,
    narrows: bool,
}

impl Trial<'_> {
    fn grade(&self, old: &mut Reader<'_>, edited: Subject<'_>, budget: &mut Budget) -> Option<Grade> {
        let (original, mut judge) = (old.machine.subject, Judge::new(Reader::new(edited)?));
        if !self.group.iter().all(|it| works(it, old, &mut judge.reader) == Some(true))
            || other_warnings(&judge.reader) > other_warnings(old)
        {
            return None;
        }
        for left in shown(edited.grammar, judge.within(budget, TRIAL_STEPS, search::counterexamples)) {
            let winner = original.same_token(&edited.grammar.tokens[left.winner.token])?;
            if !self.others.contains(winner) {
                return Some(Grade::Warns(winner));
            }
        }
        // A search that was cut short by the trials' budget has shown nothing.
        budget.spend(1).ok()?;
        if self.narrows {
            return Some(Grade::Narrows);
        }
        old.refill();
        judge.is_strict = true;
        let grade = judge.within(budget, 3 * TRIAL_STEPS, |judge| self.search_for_loss(old, judge));
        budget.spend(1).ok().and(grade)
    }

    /// A text that the rules still describe can be lost only where two tokens clash. So this writes an input for each clash
    /// of a changed token, ordinary or not, and reads it with both grammars. `None` if it cannot tell whether one is lost.
    fn search_for_loss(&self, old: &mut Reader<'_>, judge: &mut Judge<'_>) -> Option<Grade> {
        let (original, edited) = (old.machine.subject, judge.reader.machine.subject);
        let winner = self.group[0].winner.token;
        let is_sign = original.grammar.tokens[winner].is_literal() && !lexer::ends_in_word(winner, original.grammar);
        let sign = edited.same_token(&original.grammar.tokens[winner]).filter(|_| is_sign);
        let (mut search, mut grade) = (Search::new(judge)?, Grade::Perfect);
        let changed = changed_tokens(original, edited);
        search.fragments.retain(|it| changed.contains(it.rival) || it.tokens.iter().any(|it| changed.contains(it.0)));
        let [mut needed, repeated] = search.in_order(|fragment| fragment.tokens.clone());
        let mut is_unsure = search.is_cut_short;
        for (index, ending) in needed.by_ref().chain(repeated) {
            let Some(drafts) = search.drafts(index, ending) else { break };
            for draft in drafts {
                let new = &mut search.judge.reader;
                let is_accepted = new.read(draft.entry, &draft.text).is_none_or(|reading| reading.is_accepted);
                let is_doubtful = take(&mut new.machine.has_guessed);
                if is_accepted && !is_doubtful {
                    continue;
                }
                old.machine.has_guessed = false;
                let entry = original.same_rule(&edited.grammar.rules[draft.entry])?;
                match old.read(entry, &draft.text).map(|reading| reading.is_accepted) {
                    Some(true) if !old.machine.has_guessed => {
                        return (!is_accepted).then_some(Grade::Loses(draft.text));
                    }
                    _ if is_accepted => {}
                    Some(true) | None => is_unsure = true,
                    Some(false) if sign == Some(search.fragments[index].rival) => grade = Grade::JoinsSigns,
                    Some(false) => {}
                }
            }
        }
        Some(if is_unsure || needed.next().is_some() { Grade::Unsure } else { grade })
    }
}

/// The tokens of the `edited` grammar that the lexer now treats in another way.
fn changed_tokens(original: Subject<'_>, edited: Subject<'_>) -> TokenSet {
    let rank = |subject: Subject<'_>, token| (subject.grammar.tokens[token].kind, subject.priority(token));
    let is_changed = |&new: &TokenId| {
        original.same_token(&edited.grammar.tokens[new]).is_none_or(|old| rank(original, old) != rank(edited, new))
    };
    edited.grammar.tokens.ids().filter(is_changed).collect()
}

/// Whether the `new` grammar reads the input as the rules of the `old` one meant.
fn works(found: &Counterexample, old: &Reader<'_>, new: &mut Reader<'_>) -> Option<bool> {
    let edited = new.machine.subject;
    let reading = new.read(edited.same_rule(&old.grammar.rules[found.entry])?, &found.text)?;
    let has = |lexeme: &Lexeme| {
        let token = edited.same_token(&old.grammar.tokens[lexeme.token]);
        reading.lexemes.iter().any(|it| Some(it.token) == token && it.start() == lexeme.start())
    };
    Some(match found.fault {
        Fault::SplitWord => !has(&found.winner),
        Fault::Refused | Fault::WordBoundary => reading.is_accepted,
        Fault::SkippedToken => reading.is_accepted && has(&found.loser),
        Fault::UnusableSkip(_) => reading.is_accepted && found.meant.iter().all(has),
        Fault::UnusableToken(_) => reading.is_accepted && found.meant.iter().all(|it| old.is_skip(it.token) || has(it)),
    })
}

/// How many tokens and rules are unused, and how many skips are of no use.
fn other_warnings(reader: &Reader<'_>) -> usize {
    let mut diagnostics = Diagnostics::default();
    resolve::warn_of_unused(reader.grammar, &mut diagnostics);
    diagnostics.warnings.len() + declarations::idle_skips(reader).len()
}

/// The smallest changes come first.
fn candidates(reader: &mut Reader<'_>, group: &[Counterexample]) -> Vec<Candidate> {
    let (subject, first) = (reader.machine.subject, &group[0]);
    let (winner, loser) = (first.winner, first.loser);
    let is_token = |&token: &TokenId| !reader.is_skip(token) && reader.layout(token).is_none();
    let winners: TokenSet = group.iter().map(|it| it.winner.token).filter(is_token).collect();
    let losers: TokenSet = [loser.token].into_iter().filter(is_token).collect();
    let both = winners.union(&losers);
    let effect = match first.fault {
        Fault::SplitWord => "a contextual word is refused in front of a letter or digit",
        _ if winners.iter().any(|token| lexer::ends_in_word(token, subject.grammar)) => {
            "a contextual word is tried only where the rules allow it, and must end where the word does"
        }
        _ => "a contextual token is tried wherever the rules allow it, and nowhere else",
    };
    let contextual = |tokens| Cure::mark(subject, tokens, true, None).with_effect(effect);
    let mut cures = vec![contextual(&winners), contextual(&losers), contextual(&both)];
    if !subject.grammar.syntax.header.is_contextual {
        let effect = "no word is then reserved, and a token is tried only where the rules allow it";
        cures.insert(if group.len() > MAX_MARKED { 0 } else { 3 }, Cure::header("#[contextual]").with_effect(effect));
    }
    if first.fault == Fault::WordBoundary {
        cures.extend(as_patterns(subject, &winners));
    } else if !losers.is_empty() && !winners.is_empty() && !winners.meets(&losers) {
        if let Some(priority) = free_priority_above(subject, winner.token).filter(|_| winner.end == loser.end) {
            cures.push(
                Cure::mark(subject, &losers, false, Some(priority))
                    .with_effect("it then wins where both match one text"),
            );
            cures.extend(peeks(subject, &losers, &winners, Some(priority)));
        }
        cures.extend(peeks(subject, &winners, &losers, None));
    }
    let mut candidates: Vec<Candidate> = Vec::new();
    for cure in cures {
        if !cure.edits.is_empty() && candidates.iter().all(|known| known.cure.help != cure.help) {
            candidates.push(Candidate { cure, narrows: false });
        }
    }
    candidates.extend(narrowing(reader, first).into_iter().map(|cure| Candidate { cure, narrows: true }));
    candidates
}

/// The next priority above that of `token` which no token has. An equal one could make a tie, which is an error.
fn free_priority_above(subject: Subject<'_>, token: TokenId) -> Option<i64> {
    let is_free = |&priority: &i64| subject.grammar.tokens.ids().all(|other| subject.priority(other) != priority);
    (subject.priority(token).checked_add(1)?..=i64::MAX).find(is_free)
}

/// Patterns in place of literals, since those have no word boundary.
fn as_patterns(subject: Subject<'_>, literals: &TokenSet) -> Option<Cure> {
    let (mut changes, mut edits) = (Vec::new(), Vec::new());
    for literal in literals.iter() {
        let Matcher::Literal { bytes, ignore_case } = subject.grammar.tokens[literal].matcher else { return None };
        let text = str::from_utf8(bytes).ok().filter(|text| !text.contains('"'))?;
        let regex = format!("{}{}", if ignore_case { "(?i)" } else { "" }, regex_syntax::escape(text));
        changes.push(format!("`r\"{regex}\"` in place of {}", subject.token(literal)));
        edits.extend([Edit::Pattern(literal, regex), Edit::Contextual(literal)]);
    }
    let help = format!("write the pattern {}", words::list(changes, "and"));
    Some(Cure::new(help, edits).with_effect("a pattern may end inside a word"))
}

/// Guards that give the text of `ours` to `theirs` where their own branch does not go on. The first cure looks one token
/// past the first item of each branch, the second at the whole branch.
fn peeks(subject: Subject<'_>, ours: &TokenSet, theirs: &TokenSet, priority: Option<i64>) -> Vec<Cure> {
    let with_next_token = |terms: &[Term<'_>]| {
        let followers =
            Some(subject.follow(terms.first()?.node)).filter(|it| (1..=MAX_FOLLOWERS).contains(&it.len()))?;
        let followers = resolve::end_last(&followers).map(|token| subject.spelling(token)).collect();
        Some(format!("{} {}", terms[0].spell(), Speller::choice(followers)))
    };
    let whole = |terms: &[Term<'_>]| (terms.len() > 1).then(|| sequence(terms));
    let cure = |items: &dyn Fn(&[Term<'_>]) -> Option<String>| {
        let mut peek = |fork: &Fork<'_>| {
            Some(format!("#[peek({})]", items(&peekable_terms(subject, fork.decision, fork.branch))?))
        };
        let effect = format!("{} then wins only where its branch goes on", subject.any_of(ours));
        Some(
            Cure::mark(subject, ours, true, priority)
                .and(Cure::guards(subject, ours, theirs, &mut peek)?)
                .with_effect(&effect),
        )
    };
    let mut cures = Vec::from_iter(cure(&with_next_token));
    cures.extend(cure(&whole));
    cures
}

/// Changes that keep a skip out of some gaps, or a character out of a pattern.
fn narrowing(reader: &mut Reader<'_>, found: &Counterexample) -> Vec<Cure> {
    let Counterexample { winner, loser, entry, text, .. } = found;
    let (subject, grammar, mut cures) = (reader.machine.subject, reader.grammar, Vec::new());
    if reader.is_skip(winner.token) && grammar.rules[*entry].syntax.spacing == Spacing::NoSkips {
        cures.push(without_skips(subject, &grammar.rules[*entry]));
    }
    cures.extend(up_to_closer(reader, found));
    // Only a pattern that goes on too far can be narrowed, and only by a character that the grammar singles out.
    if let Matcher::Pattern(pattern) = grammar.tokens[winner.token].matcher
        && winner.end > loser.end
    {
        let own = loser.text(text).first().filter(|_| reader.is_skip(winner.token));
        for &code in own.into_iter().chain([&text[loser.end]]) {
            if reader.matchers.alphabet.is_alone(code) && !reader.matchers.is_word(code) {
                let help = format!(
                    "change {} so that it never matches {}",
                    subject.token(winner.token),
                    report::quoted(reader, &[code])
                );
                let edit = without_character(&pattern.regex, code, Unit::of(grammar))
                    .map(|it| Edit::Pattern(winner.token, it));
                cures.extend(
                    edit.map(|edit| Cure::new(help, vec![edit]).with_effect("inputs that need that are then refused")),
                );
            }
        }
    }
    let skipped = [winner, loser].into_iter().find(|it| reader.is_skip(it.token));
    let owners = skipped.map(|skip| reader.machine.context(skip.place.context));
    if let Some(step) = owners
        .as_ref()
        .and_then(|context| context.moves.iter().find(|step| [winner.token, loser.token].contains(&step.token)))
    {
        let rule = grammar.nodes[step.gap_owner].written_in();
        let cure = Cure::new(format!("put `#[no_skip]` on `{}`", rule.name.text), vec![Edit::NoSkip(rule.id)]);
        // Inside quotes, what looks like a skip is text. That is a smaller change than one of the skip itself.
        let is_text =
            !grammar.tokens[step.token].is_literal() && reader.matchers.matches(step.token, winner.text(text));
        cures.insert(
            if is_text { 0 } else { cures.len() },
            cure.with_effect("skips between its items are then refused"),
        );
    }
    cures
}

/// For `r"(?s).+" "-->"`, where no single character can be left out of the pattern to stop it.
fn up_to_closer(reader: &mut Reader<'_>, Counterexample { winner, loser, meant, .. }: &Counterexample) -> Option<Cure> {
    let (subject, closer) = (reader.machine.subject, meant.iter().find(|it| it.start() == loser.end)?);
    let is_closer = subject.grammar.tokens[closer.token].is_literal() && closer.end > closer.start() + 1;
    let context = reader.machine.context(loser.place.context);
    let step =
        context.moves.iter().find(|step| step.token == loser.token && step.token == winner.token && is_closer)?;
    let ((item, round), closer) = (one_round(subject, step.node)?, subject.spelling(closer.token));
    let text = format!("(#[unless({closer})] (#[unless({closer})] {round})+)");
    let cure = Cure::new(format!("write {}", suggested(&text)), vec![Edit::Replace(item, text)]);
    Some(cure.with_effect(&format!("it then stops at the first {closer}")))
}

/// `#[skip()]` on an entry rule.
fn without_skips(subject: Subject<'_>, rule: &Rule<'_>) -> Cure {
    let cure =
        Cure::new(format!("put `#[skip()]` on `{}`", rule.syntax.name.text), vec![Edit::EmptySkipList(rule.syntax.id)]);
    let idle = declarations::skips_with_gaps(subject.grammar, None)
        .difference(&declarations::skips_with_gaps(subject.grammar, subject.same_rule(rule)));
    let removal = Cure::new(
        format!("remove {}, for which no place is left", subject.all_of(&idle)),
        idle.iter().map(Edit::RemoveSkip).collect(),
    );
    let cure = if idle.is_empty() { cure } else { cure.and(removal) };
    cure.with_effect("skips at the input's ends, and in the rules that it calls, are then refused")
}

/// `regex` without `code` in any of its classes.
fn without_character(regex: &str, code: u32, unit: Unit) -> Option<String> {
    fn narrow(hir: &Hir, code: u32) -> Option<Hir> {
        let all = |parts: &[Hir]| parts.iter().map(|part| narrow(part, code)).collect::<Option<Vec<_>>>();
        Some(match hir.kind().clone() {
            HirKind::Class(Class::Unicode(mut class)) => {
                let character = char::from_u32(code)?;
                class.difference(&ClassUnicode::new([ClassUnicodeRange::new(character, character)]));
                Hir::class(Class::Unicode(class))
            }
            HirKind::Class(Class::Bytes(mut class)) => {
                class
                    .difference(&ClassBytes::new([ClassBytesRange::new(code.try_into().ok()?, code.try_into().ok()?)]));
                Hir::class(Class::Bytes(class))
            }
            HirKind::Literal(literal) if literal.0.iter().any(|&byte| u32::from(byte) == code) => Hir::fail(),
            HirKind::Repetition(inner) => {
                Hir::repetition(Repetition { sub: Box::new(narrow(&inner.sub, code)?), ..inner })
            }
            HirKind::Capture(group) => narrow(&group.sub, code)?,
            HirKind::Concat(parts) => Hir::concat(all(&parts)?),
            HirKind::Alternation(parts) => Hir::alternation(all(&parts)?),
            _ => hir.clone(),
        })
    }
    let is_text = unit == Unit::Char;
    Some(narrow(&ParserBuilder::new().unicode(is_text).utf8(is_text).build().parse(regex).ok()?, code)?.to_string())
}
