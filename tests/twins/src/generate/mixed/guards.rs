//! Random guards. Peeks come last, since any later change to a rule could make them unmatchable.

use crate::generate::rules::usable;
use crate::generate::tokens::stranger;
use crate::mixed::grammar::{Alternative, Condition, Grammar, Guard, Item, Site, Unless};
use crate::mixed::validity::{Fault, fault};
use crate::mixed::{BYTES, END, Next, Place, Program, TokenSet};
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
        let guard = if random.one_in(3) { Guard::default() } else { when(random, grammar) };
        grammar.guards.insert(random.pick(&sites), guard);
    }
}

/// Guards a few branches that have no conflict, above all those that start with a contextual token.
pub fn add_without_need(random: &mut Random, grammar: &mut Grammar) {
    let program = Program::new(grammar);
    let mut sites = Vec::new();
    for branch in program.choices.iter().flatten().filter(|branch| branch.guard.is_none()) {
        let is_contextual = program.sets.first(&branch.symbols).iter().any(|it| grammar.is_contextual_token(it));
        sites.extend(branch.site.filter(|_| random.one_in(if is_contextual { 4 } else { 16 })));
    }
    for site in sites {
        let guard = when(random, grammar);
        try_guard(grammar, site, guard);
    }
}

/// Turns about half of the `when` guards into peeks, and a few into both.
pub fn add_peeks(random: &mut Random, grammar: &mut Grammar) {
    for (site, guard) in grammar.guards.clone() {
        if guard.when.is_none() || random.one_in(3) {
            continue;
        }
        let guard = Guard { when: guard.when.filter(|_| random.one_in(6)), ..guard };
        let items = grammar.rules.iter().find_map(|rule| items_at(&rule.alternatives, site)).unwrap_or_default();
        let is_over_rules = |item: &Item| matches!(item, Item::Rule(..) | Item::Take(_) | Item::Repeat(_));
        if let Some(first) = items.iter().position(is_over_rules) {
            let peeked_items = random.within(first + 1..=items.len());
            if try_guard(grammar, site, Guard { peeked_items, ..guard.clone() }) {
                continue;
            }
        }
        let program = Program::new(grammar);
        if let Some(place) = (0..50).find_map(|_| wander_into(random, &program, site)) {
            let length = random.pick(&[2, 2, 2, 3, 3, 4]);
            try_guard(grammar, site, Guard { peek: row_from(random, place, length).0, ..guard });
        }
    }
}

/// Gives most of the `when` guards an `unless`, which mostly takes their place.
pub fn add_unless(random: &mut Random, grammar: &mut Grammar) {
    let stranger = stranger(random, &grammar.tokens).map(|token| {
        grammar.tokens.push(token);
        grammar.tokens.len() - 1
    });
    for (site, guard) in grammar.guards.clone() {
        if guard.is_prefer() || random.one_in(4) {
            continue;
        }
        let any = random.pick(&usable(&grammar.tokens));
        let other = stranger.filter(|_| random.one_in(2)).unwrap_or(any);
        let unless = unless_over_rules(random, grammar, site, other);
        if let unless @ Some(_) = unless.or_else(|| unless_of_row(random, grammar, site, other)) {
            try_guard(grammar, site, Guard { unless, when: guard.when.filter(|_| random.one_in(4)), ..guard });
        }
    }
}

/// The start of an alternative, up to a token after which no choice is open, and then `other` in place of the rest.
fn unless_over_rules(random: &mut Random, grammar: &Grammar, site: Site, other: usize) -> Option<Unless> {
    let items = grammar.rules.iter().find_map(|rule| items_at(&rule.alternatives, site))?;
    let is_token = |item: &Item| matches!(item, Item::Token(_));
    let first = items.iter().position(|item| matches!(item, Item::Rule(..) | Item::Take(_) | Item::Repeat(_)))?;
    let count = first + items[first..].iter().position(is_token)? + 1;
    let row = TokenSet::from_iter([other, random.pick(&usable(&grammar.tokens))]);
    // It is an error to rule out the very items of the branch.
    let may_be_same = items.get(count).is_some_and(|next| match next {
        Item::Token(token) => row == TokenSet::of(*token),
        next => matches!(next, Item::Group(_)),
    });
    (!may_be_same).then(|| Unless { items: count, row: vec![row] })
}

