//! Random grammars with overlapping tokens, against a search through every short text.
//!
//! `.ci/checks/hidden-tokens 3000` prints the rates that the manual states.

use descant_twins::generate::{add_something, seedling};
use descant_twins::grammar::{Grammar, Item, Role, Spelling, Token};
use descant_twins::pattern::Pattern;
use descant_twins::random::Random;
use descant_twins::reading;
use descant_twins::textbook::Textbook;

use super::brute_force::{BruteForce, Kind};
use crate::shadows::judge::{Fault, Judge};
use crate::shadows::{cures, search};
use crate::simulation::Reader;
use crate::trial::{Cure, Edit, Trials};

const ALPHABET: [char; 6] = ['a', 'b', '1', '-', '/', ' '];
const LONGEST_TEXT: usize = 5;
const LITERALS: &[&str] = &["a", "b", "ab", "ba", "a1", "1", "-", "--", "/", "//", "-/", "a-", "a b", "-1", " "];
const PATTERNS: &[&str] =
    &["[ab]+", "[ab][ab1]*", "1+", "11", "-?1+", "1+/1+", "[ab-]+", "[-/]+", "/[ab]*/", "[ab1 ]+", "a1?", "b+a"];
const SKIPS: &[&str] = &["//[ab1/-]*", "--", "/-[ab ]*-/", "-[ab]*"];

fn grammar(seed: u64) -> Grammar {
    let random = &mut Random::new(seed);
    let mut tokens = Vec::new();
    let roles =
        random.pick(&[[Role::Global; 3], [Role::Global, Role::Contextual, Role::Unnamed], [Role::Contextual; 3]]);
    for (pool, count) in [(LITERALS, 1..=4), (PATTERNS, 1..=2)] {
        let mut texts = pool.to_vec();
        random.shuffle(&mut texts);
        for text in texts.into_iter().take(random.within(count)) {
            let token = match pool == LITERALS {
                true => Token::new(
                    Spelling::Literal { text: text.to_owned(), ignore_case: false },
                    random.pick(&roles[..2]),
                ),
                false => Token::new(Spelling::Pattern(Pattern::new(text)), random.pick(&roles)),
            };
            tokens.push(Token { priority: usize::from(token.role != Role::Unnamed && random.one_in(5)), ..token });
        }
    }
    let skips = [(!random.one_in(4)).then_some(" +"), random.one_in(4).then(|| random.pick(SKIPS))];
    tokens
        .extend(skips.into_iter().flatten().map(|skip| Token::new(Spelling::Pattern(Pattern::new(skip)), Role::Skip)));
    let (mut grammar, mut additions) = (Grammar { tokens, ..seedling(random) }, random.within(2..=6));
    for _ in 0..60 {
        let mut grown = grammar.clone();
        add_something(random, &mut grown);
        grown.rules[1..].iter_mut().for_each(|rule| rule.is_pub = false);
        let textbook = Textbook::of(&grown);
        if additions > 0 && textbook.is_ll1() && !textbook.reachable.contains(&false) {
            (grammar, additions) = (grown, additions - 1);
        }
    }
    grammar.rules.iter_mut().for_each(|rule| rule.no_skip = random.one_in(5));
    without_unused_tokens(grammar)
}

fn without_unused_tokens(mut grammar: Grammar) -> Grammar {
    for token in (0..grammar.tokens.len()).rev() {
        if grammar.tokens[token].role != Role::Skip && mentions(&mut grammar).iter().all(|it| **it != token) {
            grammar.tokens.remove(token);
            mentions(&mut grammar).into_iter().for_each(|it| *it -= usize::from(*it > token));
        }
    }
    grammar
}

fn mentions(grammar: &mut Grammar) -> Vec<&mut usize> {
    let mut open = Vec::from_iter(grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten());
    let mut mentions = Vec::new();
    while let Some(item) = open.pop() {
        match item {
            Item::Token(token) => mentions.push(token),
            Item::Rule(_) => {}
            Item::Group(alternatives) => open.extend(alternatives.iter_mut().flatten()),
            Item::Optional(body) => open.push(body),
            Item::Repeated { body, separator, .. } => {
                open.push(body);
                open.extend(separator.iter_mut().map(|separator| &mut *separator.item));
            }
        }
    }
    mentions
}

struct Found {
    fault: Fault,
    winner: usize,
    /// The token or skip that is said to be unusable.
    unusable: Option<usize>,
    text: String,
    is_accepted: bool,
    /// The grammar with the cure applied, if there is one that admits to no loss, and the twins can express it.
    cured: Option<Grammar>,
}

