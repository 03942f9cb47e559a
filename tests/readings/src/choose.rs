//! Picks the reading that the parser must take.

use crate::grammar::{Grammar, Spelling};
use crate::search::{Event, Reading, Verdict};

pub enum Outcome<'r> {
    Refused,
    Read(&'r Reading),
    /// A true guard stands on a branch that has no reading. The macro may or may not see that the text rules it out.
    ReadOrRefused(&'r Reading),
    /// The two best readings draw to the end.
    Ambiguous,
}

/// How good a token is. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    end: usize,
    priority: u8,
    is_literal: bool,
    minds_case: bool,
}

/// Goes through the choices in the parser's order, and at each keeps the readings of one branch.
pub fn choose<'r>(grammar: &Grammar, readings: &'r [Reading]) -> Outcome<'r> {
    let mut left = Vec::from_iter(readings);
    let mut may_be_refused = false;
    // The readings that are left have the same events before `step`.
    for step in 0.. {
        let Some(&first) = left.first() else { break };
        let guards = match first.events.get(step) {
            Some(Event::Choice { guards, .. }) => guards,
            Some(_) => continue,
            None if may_be_refused => return Outcome::ReadOrRefused(first),
            None => return Outcome::Read(first),
        };
        let takes = |it: &Reading, branch| matches!(it.events[step], Event::Choice { taken, .. } if taken == branch);
        let best = |branch| left.iter().filter(|it| takes(it, branch)).map(|it| ranks(grammar, it)).max();

        let first_with = |verdict| (0..guards.len()).find(|&it| guards[it] == Some(verdict) && best(it).is_some());
        let by_condition = first_with(Verdict::Holds);
        may_be_refused |= guards[..by_condition.unwrap_or(guards.len())].contains(&Some(Verdict::Holds));
        let by_guard = by_condition.or_else(|| first_with(Verdict::Preferred));

        let unguarded = (0..guards.len()).filter(|&branch| guards[branch].is_none());
        let mut ranked = Vec::from_iter(unguarded.filter_map(|branch| Some((best(branch)?, branch))));
        ranked.sort();
        let branch = match (by_guard, &ranked[..]) {
            (Some(branch), _) => branch,
            (None, []) => break,
            (None, [.., (second, _), (first, _)]) if first == second => return Outcome::Ambiguous,
            (None, &[.., (_, branch)]) => branch,
        };
        left.retain(|it| takes(it, branch));
    }
    Outcome::Refused
}

/// Whether two of the readings draw to the end, be they the best or not.
pub fn has_draw(grammar: &Grammar, readings: &[Reading]) -> bool {
    let mut all = Vec::from_iter(readings.iter().map(|it| ranks(grammar, it)));
    all.sort();
    all.windows(2).any(|pair| pair[0] == pair[1])
}

fn ranks(grammar: &Grammar, reading: &Reading) -> Vec<Rank> {
    let rank = |event: &Event| match event {
        Event::Token { token, span, .. } => {
            let token = &grammar.tokens[*token];
            let is_literal = !matches!(token.spelling, Spelling::Pattern(_));
            let minds_case = matches!(token.spelling, Spelling::Literal(_));
            Some(Rank { end: span.end, priority: token.priority, is_literal, minds_case })
        }
        Event::Bytes(span) => Some(Rank { end: span.end, priority: 0, is_literal: false, minds_case: false }),
        _ => None,
    };
    // The end of input ends later than any token. That matters where one reading skips what another takes as a token.
    let end = Rank { end: usize::MAX, priority: 0, is_literal: false, minds_case: false };
    reading.events.iter().filter_map(rank).chain([end]).collect()
}
