//! The words of a warning: who hides whom, the input, how it is cut, and the cure.

use descant_frontend::resolve::{END, TokenSet};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::words::brief;

use super::judge::{Counterexample, Fault, Judge};
use crate::simulation::{Lexeme, Reader};

/// How many tokens of a cut are shown before the place of the fault, and from there on.
const SHOWN_BEFORE: usize = 4;
const SHOWN_AFTER: usize = 4;
const NO_CURE: &str = "no attribute was found that mends this; you may have to make the tokens differ, or read the text \
                       as one token and tell the cases apart in a block";

/// The warning shows the first counterexample of `group`, and names the winners of the others.
pub fn warning(judge: &mut Judge<'_>, group: &[Counterexample], cure: Option<String>) -> Diagnostic {
    let (subject, found) = (judge.reader.machine.subject, &group[0]);
    let (winner, loser) = (subject.token(found.winner.token), subject.token(found.loser.token));
    let headline = match found.fault {
        Fault::SplitWord => format!("{winner} can cut a word in two, and leave the rest to {loser}"),
        Fault::SkippedToken => format!("{winner} can take the text of {loser}"),
        Fault::WordBoundary => format!("{winner} does not match inside a word, where the rules need it"),
        Fault::Refused if winner == loser => format!("{winner} can take text that belongs to the next token"),
        Fault::Refused => format!("{winner} can hide {loser}"),
        Fault::UnusableSkip(skip) => format!("{winner} always hides {}", subject.token(skip)),
        Fault::UnusableToken(node) => {
            let item = brief(&subject.grammar.spell(node));
            format!("{winner} leaves no input for {item} in {}{}", subject.rule_of(node), subject.line(node))
        }
    };
    let token = &subject.grammar.tokens[found.winner.token];
    let mut warning = Diagnostic::new(token.place, headline).notes(input(&mut judge.reader, found));
    if judge.has_idle_priority(found.loser.token) && found.winner.end > found.loser.end {
        warning =
            warning.note(format!("the priority of {loser} changes nothing: a longer match wins over any priority"));
    }
    let others: TokenSet = group[1..].iter().map(|it| it.winner.token).collect();
    if !others.is_empty() {
        warning = warning.note(format!("the same holds for {}", subject.all_of(&others)));
    }
    let silence = match token.declaration {
        _ if group.len() > 1 => "put `#[allow(shadowed)]` on these literals, or on each rule that has them".to_owned(),
        Some(_) => format!("put `#[allow(shadowed)]` on {winner}"),
        None if token.is_literal() => {
            format!("declare `#[allow(shadowed)] token {};`", subject.spelling(found.winner.token))
        }
        None => "put `#[allow(shadowed)]` on each rule with this pattern".to_owned(),
    };
    warning.help(cure.as_deref().unwrap_or(NO_CURE)).help(format!("if such input does not matter, {silence}"))
}

pub fn quoted(reader: &Reader<'_>, text: &[u32]) -> String {
    format!("`{}`", reader.machine.subject.input(text))
}

/// The notes on the input and its two cuts. It is shown only up to the first length or count that is a stand-in, if the
/// fault lies before that.
fn input(reader: &mut Reader<'_>, found: &Counterexample) -> Vec<String> {
    let whole = if found.meant.is_empty() { &found.reading.lexemes } else { &found.meant };
    let first_made_up = whole.iter().position(|it| reader.machine.has_stand_in(it.place.context));
    let known_end = first_made_up.map(|index| whole[..index].last().map_or(0, |last| last.end));
    let rule = reader.machine.subject.rule(found.entry);
    let verdict = if found.reading.is_accepted { "accepts" } else { "refuses" };
    let (mut notes, mut end) = (Vec::new(), found.text.len());
    if let Some(known_end) = known_end.filter(|&end| end >= found.winner.end.max(found.loser.end)) {
        end = known_end;
        notes.push(format!("{rule} {verdict} an input that starts with {}", quoted(reader, &found.text[..end])));
    } else {
        let remark = known_end.map_or("", |_| ", where each computed or long count is taken to be short");
        notes.push(format!("{rule} {verdict} the input {}{remark}", quoted(reader, &found.text)));
    }
    notes.push(format!("the lexer cuts it as {}", cut(reader, found, &found.reading.lexemes, end)));
    if !found.meant.is_empty() {
        notes.push(format!("the rules allow {}", cut(reader, found, &found.meant, end)));
    }
    notes
}

/// The tokens near the fault that start before `end`, and the skips that have a part in it.
fn cut(
    reader: &Reader<'_>,
    Counterexample { text, winner, .. }: &Counterexample,
    lexemes: &[Lexeme],
    end: usize,
) -> String {
    let (subject, mut parts, mut before) = (reader.machine.subject, Vec::new(), 0);
    for &lexeme in lexemes.iter().filter(|it| it.start() < end || end == text.len()) {
        let (token, start, own) = (lexeme.token, lexeme.start(), quoted(reader, lexeme.text(text)));
        parts.push(match token {
            END if start == text.len() => continue,
            END => format!("no token at {}", quoted(reader, &text[start..end])),
            _ if start == lexeme.end => subject.token(token),
            _ if reader.is_skip(token) && start != winner.start() => continue,
            _ if reader.is_skip(token) => format!("a skip {own}"),
            _ if reader.grammar.tokens[token].is_literal() => own,
            _ => format!("{} {own}", subject.token(token)),
        });
        before += usize::from(start < winner.start());
    }
    let stops_early = lexemes.last().is_some_and(|last| last.token != END && last.end < text.len());
    if parts.len() > before + SHOWN_AFTER || stops_early || end < text.len() {
        parts.truncate(before + SHOWN_AFTER);
        parts.push("…".to_owned());
    }
    let hidden = before.saturating_sub(SHOWN_BEFORE);
    format!("{}{}", if hidden > 0 { "…, " } else { "" }, parts[hidden..].join(", "))
}
