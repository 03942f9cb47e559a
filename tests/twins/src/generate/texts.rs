//! Random texts that follow a grammar, for a while or to the end.

use super::patterns::{any_text, sample};
use super::rules::usable;
use crate::earley::Earley;
use crate::grammar::{Grammar, Input, Role, Spelling, Terminal, Token};
use crate::random::Random;
use crate::reading::read;

pub fn text(random: &mut Random, grammar: &Grammar) -> String {
    let skips = grammar.tokens.iter().filter(|token| token.role == Role::Skip && grammar.input != Input::Chars);
    let skips = Vec::from_iter(skips);
    // Tokens in a row often merge or lose to others, and an early error would test little.
    let mut attempts = (1..=4).map(|attempt| (attempt, pieces(random, grammar, &skips)));
    let is_kept =
        |(attempt, pieces): &(usize, Vec<String>)| *attempt == 4 || read(grammar, &pieces.concat()).failure.is_none();
    let (_, mut pieces) = attempts.find(is_kept).unwrap();
    if random.one_in(2) {
        spoil(random, &grammar.tokens, grammar.input, &skips, &mut pieces);
    }
    pieces.concat()
}

fn pieces(random: &mut Random, grammar: &Grammar, skips: &[&Token]) -> Vec<String> {
    let (mut earley, mut pieces) = (Earley::new(grammar), Vec::new());
    let wanted = random.below(12);
    for taken in 0..24 {
        let has_skip = !skips.is_empty() && !earley.legal(true).is_empty() && random.one_in(2);
        if has_skip {
            let skip = random.pick(skips);
            pieces.push(spell(random, skip));
        }
        let mut legal = Vec::from_iter(earley.legal(has_skip));
        let can_end = legal.pop_if(|last| *last == Terminal::End).is_some();
        if legal.is_empty() || (can_end && taken >= wanted) {
            break;
        }
        let terminal = random.pick(&legal);
        earley.take(terminal);
        if let Terminal::Token(token) = terminal {
            pieces.push(spell(random, &grammar.tokens[token]));
        }
    }
    pieces
}

pub(super) fn spoil(random: &mut Random, tokens: &[Token], input: Input, skips: &[&Token], pieces: &mut Vec<String>) {
    let position = random.below(pieces.len() + 1);
    match random.below(7) {
        0 => pieces.truncate(position),
        1 if position < pieces.len() => drop(pieces.remove(position)),
        2 if position < pieces.len() => drop(pieces[position].pop()),
        3 if input != Input::Chars => pieces.insert(position, any_text(random)),
        4 if !skips.is_empty() => {
            let skip = random.pick(skips);
            pieces.insert(position, spell(random, skip));
        }
        _ => {
            let token = random.pick(&usable(tokens));
            pieces.insert(position, spell(random, &tokens[token]));
        }
    }
}

pub(super) fn spell(random: &mut Random, token: &Token) -> String {
    let text = match &token.spelling {
        Spelling::Pattern(pattern) => sample(random, pattern),
        Spelling::Literal { text, ignore_case } if *ignore_case && random.one_in(2) => text.to_ascii_uppercase(),
        Spelling::Literal { text, .. } => text.clone(),
    };
    if token.extends { format!("{text}{};", any_text(random)) } else { text }
}
