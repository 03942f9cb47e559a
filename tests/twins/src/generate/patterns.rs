//! Random patterns, and texts for them.

use crate::pattern::{ALPHABET, Pattern};
use crate::random::Random;

const ASCII_ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "b",
    "c",
    "k",
    "0",
    " ",
    "-",
    r"\.",
    r"\n",
    "ab",
    "[ab]",
    "[a-c]",
    "[a-z]",
    "[0-9]",
    "[a-zA-Z_]",
    "[^a]",
    "[^ab;]",
    r"[^\n']",
    ".",
    "(?s:.)",
    "[a-z&&[^b]]",
    "[[:punct:]]",
    r"[\x00-\x7F]",
    r"\s",
    r"\d",
    "(?i:k)",
    "(?i:[a-c]z)",
];
const UNICODE_ATOMS: &[&str] = &[
    "é",
    "日",
    "😀",
    "[é日😀]",
    "[^é]",
    "[a-é]",
    "(?i:é)",
    "(?i:σ)",
    "(?i:s)",
    r"\p{Greek}",
    r"[^\x00-\x7F]",
    r"[\x{80}-\x{7FF}]",
    r"[\x{7FF}-\x{10000}]",
    r"[\x{D7FF}-\x{E000}]",
    r"[^\x{10FFFF}]",
    r"[\x{E000}-\x{10FFFF}]",
    r"[\x00-\x{D7FF}]",
    r"(?-u:\w)",
];
/// These are rare, since they are slow to build.
const LARGE_ATOMS: &[&str] = &[r"\w", r"\W", r"\p{XID_Continue}", r"\p{Lu}", r"[\pL--a-k]"];
const BYTE_ATOMS: &[&str] =
    &[r"\xFF", r"\xC3", r"[\x80-\xBF]", r"[^\x00-\x7F]", r"[\x7F-\xC3]", r"\w", "(?u:é)", "(?u:[é日])"];

/// It may match the empty text.
pub fn pattern(random: &mut Random) -> Pattern {
    let atom = |random: &mut Random| match random.below(40) {
        0 => random.pick(LARGE_ATOMS),
        1..=10 => random.pick(UNICODE_ATOMS),
        _ => random.pick(ASCII_ATOMS),
    };
    let depth = random.within(0..=2);
    Pattern::new(&sequence(random, atom, depth))
}

pub fn byte_pattern(random: &mut Random) -> Pattern {
    let atom = |random: &mut Random| if random.one_in(3) { random.pick(BYTE_ATOMS) } else { random.pick(ASCII_ATOMS) };
    Pattern::of_bytes(&sequence(random, atom, 2))
}

fn sequence(random: &mut Random, atom: fn(&mut Random) -> &'static str, depth: usize) -> String {
    let factor = |random: &mut Random| {
        let base = if depth > 0 && random.one_in(4) {
            let mut branches = random.several(1..=2, |random| sequence(random, atom, depth - 1));
            branches.extend(random.one_in(8).then(String::new));
            format!("({})", branches.join("|"))
        } else {
            atom(random).to_owned()
        };
        base + random.pick(&["", "", "", "", "", "", "", "?", "*", "*", "+", "+", "{2}", "{0,2}", "{2,}"])
    };
    random.several(1..=3, factor).concat()
}

/// A text that `pattern` matches, or nearly. Some have runs that are longer than a block scan's stride.
pub fn sample(random: &mut Random, pattern: &Pattern) -> String {
    let (mut text, mut state) = (String::new(), pattern.start());
    let longest = if random.one_in(6) { 60 } else { 3 };
    while text.len() < 80 && !(pattern.accepts(state) && (text.len() > longest || random.one_in(longest))) {
        let edges = pattern.edges(state);
        // The first few are what literals are made of.
        let choices = if random.one_in(2) { edges.len().min(4) } else { edges.len() };
        if choices == 0 {
            break;
        }
        let (character, next) = random.pick(&edges[..choices]);
        text.push(character);
        state = next;
    }
    text
}

pub fn any_text(random: &mut Random) -> String {
    let characters = Vec::from_iter(ALPHABET.chars());
    String::from_iter(random.several(0..=3, |random| random.pick(&characters)))
}
