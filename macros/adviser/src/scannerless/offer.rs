//! Whether `#[scannerless]` would mend a grammar that lacks it.

use descant_analyser::lexer::is_keyword;
use descant_frontend::resolve::{Matcher, RuleId, TokenKind};
use descant_frontend::support::diagnostic::Diagnostic;

use super::hidden;
use super::readings::Readings;
use crate::Subject;
use crate::trial::{Edit, Fault, Trials};

/// Makes the attribute the first help of `message`, if the grammar then builds quietly and reads each of the `inputs`.
pub fn offer<'a>(message: &mut Diagnostic, inputs: &[(RuleId, &[u32])], subject: Subject<'a>, trials: &mut Trials<'a>) {
    let grammar = subject.grammar;
    let mut is_cured = |edited: Subject<'_>, _: &mut _| {
        let mut reader = Readings::new(edited)?;
        let has_reading = |&(entry, text): &(RuleId, &[u32])| {
            let entry = edited.same_rule(&grammar.rules[entry]);
            entry.is_some_and(|entry| matches!(reader.best(entry, text, None), Ok(Some(_))))
        };
        (inputs.iter().all(has_reading) && hidden::counterexamples(edited).is_empty()).then_some(())
    };
    if needs_lexer(subject)
        || trials.run(&[Edit::Header("#[scannerless]")], &Fault::all(subject), &mut is_cured).is_none()
    {
        return;
    }
    let idle =
        match grammar.syntax.header.is_contextual || grammar.syntax.tokens.iter().any(|token| token.is_contextual) {
            _ if grammar.rules.values().any(|rule| grammar.lookahead(rule.body) > 1) => {
                ", and remove each `#[lookahead]` and `#[contextual]`"
            }
            true => ", and remove each `#[contextual]`",
            false => "",
        };
    let effect = "the rules then say how the text is cut, and each choice looks as far as it must";
    message.helps.insert(0, format!("if this is a format, put `#[scannerless]` on the header{idle}: {effect}"));
}

/// Whether the grammar reserves a word, has a token that can beat a skip, or has tokens that only a lexer can give.
fn needs_lexer(Subject { grammar, lexer, .. }: Subject<'_>) -> bool {
    let Some(lexer) = lexer else { return true };
    let patterns = Vec::from_iter(grammar.tokens_of(TokenKind::Global).filter(|&it| !grammar.tokens[it].is_literal()));
    let is_reserved = |literal| match grammar.tokens[literal].matcher {
        Matcher::Literal { bytes, .. } if is_keyword(literal, grammar) => {
            patterns.iter().any(|&pattern| lexer.tokens.matches(pattern, bytes))
        }
        _ => false,
    };
    let beats_a_skip = |token| {
        let starts_alike = |&skip: &_| lexer.first_bytes[skip].meets(&lexer.first_bytes[token]);
        grammar.tokens_of(TokenKind::Skip).filter(starts_alike).any(|skip| lexer.tokens.can_compete(skip, token))
    };
    grammar.is_scannerless()
        || grammar.syntax.header.reads_tokens()
        || grammar.indentation.is_some()
        || grammar.tokens.ids().any(|token| match grammar.tokens[token].kind {
            TokenKind::Global => is_reserved(token) || beats_a_skip(token),
            TokenKind::Contextual => beats_a_skip(token),
            TokenKind::Skip => false,
        })
}
