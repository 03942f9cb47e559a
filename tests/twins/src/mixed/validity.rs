//! Whether the macro accepts a grammar. To stay simple, this refuses a few that the macro accepts.

use std::collections::BTreeSet;

use super::grammar::{Parameter, Site};
use super::program::{Symbol, terminal};
use super::{BYTES, Branch, Program, TokenSet};
use crate::bnf::Bnf;
use crate::lookahead::{Front, separates};

pub enum Fault {
    /// A guard at one of these sites might settle it.
    Conflict(Vec<Site>),
    Other,
}

pub fn fault(program: &Program<'_>) -> Option<Fault> {
    if has_endless_rule(program) || has_left_recursion(program) || hides_a_separator(program) {
        return Some(Fault::Other);
    }
    (0..program.choices.len()).find_map(|choice| fault_in(program, choice))
}

fn fault_in(program: &Program<'_>, choice: usize) -> Option<Fault> {
    let branches = &program.choices[choice];
    let predict = |branch: &Branch<'_>| match branch.needs_token {
        true => program.sets.first(&branch.symbols),
        false => program.sets.predict(choice, &branch.symbols),
    };
    let tried_on = |branch: &Branch<'_>| peek(branch).first().map_or(predict(branch), |&first| first & predict(branch));
    let has_unsafe_peek =
        |branch: &Branch<'_>| [&branch.peeked, &branch.ruled_out].iter().any(|it| is_unsafe_peek(program, choice, it));
    if branches.iter().any(|branch| has_unsafe_take(program, branch) || has_unsafe_peek(branch)) {
        return Some(Fault::Other);
    }
    if branches[0].is_exact {
        return None;
    }
    if branches.iter().filter(|branch| program.may_be_empty(branch)).count() > 1 {
        return Some(Fault::Other);
    }
    for (index, branch) in branches.iter().enumerate() {
        let mut left = tried_on(branch);
        for earlier in branches[..index].iter().filter(|it| !(predict(it) & predict(branch)).is_empty()) {
            match earlier.guard {
                // The reference does not say whether a guard can lift the ban on `a < b < c`.
                _ if earlier.is_nonassoc() || branch.is_nonassoc() => return Some(Fault::Other),
                None if is_told_apart(program, choice, [earlier, branch]) => {}
                None => return Some(Fault::Conflict(earlier.site.into_iter().chain(branch.site).collect())),
                Some(guard) if guard.unless.is_some() => {}
                Some(guard)
                    if guard.when.is_none() && guard.peeked_items == 0 && covers(peek(earlier), peek(branch)) =>
                {
                    left = left - tried_on(earlier);
                }
                Some(_) => {}
            }
        }
        if left.is_empty() || (branch.guard.is_some() && (branch.is_nonassoc() || branches.len() == 1)) {
            return Some(Fault::Other);
        }
    }
    None
}

/// Whether `#[lookahead(k)]` settles the conflict between two branches.
fn is_told_apart<'a>(program: &Program<'a>, choice: usize, branches: [&Branch<'a>; 2]) -> bool {
    let k = program.grammar.lookahead;
    let is_told_apart_in = |bnf: &Bnf| {
        let [ours, theirs] = branches.map(|branch| Front::at_start(bnf, choice, program.index_of(choice, branch)));
        separates(bnf, [&ours, &theirs], k, Some(terminal(BYTES)))
    };
    let mut copies = program.choices.iter().flatten().filter_map(|it| copy_for_unless(program, &it.ruled_out, choice));
    k > 1 && is_told_apart_in(program.bnf()) && copies.all(|bnf| is_told_apart_in(&bnf))
}

/// The rules that the `items` of an `unless` reach, if `choice` is in them. Other tokens may follow them there.
fn copy_for_unless(program: &Program<'_>, items: &[Symbol], choice: usize) -> Option<Bnf> {
    let inside = reached(program, items.iter().filter_map(|symbol| symbol.choice()), |_| true);
    let rows_of = |index: usize| {
        program.choices[index].iter().filter(|_| inside.contains(&index)).map(|it| it.symbols.clone()).collect()
    };
    let rows = (0..program.choices.len()).map(rows_of).chain([vec![items.to_vec()]]);
    inside.contains(&choice).then(|| program.bnf_of(&Vec::from_iter(rows)))
}

/// No choice depends on a `take!` or an `embed!` that comes right after a token.
fn has_unsafe_take(program: &Program<'_>, branch: &Branch<'_>) -> bool {
    let mut is_after_token = false;
    branch.symbols.iter().filter(|symbol| !matches!(symbol, Symbol::Build(_))).any(|symbol| {
        let is_token = matches!(symbol, Symbol::Token(token) if program.grammar.token(*token).is_some());
        !std::mem::replace(&mut is_after_token, is_token) && symbol.token() == Some(BYTES)
    })
}

