//! Random guards. Peeks come last, since any later change to a rule could make them unmatchable.

use crate::mixed::grammar::{Condition, Grammar, Guard, Site};
use crate::mixed::validity::{Fault, fault};
use crate::mixed::{END, Next, Place, Program, TokenSet};
use crate::random::Random;

/// Puts guards on the conflicts. Says whether the macro then accepts the grammar.
pub fn settle(random: &mut Random, grammar: &mut Grammar, most_guards: usize) -> bool {
    loop {
        let mut sites = match fault(&Program::new(grammar)) {
            None => return true,
            Some(Fault::Conflict(sites)) => sites,
            Some(Fault::Other) => return false,
        };
        sites.retain(|site| !grammar.guards.contains_key(site));
        if sites.is_empty() || grammar.guards.len() >= most_guards {
            return false;
        }
        let guard = if random.one_in(3) { Guard::default() } else { when(random) };
        grammar.guards.insert(random.pick(&sites), guard);
    }
}

/// Guards a few branches that have no conflict, above all those that start with a contextual token.
pub fn add_without_need(random: &mut Random, grammar: &mut Grammar) {
    let program = Program::new(grammar);
    let mut sites = Vec::new();
    for branch in program.choices.iter().flatten().filter(|branch| branch.guard.is_none()) {
        let is_contextual = program.sets.first(&branch.symbols).iter().any(|it| grammar.tokens[it].is_contextual());
        sites.extend(branch.site.filter(|_| random.one_in(if is_contextual { 4 } else { 16 })));
    }
    for site in sites {
        try_guard(grammar, site, when(random));
    }
}

/// Turns about half of the `when` guards into peeks, and a few into both.
pub fn add_peeks(random: &mut Random, grammar: &mut Grammar) {
    for (site, guard) in grammar.guards.clone() {
        if guard.is_prefer() || random.one_in(3) {
            continue;
        }
        let program = Program::new(grammar);
        if let Some(place) = (0..50).find_map(|_| wander_into(random, &program, site)) {
            let peek = peek_from(random, grammar, place);
            try_guard(grammar, site, Guard { peek, when: guard.when.filter(|_| random.one_in(6)) });
        }
    }
}

fn when(random: &mut Random) -> Guard {
    use Condition::{Always, Never, NextIsShort, RestIsEven};
    Guard {
        peek: Vec::new(),
        when: Some(random.pick(&[Always, Never, NextIsShort, RestIsEven, RestIsEven, RestIsEven])),
    }
}

fn try_guard(grammar: &mut Grammar, site: Site, guard: Guard) {
    let mut guarded = grammar.clone();
    guarded.guards.insert(site, guard);
    if fault(&Program::new(&guarded)).is_none() {
        *grammar = guarded;
    }
}

/// The start of the branch at `site`, if a random walk through the grammar gets there.
fn wander_into<'a>(random: &mut Random, program: &'a Program<'a>, site: Site) -> Option<Place<'a>> {
    let mut place = Place::start(program);
    for _ in 0..200 {
        match place.advance() {
            Next::Token(_) => place.take_token(),
            Next::Build(_) => {}
            Next::End => break,
            Next::Choice(choice) => {
                let branches = place.open_branches(choice);
                if let Some(branch) = branches.iter().find(|branch| branch.site == Some(site)) {
                    return Some(place.entering(branch));
                }
                place = place.entering(random.pick(&branches));
            }
        }
    }
    None
}

/// A peek that can match at `place`. After its first position it has only global tokens.
fn peek_from(random: &mut Random, grammar: &Grammar, mut place: Place<'_>) -> Vec<TokenSet> {
    let mut positions = Vec::new();
    for index in 0..random.pick(&[2, 2, 2, 3, 3, 4]) {
        let mut ways = place.ways();
        ways.retain(|way| index == 0 || way.token == END || !grammar.tokens[way.token].is_contextual());
        if ways.is_empty() {
            break;
        }
        let way = random.pick(&ways);
        positions.push(ways.iter().map(|it| it.token).filter(|&it| it == way.token || random.one_in(3)).collect());
        if way.token == END {
            break;
        }
        place = way.after;
    }
    positions
}
