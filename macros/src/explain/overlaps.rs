//! Tokens that match the same text as another token.

use super::subject::{brief, shown};
use crate::lexer::Tie;
use crate::resolve::{Grammar, TokenId, TokenKind, TokenSet};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::words;

/// How many characters of a tie are shown, and how many ties of one token.
const MAX_SHOWN: usize = 60;
const MAX_NOTED: usize = 6;

/// One error for each token that ties with others.
pub fn report_ties(ties: &[Tie], grammar: &Grammar<'_>, diagnostics: &mut Diagnostics) {
    let count = |token: TokenId| ties.iter().filter(|tie| tie.tokens.contains(&token)).count();
    // The token with more rivals is the wider one, and so the one to change.
    let blamed = |tie: &Tie| tie.tokens[usize::from(count(tie.tokens[1]) >= count(tie.tokens[0]))];
    let mut reported = TokenSet::EMPTY;
    for token in ties.iter().map(blamed).filter(|&token| reported.insert(token)) {
        let own: Vec<&Tie> = ties.iter().filter(|tie| blamed(tie) == token).collect();
        diagnostics.error(tie(token, &own, grammar));
    }
}

fn tie(id: TokenId, ties: &[&Tie], grammar: &Grammar<'_>) -> Diagnostic {
    let (token, mut rivals, mut notes) = (&grammar.tokens[id], Vec::new(), Vec::new());
    let name = brief(&token.name);
    for tie in ties {
        let rival = &grammar.tokens[tie.tokens[usize::from(tie.tokens[0] == id)]];
        let text = words::shorten(&shown(&tie.text, grammar), MAX_SHOWN);
        rivals.push(brief(&rival.name));
        notes.push(format!("{name} and {}{} both match `{text}`", brief(&rival.name), rival.place.line_remark()));
    }
    notes.truncate(MAX_NOTED);
    let priority = token.declaration.map_or(0, |declaration| declaration.priority).saturating_add(1);
    let headline = format!("{name} can match the same text as {}", words::list(rivals, "and"));
    let error = Diagnostic::new(token.place, headline).notes(notes).help(match token.declaration {
        Some(_) => format!("put `#[priority({priority})]` on the token that should win, or make the patterns differ"),
        None => format!("to let it win, declare it as `#[contextual] #[priority({priority})] token NAME = {name};`"),
    });
    if token.kind == TokenKind::Contextual {
        return error;
    }
    error.help(format!(
        "if {name} belongs only in some places, mark it `#[contextual]`: it is then tried only where a rule expects it"
    ))
}
