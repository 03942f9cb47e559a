//! Random sets of tokens and skips, in which no two patterns can tie.

use super::patterns;
use crate::grammar::{Role, Spelling, Token};
use crate::pattern::Pattern;
use crate::random::Random;
use crate::reading::length;

const WORDS: &[&str] = &["a", "ab", "abc", "b", "k", "ka", "é", "aé", "a1", "0", "10"];
const SIGNS: &[&str] = &["-", "--", "-/", ".", "..", "...", "/", "*", "/*", ";", "\n", " ", "a-", "日", "€"];
const PATTERNS: &[&str] = &[
    r"[a-z]+",
    r"[a-z][a-z0-9]*",
    r"[a-zA-Z_]+",
    r"\w+",
    r"[0-9]+",
    r"[0-9]+\.[0-9]+",
    r"[0-9]{2}",
    r"-?[0-9]+",
    r"'[^']*'",
    r"[-*/.]+",
    r"[ a]+b",
];
const LAZY_PATTERNS: &[&str] = &[r"(?s)'.+?'", r"/.*?[/;]", r"[ab]+?b", r"(a|ab)k??c?", r"[0-9]{1,3}?(\.|0)"];
const LAZY_SKIPS: &[&str] = &[r"(?s)<-.*?->", r"(?s)/\*.*?\*/"];
const SKIPS: &[&str] = &[r"--[^\n]*", r"/\*([^*]|\*+[^*/])*\*+/", r"\.\.", r"k+"];

pub(super) fn letters(random: &mut Random) -> Vec<Token> {
    let letters = ('a'..).take(random.within(5..=12));
    let mut tokens = Vec::from_iter(letters.map(|letter| Token::new(literal(&letter.to_string()), Role::Global)));
    tokens.extend(random.one_in(2).then(|| Token::new(Spelling::Pattern(Pattern::new(" +")), Role::Skip)));
    tokens
}

/// Tokens and skips that often match at the same place.
pub(super) fn rivals(random: &mut Random) -> Vec<Token> {
    // A grammar without contextual tokens gets other code.
    let roles = match random.one_in(3) {
        true => [Role::Global; 4],
        false => [Role::Global, Role::Global, Role::Contextual, Role::Unnamed],
    };
    let mut tokens = Vec::new();
    for (pool, count) in [(WORDS, 2..=4), (SIGNS, 2..=4)] {
        for text in distinct(random, pool, count) {
            let ignore_case = text.contains(|it: char| it.is_ascii_alphabetic()) && random.one_in(4);
            let spelling = Spelling::Literal { text: text.to_owned(), ignore_case };
            let token = Token::new(spelling, random.pick(&roles[..3]));
            tokens.push(Token { priority: usize::from(random.one_in(6)), ..token });
        }
    }
    for source in distinct(random, PATTERNS, 2..=3) {
        add_pattern(&mut tokens, Pattern::new(source), random.pick(&roles));
    }
    if roles[3] != Role::Global && random.one_in(3) {
        add_pattern(&mut tokens, Pattern::new(r"[^;\n]+"), Role::Unnamed);
    }
    let blanks = random.pick(&[Some(r"\s+"), Some(r"[ \t]+"), Some(" "), None]);
    for source in distinct(random, SKIPS, 0..=1).into_iter().chain(blanks) {
        tokens.push(Token::new(Spelling::Pattern(Pattern::new(source)), Role::Skip));
    }
    if random.one_in(4) {
        let opener = Spelling::Pattern(Pattern::new(random.pick(&[r"/+", r"k'", r"-\*?"])));
        tokens.push(Token { extends: true, ..Token::new(opener, random.pick(&[Role::Skip, roles[1], roles[2]])) });
    }
    random.shuffle(&mut tokens);
    tokens
}

