//! Random texts that follow a grammar, for a while or to the end.

use crate::generate::texts::{spell, spoil};
use crate::grammar::{Input, Role};
use crate::mixed::{BYTES, DEDENT, END, Goal, Grammar, INDENT, NEWLINE, Place, Program, interpret};
use crate::random::Random;

/// The tokens and skips of a text. Three in eight are spoiled, some in several places.
pub fn pieces(random: &mut Random, program: &Program<'_>) -> Vec<String> {
    let tokens = &program.grammar.tokens;
    let skips = Vec::from_iter(tokens.iter().filter(|token| token.role == Role::Skip));
    let mut pieces = walk(random, program);
    // Tokens in a row often merge, guards are often false, and an early error would test little.
    for _ in 0..random.below(12) {
        if interpret(program, &pieces.concat(), Goal::Whole).is_ok() {
            break;
        }
        pieces = walk(random, program);
    }
    for _ in 0..random.pick(&[0, 0, 0, 0, 0, 1, 1, 3]) {
        spoil(random, tokens, Input::Text, &skips, &mut pieces);
    }
    if program.grammar.has_indentation && random.one_in(3) {
        pieces.insert(random.below(pieces.len() + 1), random.pick(&["\n", " ", "\t", "\n ", "\r"]).to_owned());
    }
    if random.one_in(8) {
        pieces.truncate(random.below(pieces.len() + 1));
        pieces.extend(random.several(1..=6, |random| random.pick(&[" ", "\n"]).to_owned()));
    }
    pieces
}

/// A start, a short piece to repeat, and an end, cut from one of `texts`.
pub fn repetition(random: &mut Random, grammar: &Grammar, texts: &[String]) -> [String; 3] {
    let pieces = Vec::from_iter(texts[random.below(texts.len())].chars().map(String::from));
    let (head, rest) = pieces.split_at(random.pick(&[0, 0, 1, 2, 3, 4, 6, 10]).min(pieces.len()));
    let (middle, tail) = rest.split_at(random.below(rest.len().min(10) + 1));
    // The start of a token or skip, which may never end.
    let token = &grammar.tokens[random.below(grammar.tokens.len())];
    let unfinished = |random: &mut Random, text: String| String::from_iter(text.chars().take(random.within(1..=2)));
    let spelled = spell(random, token);
    let unit = match random.below(6) {
        0 | 5 => random.pick(&[" ", " ", "\n "]).to_owned(),
        1 => head.concat() + &unfinished(random, middle.concat()),
        2 => middle.concat() + &unfinished(random, spelled),
        3 | 4 if !middle.is_empty() => middle.concat(),
        _ => unfinished(random, spelled),
    };
    let unit = String::from_iter(unit.chars().take(16));
    [head.concat(), unit, random.pick(&[tail.concat(), tail.concat(), String::new(), "@".to_owned(), "=".to_owned()])]
}

fn walk(random: &mut Random, program: &Program<'_>) -> Vec<String> {
    let (mut place, mut pieces) = (Place::start(program), Vec::new());
    let (tokens, wanted) = (&program.grammar.tokens, random.below(10));
    let (mut levels, mut is_at_line_start) = (Vec::new(), program.grammar.has_indentation);
    for taken in 0..24 {
        let ways = place.ways();
        let mut drawn = random.several(3..=3, |random| random.pick(&ways));
        if taken < wanted {
            drawn.sort_by_key(|way| way.token == END);
        } else {
            drawn.sort_by_key(|way| (way.token != END, way.after.remaining()));
        }
        let way = drawn.swap_remove(0);
        if !matches!(way.token, INDENT | DEDENT) && std::mem::take(&mut is_at_line_start) {
            pieces.push(levels.concat());
        } else {
            let skips = way.list.filter(|_| !random.one_in(12)).map(|list| program.skip_lists[list]);
            let odds = if skips.is_some() { 3 } else { 12 };
            let skips = Vec::from_iter(skips.unwrap_or(program.grammar.all_skips()).iter());
            while !skips.is_empty() && !is_at_line_start && random.one_in(odds) {
                let skip = random.pick(&skips);
                pieces.push(spell(random, &tokens[skip]));
            }
        }
        match way.token {
            // An inner rule may pass a skip here that the entry rule does not allow.
            END if program.skip_lists.len() > 1 && random.one_in(4) => {
                let skips = Vec::from_iter(program.grammar.all_skips().iter());
                let skip = (!skips.is_empty()).then(|| random.pick(&skips));
                pieces.extend(skip.map(|skip| spell(random, &tokens[skip])));
                break;
            }
            END => break,
            BYTES => pieces.extend(match way.length {
                Some(length) => random.several(length..=length, |it| it.pick(&["a", " ", "\n", "("]).to_owned()),
                None => walk(random, program.inner()),
            }),
            NEWLINE => {
                pieces.push(random.pick(&["\n", "\n", "\r\n", "\n \n"]).to_owned());
                is_at_line_start = true;
            }
            INDENT => levels.push(random.pick(&[" ", "  ", "\t"])),
            DEDENT => _ = levels.pop(),
            token => pieces.push(spell(random, &tokens[token])),
        }
        place = way.after;
    }
    pieces
}