/// A row that can match the branch at `site`, with the `other` token in one position.
fn unless_of_row(random: &mut Random, grammar: &Grammar, site: Site, other: usize) -> Option<Unless> {
    let program = Program::new(grammar);
    let place = (0..50).find_map(|_| wander_into(random, &program, site))?;
    let length = random.pick(&[1, 2, 2, 3]);
    let (mut row, possible) = row_from(random, place, length);
    // Only where the branch cannot have it, so that the row is not the very items of the branch.
    let position = random.below(row.len().max(1));
    if possible.get(position)?.contains(other) {
        return None;
    }
    // As the one position, the tokens of the branch would rule out too much to test it.
    row[position] = TokenSet::of(other) | if row.len() == 1 { TokenSet::default() } else { row[position] };
    Some(Unless { items: 0, row })
}

/// Replaces the conditions that use `rest!()`, for which some properties do not hold.
pub fn hide_the_rest(random: &mut Random, grammar: &mut Grammar) {
    for guard in grammar.guards.values_mut().filter(|guard| guard.when == Some(Condition::RestIsEven)) {
        guard.when = Some(random.pick(&[Condition::NextIsShort, Condition::NothingIsSkipped]));
    }
}

fn when(random: &mut Random, grammar: &Grammar) -> Guard {
    use Condition::{Always, ArgumentIsOne, Never, NextIsShort, NothingIsSkipped, RestIsEven};
    let condition = match grammar.parameter.is_some() && random.one_in(2) {
        true => ArgumentIsOne,
        false => random.pick(&[Always, Never, NextIsShort, NothingIsSkipped, RestIsEven, RestIsEven]),
    };
    Guard { when: Some(condition), ..Guard::default() }
}

/// Says whether the macro accepts the guard. If not, the grammar stays as it is.
fn try_guard(grammar: &mut Grammar, site: Site, guard: Guard) -> bool {
    let mut guarded = grammar.clone();
    guarded.guards.insert(site, guard);
    let is_sound = fault(&Program::new(&guarded)).is_none();
    if is_sound {
        *grammar = guarded;
    }
    is_sound
}

/// The items of the branch at `site`, unless it is that of a list or a count.
fn items_at(alternatives: &[Alternative], site: Site) -> Option<Vec<Item>> {
    fn inside(item: &Item, site: Site) -> Option<Vec<Item>> {
        match item {
            Item::Group(alternatives) => items_at(alternatives, site),
            Item::Repeat(repeat) if repeat.site != site => inside(&repeat.body, site),
            Item::Repeat(repeat) if repeat.separator.is_none() && repeat.count.bounds().is_none() => {
                Some(vec![repeat.body.clone()])
            }
            _ => None,
        }
    }
    alternatives.iter().find_map(|alternative| match alternative.site == site {
        true => Some(alternative.items.clone()),
        false => alternative.items.iter().find_map(|item| inside(item, site)),
    })
}

/// The start of the branch at `site`, if a random walk through the grammar gets there.
fn wander_into<'a>(random: &mut Random, program: &'a Program<'a>, site: Site) -> Option<Place<'a>> {
    let mut place = Place::start(program);
    for _ in 0..200 {
        match place.advance() {
            Next::Token(_) | Next::Bytes(_) | Next::Embed => place.take_token(),
            Next::Count => place.learn_count(),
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

/// A row of at most `length` positions that can match at `place`, and all the tokens that are possible in each.
fn row_from(random: &mut Random, mut place: Place<'_>, length: usize) -> (Vec<TokenSet>, Vec<TokenSet>) {
    let (mut positions, mut possible) = (Vec::new(), Vec::new());
    for _ in 0..length {
        let mut ways = place.ways();
        ways.retain(|way| way.token != BYTES);
        if ways.is_empty() {
            break;
        }
        let way = random.pick(&ways);
        positions.push(ways.iter().map(|it| it.token).filter(|&it| it == way.token || random.one_in(3)).collect());
        possible.push(ways.iter().map(|it| it.token).collect());
        if way.token == END {
            break;
        }
        place = way.after;
    }
    (positions, possible)
}