/// Rivals, with plain signs for rules to be built on, and with patterns that can read far and then fail.
pub(super) fn rivals_and_signs(random: &mut Random) -> Vec<Token> {
    let mut tokens = rivals(random);
    tokens.extend(["(", ")", ",", "="].map(|sign| Token::new(literal(sign), Role::Global)));
    let roles =
        if tokens.iter().any(Token::is_contextual) { [Role::Global, Role::Contextual] } else { [Role::Global; 2] };
    for (source, role) in [(r"/[^/]+/", roles[1]), (r"[0-9]+", random.pick(&roles)), (r"[^=\n]+", roles[1])] {
        let spelling = Spelling::Pattern(Pattern::new(source));
        // As a global token, the last one would leave nothing to the others.
        let is_wanted = random.one_in(2) && (role != Role::Global || !source.starts_with("[^"));
        if is_wanted && tokens.iter().all(|token| token.spelling != spelling) {
            add_pattern(&mut tokens, Pattern::new(source), role);
        }
    }
    if random.one_in(3) {
        add_pattern(&mut tokens, Pattern::lazy(random.pick(LAZY_PATTERNS)), random.pick(&roles));
    }
    if random.one_in(4) {
        tokens.push(Token::new(Spelling::Pattern(Pattern::lazy(random.pick(LAZY_SKIPS))), Role::Skip));
    }
    if random.one_in(2) {
        // One blank at a time, beside a skip that reads all the blanks before it fails.
        tokens.retain(|token| token.role != Role::Skip || length(token, " ").is_none());
        let skips = [r"[ \n]", r"[ \t]*_\n"].into_iter().take(random.within(1..=2));
        tokens.extend(skips.map(|source| Token::new(Spelling::Pattern(Pattern::new(source)), Role::Skip)));
    }
    tokens
}

/// A literal for an `unless` alone, unless one of `tokens` has its text.
pub(super) fn stranger(random: &mut Random, tokens: &[Token]) -> Option<Token> {
    let text = random.pick(&[WORDS, SIGNS, &["((", "==", ",=", "()"]].concat());
    let is_new = tokens.iter().all(|token| !token.is_literal() || length(token, text) != Some(text.len()));
    is_new.then(|| Token::new(literal(text), Role::Unnamed))
}

pub(super) fn random_patterns(random: &mut Random) -> Vec<Token> {
    let mut tokens = Vec::<Token>::new();
    let count = random.within(2..=5);
    while tokens.len() < count {
        let pattern = patterns::pattern(random);
        let spelling = Spelling::Pattern(pattern.clone());
        if pattern.matches(b"") || tokens.iter().any(|token| token.spelling == spelling) {
            continue;
        }
        if tokens.len() == 1 && random.one_in(2) {
            tokens.push(Token::new(spelling, Role::Skip));
        } else {
            add_pattern(&mut tokens, pattern, Role::Global);
        }
    }
    tokens
}

/// Keywords to declare first, so that the tokens after them lie across two words of a set.
pub(super) fn unused(count: usize) -> Vec<Token> {
    let letter = |index: usize| char::from(b'a' + (index % 26) as u8);
    let keyword = |index| String::from_iter([letter(index), 'z', letter(index / 26)]);
    (0..count).map(|index| Token::new(literal(&keyword(index)), Role::Global)).collect()
}

/// Adds `pattern` at the lowest priority where it ties with no other.
fn add_pattern(tokens: &mut Vec<Token>, pattern: Pattern, role: Role) {
    let overlaps =
        |token: &&Token| matches!(&token.spelling, Spelling::Pattern(it) if it.common_text(&pattern).is_some());
    let taken = Vec::from_iter(tokens.iter().filter(overlaps).map(|token| token.priority));
    let priority = (0..=taken.len()).find(|priority| !taken.contains(priority)).unwrap();
    let role = if role == Role::Unnamed && priority > 0 { Role::Contextual } else { role };
    tokens.push(Token { priority, ..Token::new(Spelling::Pattern(pattern), role) });
}

fn literal(text: &str) -> Spelling {
    Spelling::Literal { text: text.to_owned(), ignore_case: false }
}

fn distinct<'a>(random: &mut Random, pool: &[&'a str], count: std::ops::RangeInclusive<usize>) -> Vec<&'a str> {
    let mut chosen = pool.to_vec();
    random.shuffle(&mut chosen);
    chosen.truncate(random.within(count));
    chosen
}
