//! What holds for a whole grammar: its tokens, its lists of skips, and the attributes of its header.

use crate::generate::tokens;
use crate::grammar::{Role, Spelling, Token};
use crate::mixed::grammar::Parameter;
use crate::mixed::{Grammar, TokenSet};
use crate::pattern::Pattern;
use crate::random::Random;
use crate::reading::length;

/// A grammar that has no rules yet.
pub fn without_rules(random: &mut Random) -> Grammar {
    let mut tokens = tokens::rivals_and_signs(random);
    let (is_contextual, has_indentation) = (random.one_in(4), random.one_in(4));
    for token in tokens.iter_mut().filter(|token| is_contextual && token.role == Role::Global) {
        token.role = Role::Contextual;
    }
    if has_indentation {
        tokens.retain(|token| ["\n", "\n/", "\n "].iter().all(|text| length(token, text).is_none()));
        tokens.push(Token::new(Spelling::Pattern(Pattern::new(r"\r?\n")), Role::Skip));
    }
    let is_number = |token: &Token| {
        token.role != Role::Unnamed && matches!(&token.spelling, Spelling::Pattern(it) if it.source() == "[0-9]+")
    };
    let mut grammar = Grammar {
        number: tokens.iter().position(is_number),
        tokens,
        is_contextual,
        has_indentation,
        has_tree: random.one_in(3),
        parameter: random.pick(&[None, None, None, Some(Parameter::Usize), Some(Parameter::Bool)]),
        lookahead: random.pick(&[1, 1, 1, 2, 3]),
        ..Grammar::default()
    };
    if has_indentation {
        grammar.skips = Some(grammar.all_skips() - TokenSet::of(grammar.tokens.len() - 1));
    }
    grammar
}

/// Gives the header and some rules one of two lists of skips.
pub fn add_skip_lists(random: &mut Random, grammar: &mut Grammar) {
    let all = grammar.all_skips();
    let lists =
        [all, all.iter().filter(|_| random.one_in(2)).collect(), all.iter().filter(|_| random.one_in(2)).collect()];
    if !grammar.has_indentation && random.one_in(3) {
        grammar.skips = Some(random.pick(&lists));
    }
    // With line breaks among the skips of the entry rule, there would be no lines.
    for rule in &mut grammar.rules[usize::from(grammar.has_indentation)..] {
        rule.skips = random.one_in(2).then(|| random.pick(&lists));
    }
}

/// Gives the entry rule fewer skips than the rules that it calls, which may then pass a gap that it does not allow.
pub fn narrow_entry_skips(random: &mut Random, grammar: &mut Grammar) {
    let default = grammar.skips.unwrap_or(grammar.all_skips());
    grammar.rules.iter_mut().for_each(|rule| rule.skips = Some(default));
    grammar.rules[0].skips = Some(default.iter().filter(|_| random.one_in(5)).collect());
}