/// Whether a peek over rules can be empty, reaches an `embed!`, or might have to read a text again and again without
/// remembering it.
fn is_unsafe_peek(program: &Program<'_>, choice: usize, peeked: &[Symbol]) -> bool {
    if peeked.is_empty() {
        return false;
    }
    let inside = reached(program, peeked.iter().filter_map(|symbol| symbol.choice()), |_| true);
    let is_loop = |start: usize| {
        let is_last = |rest: &[Symbol]| program.sets.is_nullable(rest);
        reached(program, callees(program, start, is_last), is_last).contains(&start)
    };
    let is_in_loop =
        || (0..program.choices.len()).any(|it| is_loop(it) && reached(program, [it], |_| true).contains(&choice));
    let has_say = |&choice: &usize| {
        program.choices[choice].iter().any(|it| {
            let is_computed = |symbol: &Symbol| matches!(symbol, Symbol::Bytes(length) if !length.is_literal());
            it.step.is_some()
                || it.guard.is_some_and(|guard| guard.when.is_some())
                || it.symbols.iter().any(is_computed)
        })
    };
    let further = inside.iter().flat_map(|&it| &program.choices[it]).flat_map(|branch| &branch.symbols);
    program.sets.is_nullable(peeked)
        || peeked.iter().chain(further).any(|symbol| matches!(symbol, Symbol::Embed))
        || (program.grammar.parameter == Some(Parameter::Usize)
            && inside.iter().any(|&it| reached(program, [it], |_| true).contains(&choice)))
        || (inside.iter().any(|&it| is_loop(it)) && inside.iter().any(has_say) && is_in_loop())
}

pub fn is_recursive(program: &Program<'_>, rule: usize) -> bool {
    reached(program, callees(program, rule, |_| true), |_| true).contains(&rule)
}

/// `starts`, and all that their [`callees`] lead to.
fn reached(
    program: &Program<'_>,
    starts: impl IntoIterator<Item = usize>,
    counts: impl Fn(&[Symbol]) -> bool + Copy,
) -> BTreeSet<usize> {
    let (mut open, mut seen) = (Vec::from_iter(starts), BTreeSet::new());
    while let Some(choice) = open.pop() {
        if seen.insert(choice) {
            open.extend(callees(program, choice, counts));
        }
    }
    seen
}

/// The choices in the branches of `choice`, where the rest of the branch `counts`.
fn callees(program: &Program<'_>, choice: usize, counts: impl Fn(&[Symbol]) -> bool) -> Vec<usize> {
    let tails = program.choices[choice].iter().flat_map(|it| (0..it.symbols.len()).map(|start| &it.symbols[start..]));
    tails.filter_map(|tail| tail[0].choice().filter(|_| counts(&tail[1..]))).collect()
}

fn peek<'a>(branch: &Branch<'a>) -> &'a [TokenSet] {
    branch.guard.map_or(&[], |guard| &guard.peek)
}

/// Whether, after the first token, the `wide` peek holds wherever the `narrow` one does.
fn covers(wide: &[TokenSet], narrow: &[TokenSet]) -> bool {
    (1..wide.len()).all(|index| narrow.get(index).is_some_and(|&tokens| (tokens - wide[index]).is_empty()))
}

/// Whether lookahead would search a count such as `(x?)*[2] % s`, which [`Program::bnf`] wrongly takes for empty.
fn hides_a_separator(program: &Program<'_>) -> bool {
    let has_empty_first_round = |from_start: &[Symbol]| {
        let end = from_start.iter().position(|symbol| matches!(symbol, Symbol::SeparatorAhead(_)));
        end.is_some_and(|end| program.sets.is_nullable(&from_start[..end]))
    };
    let branches = program.choices.iter().flatten();
    let mut counts = branches.flat_map(|it| it.symbols.split(|symbol| matches!(symbol, Symbol::StartCount(..))));
    program.grammar.lookahead > 1 && counts.any(has_empty_first_round)
}

fn has_endless_rule(program: &Program<'_>) -> bool {
    !settles_all(program, |branches, can_end| {
        branches.iter().any(|branch| branch.symbols.iter().filter_map(|it| it.choice()).all(|inner| can_end[inner]))
    })
}

/// A repetition of something empty counts too, since a repetition calls itself.
fn has_left_recursion(program: &Program<'_>) -> bool {
    !settles_all(program, |branches, is_free| {
        branches.iter().all(|Branch { symbols, .. }| {
            let is_empty = |symbol: &&Symbol| program.sets.is_nullable(&[**symbol]);
            let left_edge = symbols.iter().take_while(is_empty).count() + 1;
            symbols.iter().take(left_edge).filter_map(|symbol| symbol.choice()).all(|inner| is_free[inner])
        })
    })
}

/// Whether every choice gets a property that `follows` from the choices that already have it.
fn settles_all(program: &Program<'_>, follows: impl Fn(&[Branch<'_>], &[bool]) -> bool) -> bool {
    let mut settled = vec![false; program.choices.len()];
    loop {
        let next = Vec::from_iter(program.choices.iter().map(|branches| follows(branches, &settled)));
        if next == settled {
            return !settled.contains(&false);
        }
        settled = next;
    }
}
