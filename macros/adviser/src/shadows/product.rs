//! Runs a token's automaton beside a rival's, to find the texts on which the two meet.

use std::rc::Rc;

use descant_analyser::lexer::{DEAD, StateId};
use descant_frontend::resolve::TokenId;
use descant_frontend::support::map::{Map, Set};

use super::matchers::Text;
use super::reader::Reader;

/// How many pairs of states one product may have, and how many texts of each kind it keeps.
const MAX_PAIRS: usize = 300;
const MAX_TEXTS: usize = 64;

/// What a rival does while a token is read.
#[derive(Default)]
pub struct Product {
    /// Texts of the token after which the rival can still match.
    pub survivals: Vec<Survival>,
    /// Texts of the token inside which the rival matches.
    pub overruns: Vec<Text>,
    /// One that goes on after the rival's match has ended.
    pub cut_in_two: Option<Text>,
    /// Whether the token may have a text that is in neither list, as when it stops the rival.
    pub has_escape: bool,
}

/// A text of the token, and the states in which it leaves the token and the rival.
pub struct Survival {
    pub text: Text,
    pub ours: StateId,
    pub theirs: StateId,
}

#[derive(Default)]
pub struct Products(Map<(TokenId, StateId, bool), Rc<Product>>);

impl Products {
    /// For two that start at one place. A match of the rival that is shorter than the token does not count.
    pub fn side_by_side(&mut self, reader: &mut Reader<'_>, token: TokenId, rival: TokenId) -> Rc<Product> {
        self.get(reader, token, reader.matchers.starts[rival], false)
    }

    /// For a rival that started at an earlier token and is now in `state`.
    pub fn onward(&mut self, reader: &mut Reader<'_>, token: TokenId, state: StateId) -> Rc<Product> {
        self.get(reader, token, state, true)
    }

    fn get(&mut self, reader: &mut Reader<'_>, token: TokenId, rival: StateId, is_onward: bool) -> Rc<Product> {
        reader.spend(2);
        self.0
            .entry((token, rival, is_onward))
            .or_insert_with(|| Rc::new(explore(reader, token, rival, is_onward)))
            .clone()
    }
}

/// Whether each text of `token` is also one of some rival's. `false` if that takes too long to see.
pub fn is_covered(reader: &mut Reader<'_>, token: TokenId, rivals: &[TokenId]) -> bool {
    let (matchers, mut seen, mut next) = (&reader.matchers, Set::default(), 0);
    let mut states = vec![matchers.starts[token]];
    rivals.iter().for_each(|&rival| states.push(matchers.starts[rival]));
    seen.insert(states);
    while next < seen.len().min(MAX_PAIRS) {
        let states = seen[next].clone();
        if matchers.states[states[0]].accepts && !states[1..].iter().any(|&state| matchers.states[state].accepts) {
            break;
        }
        for &(class, _) in &matchers.states[states[0]].edges {
            let mut targets = states.clone();
            targets.iter_mut().for_each(|state| *state = matchers.step(*state, class));
            seen.insert(targets);
            reader.machine.work += 4 + rivals.len();
        }
        next += 1;
    }
    next == seen.len()
}

/// Texts count as different if they lead to other states, or differ in whether they start or end in a word character.
fn explore(reader: &mut Reader<'_>, token: TokenId, rival: StateId, is_onward: bool) -> Product {
    let matchers = &reader.matchers;
    let (mut product, mut seen) = (Product::default(), Set::default());
    let (mut queue, mut next, mut work) = (vec![(matchers.starts[token], rival, Text::new())], 0, 0);
    while next < queue.len().min(MAX_PAIRS) {
        let (ours, theirs, text) = queue[next].clone();
        let mut previous = None;
        for &(class, ours) in &matchers.states[ours].edges {
            work += 1;
            let theirs = matchers.step(theirs, class);
            if theirs == DEAD {
                product.has_escape = true;
                continue;
            }
            let code = matchers.samples[class];
            let key = (ours, theirs, matchers.is_word(*text.first().unwrap_or(&code)), matchers.is_word(code));
            let is_overrun = is_onward && matchers.states[theirs].accepts;
            // The first code of an overrun decides whether the token before it ends there, so each is kept.
            if !(is_overrun && next == 0) && (previous.replace(key) == Some(key) || !seen.insert(key)) {
                continue;
            }
            work += 8;
            let text = [&text[..], &[code]].concat();
            if is_overrun {
                if product.overruns.len() < MAX_TEXTS {
                    product.overruns.extend(matchers.complete(ours, &text));
                }
                for &(class, further) in &matchers.states[ours].edges {
                    if product.cut_in_two.is_none() && matchers.step(theirs, class) == DEAD {
                        product.cut_in_two =
                            matchers.complete(further, &[&text[..], &[matchers.samples[class]]].concat());
                    }
                }
                continue;
            }
            if matchers.states[ours].accepts {
                product.survivals.push(Survival { text: text.clone(), ours, theirs });
            }
            queue.push((ours, theirs, text));
        }
        next += 1;
    }
    product.has_escape |= next < queue.len() || product.survivals.len() > MAX_TEXTS;
    product.survivals.truncate(MAX_TEXTS);
    reader.spend(work);
    product
}