/// `None` if the grammar does not compile, as when two patterns tie.
fn counterexamples(twin: &Grammar) -> Option<Vec<Found>> {
    let found = super::with_compiled(twin.to_string().parse().unwrap(), |subject| {
        let grammar = subject.grammar;
        let index = |token| {
            let is_skip = grammar.tokens[token].kind == descant_frontend::resolve::TokenKind::Skip;
            let name = &grammar.tokens[token].name;
            let is_it = |(index, it): (usize, &Token)| {
                (it.role == Role::Skip) == is_skip && [it.spelling.to_string(), format!("T{index}")].contains(name)
            };
            twin.tokens.iter().enumerate().position(is_it).unwrap()
        };
        let mut judge = Judge::new(Reader::new(subject).unwrap());
        let apply = |Cure { help, edits }| {
            let mut cured = twin.clone();
            for edit in edits {
                match edit {
                    Edit::Contextual(token) => cured.tokens[index(token)].role = Role::Contextual,
                    Edit::Priority(token, priority) => cured.tokens[index(token)].priority = priority as usize,
                    _ => return None,
                }
            }
            (!help.contains("refuses")).then_some(cured)
        };
        let all = search::counterexamples(&mut judge);
        let winners = all.iter().map(|it| it.winner.token).collect();
        Vec::from_iter(all.iter().map(|found| {
            Found {
                cured: cures::best(&mut judge.reader, std::slice::from_ref(found), &winners, &mut Trials::new(subject))
                    .and_then(apply),
                fault: found.fault,
                winner: index(found.winner.token),
                unusable: match found.fault {
                    Fault::UnusableToken(node) => grammar.nodes[node].kind.token().map(index),
                    Fault::UnusableSkip(skip) => Some(index(skip)),
                    _ => None,
                },
                text: found.text.iter().map(|&code| char::from_u32(code).unwrap()).collect(),
                is_accepted: found.reading.is_accepted,
            }
        }))
    });
    found.ok()
}

fn all_texts() -> Vec<String> {
    let (mut texts, mut next) = (vec![String::new()], 0);
    while texts[next].len() < LONGEST_TEXT {
        texts.extend(ALPHABET.map(|last| format!("{}{last}", texts[next])));
        next += 1;
    }
    texts
}

fn assert_is_real(found: &Found, grammar: &mut Grammar, texts: &[String]) {
    let Found { fault, winner, text, .. } = found;
    let context = format!("{fault:?} by token {winner} on {text:?} in\n{grammar}");
    let is_only_mention = mentions(grammar).iter().filter(|it| Some(***it) == found.unusable).count() <= 1;
    let mut brute_force = BruteForce::new(grammar);
    assert!(brute_force.describes(text), "not described: {context}");
    assert_eq!(reading::read(grammar, text).failure.is_none(), found.is_accepted, "{context}");
    let kind = match fault {
        Fault::SplitWord => Kind::SplitWord,
        Fault::SkippedToken => Kind::SkippedToken,
        Fault::Refused | Fault::WordBoundary => Kind::Refused,
        Fault::UnusableToken(_) | Fault::UnusableSkip(_) => {
            // The twins do not say which calls an input goes through.
            let is_only_mention = is_only_mention && found.unusable.is_some();
            let uses_it =
                |text: &&String| brute_force.accepted(text).is_some_and(|it| it.contains(&found.unusable.unwrap()));
            return assert_eq!(texts.iter().filter(|_| is_only_mention).find(uses_it), None, "{context}");
        }
    };
    assert_eq!(brute_force.fault(text).map(|(kind, _)| kind), Some(kind), "{context}");
}

/// Whether the cure keeps every short text that was accepted.
fn assert_cure_works(Found { fault, text, .. }: &Found, grammar: &Grammar, cured: &Grammar, texts: &[String]) -> bool {
    assert_eq!(super::with_compiled(cured.to_string().parse().unwrap(), |_| ()), Ok(()), "{cured}");
    let (mut before, mut after) = (BruteForce::new(grammar), BruteForce::new(cured));
    assert!(*fault == Fault::SplitWord || after.accepted(text).is_some(), "{text:?} is still refused by\n{cured}");
    let is_lost = |text: &&String| before.accepted(text).is_some() && after.accepted(text).is_none();
    let lost = texts.iter().find(is_lost);
    lost.inspect(|lost| println!("{lost:?} is lost in the change from\n{grammar}to\n{cured}")).is_none()
}

#[test]
fn the_search_agrees_with_brute_force() {
    let count = super::grammar_count(12) as usize;
    let texts = all_texts();
    let (mut grammars, mut faulty, mut silent, mut causes, mut missed, mut checked) = (0, 0, 0, 0, 0, 0);
    let (mut cures, mut lossy) = (0_usize, 0);
    for seed in 0.. {
        let mut grammar = grammar(seed);
        let Some(found) = counterexamples(&grammar) else { continue };
        found.iter().for_each(|found| assert_is_real(found, &mut grammar, &texts));
        for found in &found {
            let Some(cured) = &found.cured else { continue };
            cures += 1;
            lossy += usize::from(!assert_cure_works(found, &grammar, cured, &texts));
        }
        let culprits = BruteForce::new(&grammar).culprits(&texts);
        for (culprit, (kind, text)) in &culprits {
            if found.iter().all(|found| found.winner != *culprit) {
                println!("seed {seed} misses {kind:?} by token {culprit} on {text:?} in\n{grammar}");
                missed += 1;
            }
        }
        faulty += usize::from(!culprits.is_empty());
        silent += usize::from(!culprits.is_empty() && found.is_empty());
        (grammars, causes, checked) = (grammars + 1, causes + culprits.len(), checked + found.len());
        if grammars == count {
            break;
        }
    }
    println!("{grammars} grammars: {checked} counterexamples, all real");
    println!("{faulty} have a fault in a short text, and {silent} of those get no warning");
    println!("{causes} tokens are at fault, and {missed} of those get no warning");
    println!("{cures} cures make their input work, and {lossy} of those lose a short text in silence");
    assert!(causes > grammars / 8, "the grammars are too tame");
    assert!(lossy <= cures / 50, "more than 2% of the cures lose a text in silence");
    assert!(missed <= usize::div_ceil(causes, 50), "more than 2% are missed");
}
