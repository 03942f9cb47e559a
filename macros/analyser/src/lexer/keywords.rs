//! Finds the literals that a pattern matches too, such as keywords beside identifiers.
//!
//! Those are looked up after the pattern has matched. The automaton then keeps one looping state for an identifier,
//! which is scanned a block at a time, however many keywords there are.

use descant_frontend::resolve::{Grammar, Matcher, TokenId, TokenKind};
use descant_frontend::support::ids::{IdVec, distinct};
use descant_frontend::support::map::Map;

use super::StateId;
use super::nfa::Nfa;
use super::subsets::Builder;

/// The keywords of each pattern, or the pattern that has too many states.
pub fn find(
    grammar: &Grammar<'_>,
    nfa: &Nfa,
    ranks: &IdVec<TokenId, usize>,
) -> Result<Map<TokenId, Vec<TokenId>>, TokenId> {
    let is_opener = |token: TokenId| grammar.tokens[token].is_opener();
    let mut builder = Builder::new(grammar, nfa, ranks);
    let start =
        builder.add(grammar.tokens_of(TokenKind::Global).filter(|&token| !grammar.tokens[token].is_literal()))?;
    let mut by_lower_case: Map<Vec<u8>, Vec<_>> = Map::default();
    for token in grammar.tokens_of(TokenKind::Global) {
        if let Matcher::Literal { bytes, ignore_case } = grammar.tokens[token].matcher {
            by_lower_case.entry(bytes.to_ascii_lowercase()).or_default().push((token, bytes, ignore_case));
        }
    }
    let mut keywords: Map<TokenId, Vec<TokenId>> = Map::default();
    for spellings in by_lower_case.values() {
        // Literals that can match the same text stay in the automaton, which ranks them.
        if spellings.len() > 1 && spellings.iter().any(|&(_, _, ignore_case)| ignore_case) {
            continue;
        }
        for &(token, text, ignore_case) in spellings {
            let host = host(&builder, start, text, ignore_case);
            if let Some(host) = host.filter(|&host| ranks[host] < ranks[token] && !is_opener(host) && !is_opener(token))
            {
                keywords.entry(host).or_default().push(token);
            }
        }
    }
    Ok(keywords)
}

/// The one pattern that matches every spelling of `text`.
fn host(builder: &Builder<'_>, start: StateId, text: &[u8], ignore_case: bool) -> Option<TokenId> {
    let automaton = &builder.automaton;
    let codes = |text: &[u8]| automaton.alphabet.unit.codes(text);
    let cases = if ignore_case {
        [codes(&text.to_ascii_lowercase()), codes(&text.to_ascii_uppercase())]
    } else {
        [codes(text), codes(text)]
    };
    let mut states = vec![start];
    for (&lower, &upper) in cases[0].iter().zip(&cases[1]) {
        let classes = [lower, upper].map(|code| automaton.alphabet.class(code));
        states = distinct(states.into_iter().flat_map(|state| classes.map(|class| automaton.step(state, class))));
    }
    let host = automaton.states[*states.first()?].token();
    host.filter(|_| {
        states.iter().all(|state| automaton.states[*state].token() == host && !builder.tied.contains_key(state))
    })
}
