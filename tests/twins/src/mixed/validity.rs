//! Whether the macro accepts a grammar. To stay simple, this refuses a few that the macro accepts.

use super::grammar::Site;
use super::program::Symbol;
use super::{Branch, Program, TokenSet};

pub enum Fault {
    /// A guard at one of these sites might settle it.
    Conflict(Vec<Site>),
    Other,
}

pub fn fault(program: &Program<'_>) -> Option<Fault> {
    if has_endless_rule(program) || has_left_recursion(program) {
        return Some(Fault::Other);
    }
    (0..program.choices.len()).find_map(|choice| fault_in(program, choice))
}

fn fault_in(program: &Program<'_>, choice: usize) -> Option<Fault> {
    let branches = &program.choices[choice];
    let predict = |branch: &Branch<'_>| program.sets.predict(choice, &branch.symbols);
    let tried_on = |branch: &Branch<'_>| peek(branch).first().map_or(predict(branch), |&first| first & predict(branch));
    // A known gap: where the right operand of a `nonassoc` operator is empty, `expected()` lists that operator.
    let is_empty_operand = |it: &Symbol| matches!(it, Symbol::Operand { .. }) && program.sets.is_nullable(&[*it]);
    if branches.iter().any(|branch| branch.is_nonassoc() && branch.symbols.iter().any(is_empty_operand)) {
        return Some(Fault::Other);
    }
    if branches.iter().filter(|branch| program.sets.is_nullable(&branch.symbols)).count() > 1 {
        return Some(Fault::Other);
    }
    for (index, branch) in branches.iter().enumerate() {
        let mut left = tried_on(branch);
        for earlier in branches[..index].iter().filter(|it| !(predict(it) & predict(branch)).is_empty()) {
            match earlier.guard {
                // The reference does not say whether a guard can lift the ban on `a < b < c`.
                _ if earlier.is_nonassoc() || branch.is_nonassoc() => return Some(Fault::Other),
                None => return Some(Fault::Conflict(earlier.site.into_iter().chain(branch.site).collect())),
                Some(guard) if guard.when.is_none() && covers(peek(earlier), peek(branch)) => {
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

fn peek<'a>(branch: &Branch<'a>) -> &'a [TokenSet] {
    branch.guard.map_or(&[], |guard| &guard.peek)
}

/// Whether, after the first token, the `wide` peek holds wherever the `narrow` one does.
fn covers(wide: &[TokenSet], narrow: &[TokenSet]) -> bool {
    (1..wide.len()).all(|index| narrow.get(index).is_some_and(|&tokens| (tokens - wide[index]).is_empty()))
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
