//! Runs a token's automaton beside a rival's, to find the texts on which the two meet.
//!
//! The lexer's `Product` finds one text. This keeps one for each way in which the two can part, and is asked so often
//! that it walks the indexed automata of [`crate::simulation::Matchers`].

use std::rc::Rc;

use descant_analyser::lexer::{DEAD, StateId};
use descant_frontend::resolve::TokenId;
use descant_frontend::support::map::{Map, Set};

use crate::simulation::{Reader, Text};

/// How many pairs of states one search may visit, and how many texts of each kind it keeps.
const MAX_PAIRS: usize = 300;
const MAX_TEXTS: usize = 64;

/// What a rival does while a token is read.
#[derive(Default)]
pub struct Overlap {
    /// Texts of the token that the rival can read to their end.
    pub shared: Vec<SharedText>,
    /// Texts of the token inside which the rival matches.
    pub overruns: Vec<Text>,
    /// One that goes on after the rival's match has ended.
    pub cut_in_two: Option<Text>,
    /// Whether the token may have a text that is in neither list, as when it stops the rival.
    pub has_escape: bool,
}

/// A text of the token, and the states in which it leaves the token and the rival.
pub struct SharedText {
    pub text: Text,
    pub ours: StateId,
    pub theirs: StateId,
}

#[derive(Default)]
pub struct Overlaps(Map<(TokenId, StateId, bool), Rc<Overlap>>);

impl Overlaps {
    /// For two that start at one place. A match of the rival that is shorter than the token does not count.
    pub fn side_by_side(&mut self, reader: &mut Reader<'_>, token: TokenId, rival: TokenId) -> Rc<Overlap> {
        self.get(reader, token, reader.matchers.starts[rival], false)
    }

    /// For a rival that started at an earlier token and is now in `state`.
    pub fn onward(&mut self, reader: &mut Reader<'_>, token: TokenId, state: StateId) -> Rc<Overlap> {
        self.get(reader, token, state, true)
    }

    fn get(&mut self, reader: &mut Reader<'_>, token: TokenId, rival: StateId, is_onward: bool) -> Rc<Overlap> {
        reader.machine.spend(2);
        self.0
            .entry((token, rival, is_onward))
            .or_insert_with(|| Rc::new(explore(reader, token, rival, is_onward)))
            .clone()
    }
}

/// Texts count as different if they lead to other states, or differ in whether they start or end in a word character.
fn explore(reader: &mut Reader<'_>, token: TokenId, rival: StateId, is_onward: bool) -> Overlap {
    let matchers = &reader.matchers;
    let (mut overlap, mut seen) = (Overlap::default(), Set::default());
    let (mut queue, mut next, mut work) = (vec![(matchers.starts[token], rival, Text::new())], 0, 0);
    while next < queue.len().min(MAX_PAIRS) {
        let (ours, theirs, text) = queue[next].clone();
        let mut previous = None;
        for &(class, ours) in &matchers.states[ours].edges {
            work += 1;
            let theirs = matchers.step(theirs, class);
            if theirs == DEAD {
                overlap.has_escape = true;
                continue;
            }
            let code = matchers.samples[class];
            let key = (ours, theirs, matchers.is_word(*text.first().unwrap_or(&code)), matchers.is_word(code));
            let is_overrun = is_onward && matchers.states[theirs].accepts;
            // The first character says whether the token before this one ends there, so each is kept.
            if !(is_overrun && next == 0) && (previous.replace(key) == Some(key) || !seen.insert(key)) {
                continue;
            }
            work += 8;
            let text = [&text[..], &[code]].concat();
            if is_overrun {
                if overlap.overruns.len() < MAX_TEXTS {
                    overlap.overruns.extend(matchers.complete(ours, &text));
                }
                for &(class, further) in &matchers.states[ours].edges {
                    if overlap.cut_in_two.is_none() && matchers.step(theirs, class) == DEAD {
                        overlap.cut_in_two =
                            matchers.complete(further, &[&text[..], &[matchers.samples[class]]].concat());
                    }
                }
                continue;
            }
            if matchers.states[ours].accepts {
                overlap.shared.push(SharedText { text: text.clone(), ours, theirs });
            }
            queue.push((ours, theirs, text));
        }
        next += 1;
    }
    overlap.has_escape |= next < queue.len() || overlap.shared.len() > MAX_TEXTS;
    overlap.shared.truncate(MAX_TEXTS);
    reader.machine.spend(work);
    overlap
}
