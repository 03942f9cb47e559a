//! Texts that the rules describe, and that have no reading.
//!
//! Tokens have no rivals here, so there are two causes. A token's longest match can run on into what should follow it,
//! as `r"[a-z-]+"` does in `pkg-1` under `r"[a-z-]+" "-" N`. And a skip, which comes first, can take a token's text.
//!
//! The search of [`crate::shadows`] proposes the inputs, and each is read here before it is shown.

use descant_frontend::resolve::{END, NodeId, TokenId, TokenKind};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::words;

use super::readings::Readings;
use super::witness;
use crate::Subject;
use crate::shadows::{Draft, Fragment, Judge, MAX_WARNINGS, Search};
use crate::simulation::Reader;
use crate::subject::suggested;
use crate::trial::{Edit, Trials};
use crate::written::{allows_shadowed, one_round};

/// An input that has no reading, since `winner` takes text of `loser` at `node`.
pub struct Counterexample {
    draft: Draft,
    node: NodeId,
    winner: TokenId,
    loser: TokenId,
}

pub fn warnings<'a>(subject: Subject<'a>, trials: &mut Trials<'a>) -> Vec<Diagnostic> {
    counterexamples(subject).iter().take(MAX_WARNINGS).map(|found| warning(subject, found, trials)).collect()
}

/// At most one for each winner.
pub fn counterexamples(subject: Subject<'_>) -> Vec<Counterexample> {
    let mut found = Vec::new();
    add_counterexamples(subject, &mut found);
    found
}

/// `None` once a budget is spent.
fn add_counterexamples(subject: Subject<'_>, found: &mut Vec<Counterexample>) -> Option<()> {
    let (mut judge, mut reader) = (Judge::new(Reader::new(subject)?), Readings::new(subject)?);
    let mut search = Search::new(&mut judge)?;
    for (index, ending) in search.in_order(Fragment::without_texts).into_iter().flatten() {
        let (winner, tokens) = (search.fragments[index].rival, &search.fragments[index].tokens);
        let (first, loser) = (tokens[0].0, tokens[usize::from(tokens[0].0 == winner)].0);
        // A token that runs into a skip has taken nothing that the rules need.
        let is_harmless = search.judge.reader.is_skip(loser);
        if is_harmless || found.iter().any(|known| known.winner == winner) || allows_shadowed(subject.grammar, winner) {
            continue;
        }
        let (length, drafts) = (tokens.len(), search.drafts(index, ending)?);
        let Reader { machine, matchers, .. } = &mut search.judge.reader;
        // An ending that has a fault of its own shows nothing about the fragment.
        let has_sound_ending = |draft: &Draft| {
            let mut rest =
                draft.cut.iter().filter(|it| it.start() >= draft.fragment_start && it.token != END).skip(length - 1);
            rest.all(|it| matchers.ends(it.token, &draft.text, it.start()).last() == Some(&it.end))
        };
        if ending > 0 && !drafts.iter().all(has_sound_ending) {
            continue;
        }
        let mut has_no_reading = |draft: &Draft| {
            !draft.cut.iter().any(|lexeme| machine.has_stand_in(lexeme.place.context))
                && matches!(reader.best(draft.entry, &draft.text, None), Ok(None))
                && !reader.is_unsure
        };
        // The drafts differ only in blanks outside the fragment. So if one of them has a reading, the fragment is not to blame.
        if drafts.iter().all(&mut has_no_reading)
            && let Some(draft) = drafts.into_iter().next()
        {
            let place = draft.cut.iter().find(|lexeme| lexeme.start() == draft.fragment_start)?.place;
            let node = machine.context(place.context).moves.iter().find(|step| step.token == first)?.node;
            found.push(Counterexample { draft, node, winner, loser });
        }
    }
    Some(())
}

fn warning<'a>(subject: Subject<'a>, found: &Counterexample, trials: &mut Trials<'a>) -> Diagnostic {
    let (draft, node, pair) = (&found.draft, found.node, [found.winner, found.loser]);
    let (grammar, [winner, loser]) = (subject.grammar, pair.map(|token| subject.token(token)));
    let (text, is_shown) = (&draft.text, |token| token != END && grammar.tokens[token].kind != TokenKind::Skip);
    let cut = draft.cut.iter().filter(|lexeme| is_shown(lexeme.token));
    let cut = words::joined(cut.map(|lexeme| witness::cell(lexeme.token, lexeme.text(text), subject)), " ");
    let mut has_reading = |edits: &[Edit]| {
        let mut read = |edited: Subject<'_>, _: &mut _| {
            Readings::new(edited)?.best(edited.same_rule(&grammar.rules[draft.entry])?, text, None).ok()?
        };
        trials.run(edits, &[], &mut read).is_some()
    };
    let (headline, reason, help) = if grammar.tokens[pair[0]].kind == TokenKind::Skip {
        let rule = grammar.nodes[node].written_in();
        let help = match has_reading(&[Edit::NoSkip(rule.id)]) {
            true => format!("put `#[no_skip]` on `{}`: nothing is then skipped between its items", rule.name.text),
            false => format!("you may have to narrow {winner}, or leave it out of a `#[skip(...)]` on the rule"),
        };
        (
            format!("{winner} can take the text of {loser}"),
            "skips come first, and take all that they can".to_owned(),
            help,
        )
    } else {
        let rounds = one_round(subject, node).map(|(item, round)| (item, round + "+"));
        let help = match rounds.filter(|(item, text)| has_reading(&[Edit::Replace(*item, text.clone())])) {
            Some((_, text)) => format!("write {}: the rules then say where it ends", suggested(&text)),
            None => format!("you may have to narrow {winner}, or write it as a rule that repeats one character"),
        };
        let headline = format!(
            "{winner} can take text that belongs to {}",
            if pair[0] == pair[1] { "the next token" } else { &loser }
        );
        (headline, format!("{winner} takes the longest text that it can"), help)
    };
    Diagnostic::new(grammar.tokens[pair[0]].place, headline)
        .note(format!(
            "{} refuses the input {}, since {reason}",
            subject.rule(draft.entry),
            witness::quote(text, subject)
        ))
        .note(format!("the rules allow {}", words::shorten(&cut, 200)))
        .help(help)
        .help("if such input does not matter, put `#[allow(shadowed)]` on the header")
}
