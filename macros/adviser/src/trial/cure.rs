//! A change to a grammar, in words and as edits. The changes that several kinds of message propose are built here.

use descant_analyser::analysis::{Decision, Way};
use descant_frontend::resolve::{TokenKind, TokenSet};
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::map::Map;
use descant_frontend::support::words;
use descant_frontend::syntax::{Count, Guard, ItemKind, Repeat, Speller};

use super::Edit;
use crate::subject::suggested;
use crate::{Subject, written};

/// How many branches get a guard in one cure, and how many of those are spelled out.
const MAX_GUARDED: usize = 24;
const MAX_SPELLED: usize = 4;

#[derive(Clone)]
pub struct Cure {
    pub help: String,
    /// There are none if the words leave the change to the reader.
    pub edits: Vec<Edit>,
}

impl Cure {
    pub fn new(help: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { help: help.into(), edits }
    }

    /// One more attribute on the header, such as `#[contextual]`.
    pub fn header(attribute: &'static str) -> Self {
        Self::new(format!("put `{attribute}` on the header"), vec![Edit::Header(attribute)])
    }

    /// Gives `tokens` a priority, makes them contextual, or both. It is empty if they need no change.
    pub fn mark(subject: Subject<'_>, tokens: &TokenSet, is_contextual: bool, priority: Option<i64>) -> Self {
        // The tokens that get each row of attributes.
        let (mut by_attributes, mut changes, mut edits) = (Map::<String, TokenSet>::default(), Vec::new(), Vec::new());
        for id in tokens.iter() {
            let token = &subject.grammar.tokens[id];
            // A pattern without a name is contextual, and must stay so once it is declared.
            let is_unnamed = token.declaration.is_none() && !token.is_literal();
            let mut attributes = Vec::new();
            if is_contextual && token.kind == TokenKind::Global || is_unnamed && priority.is_some() {
                attributes.push("#[contextual]".to_owned());
                edits.push(Edit::Contextual(id));
            }
            attributes.extend(priority.map(|priority| format!("#[priority({priority})]")));
            edits.extend(priority.map(|priority| Edit::Priority(id, priority)));
            let attributes = attributes.join(" ");
            if is_unnamed && !attributes.is_empty() {
                let pattern = subject.spelling(id);
                changes.push(format!("declare `{attributes} token NAME = {pattern};` and write NAME for that pattern"));
            } else if !attributes.is_empty() {
                by_attributes.entry(attributes).or_default().insert(id);
            }
        }
        for (attributes, tokens) in &by_attributes {
            let declared =
                TokenSet::from_iter(tokens.iter().filter(|&it| subject.grammar.tokens[it].declaration.is_some()));
            if !declared.is_empty() {
                changes.push(format!("put `{attributes}` on {}", subject.all_of(&declared)));
            }
            let literals = words::joined(tokens.difference(&declared).iter().map(|it| subject.spelling(it)), ", ");
            if !literals.is_empty() {
                changes.push(format!("declare `{attributes} token {literals};`"));
            }
        }
        Self::new(words::list(changes, "and"), edits)
    }

    /// Guards for the branches that `ours` start, wherever `theirs` lead into another. `guard_for` writes each.
    pub fn guards<'a>(
        subject: Subject<'a>,
        ours: &TokenSet,
        theirs: &TokenSet,
        guard_for: &mut dyn FnMut(&Fork<'a>) -> Option<String>,
    ) -> Option<Self> {
        let (mut forks, mut texts, mut edits) = (forks(subject, ours, theirs), Vec::new(), Vec::new());
        forks.retain(|fork| {
            fork.decision.branches[fork.branch].guard.is_none() && fork.decision.branches[fork.branch].first.meets(ours)
        });
        if forks.is_empty() || forks.len() > MAX_GUARDED {
            return None;
        }
        for fork in &forks {
            let (text, edit) = guarded(subject, fork.decision, fork.branch, &guard_for(fork)?)?;
            texts.push(text);
            edits.push(edit);
        }
        if texts.len() > MAX_SPELLED {
            texts = vec![texts[0].clone(), format!("likewise for the {} others", texts.len() - 1)];
        }
        Some(Self::new(format!("write {}", texts.join(" and ")), edits))
    }

    /// Both changes.
    pub fn and(mut self, other: Self) -> Self {
        self.help += if self.help.is_empty() || other.help.is_empty() { "" } else { ", and " };
        self.help += &other.help;
        self.edits.extend(other.edits);
        self
    }

    /// Adds what the change does, after a colon.
    pub fn with_effect(self, effect: &str) -> Self {
        Self { help: format!("{}: {effect}", self.help), ..self }
    }
}

/// Puts `guard` on a branch, in place of any guard that it has but an `unless`. Gives the new text, quoted, and the edit.
pub fn guarded(subject: Subject<'_>, decision: &Decision<'_>, index: usize, guard: &str) -> Option<(String, Edit)> {
    let (speller, Way::Into(node)) = (Speller::AS_WRITTEN, decision.branches[index].way) else { return None };
    let keeping_unless = |old: &Option<Guard>| match old.as_ref().and_then(|old| old.unless.as_ref()) {
        Some(items) => format!("{guard} #[unless{}]", speller.item(items)),
        None => guard.to_owned(),
    };
    let (id, text) = if let Some((item, repeat)) = subject.repeat(decision.node) {
        // In front of an alternative's first item, a guard would be the alternative's, unless the rule has no other.
        let is_asked_first = guard.starts_with("#[unless") && repeat.count == Count::AtLeastOne;
        let (nodes, guard) = (&subject.grammar.nodes, keeping_unless(&repeat.guard));
        let stands_free = subject.neighbours(decision.node).is_some_and(|(_, index)| {
            index > 0 || nodes[decision.node].parent.is_some_and(|parent| nodes[parent].parent.is_none())
        });
        let text = match (&repeat.body.kind, &repeat.separator) {
            (_, None) if is_asked_first => before_every_round(&guard, repeat),
            (ItemKind::Group(inner), None) if inner.len() == 1 => {
                format!("({guard} {}){}", speller.sequence(&inner[0]), repeat.suffix())
            }
            _ if stands_free => format!("{guard} {}", speller.repeat(repeat)),
            _ => format!("({guard} {})", speller.repeat(repeat)),
        };
        (item.id, text)
    } else {
        let written = subject.alternative(node)?;
        let level = written.operator.map_or(String::new(), |operator| operator.spelling() + " ");
        (written.id, format!("{} {level}{}", keeping_unless(&written.guard), speller.sequence(written)))
    };
    Some((suggested(&text), Edit::Replace(id, text)))
}

/// `x+` with a guard that is asked before its first round too.
pub fn before_every_round(guard: &str, repeat: &Repeat) -> String {
    let round = match &repeat.body.kind {
        ItemKind::Group(inner) if inner.len() == 1 => Speller::AS_WRITTEN.sequence(&inner[0]),
        _ => Speller::AS_WRITTEN.item(&repeat.body),
    };
    format!("({guard} ({guard} {round}){})", repeat.suffix())
}

/// The edit that removes the guard of a branch, but for an `unless`.
pub fn unguarded(subject: Subject<'_>, decision: &Decision<'_>, index: usize) -> Option<Edit> {
    Some(guarded(subject, decision, index, "")?.1)
}

/// A decision in which some tokens lead into `branch`, and their rivals into the `others`.
pub struct Fork<'a> {
    pub decision: &'a Decision<'a>,
    pub branch: usize,
    pub others: Vec<usize>,
}

/// The places where a guard could choose between `ours` and `theirs`, each once as it is written.
pub fn forks<'a>(subject: Subject<'a>, ours: &TokenSet, theirs: &TokenSet) -> Vec<Fork<'a>> {
    let mut forks = Vec::new();
    for uses in written::decisions(subject) {
        let mut seen = IdSet::EMPTY;
        for decision in uses {
            for (branch, others) in decision.forks(ours, theirs) {
                if seen.insert(branch) {
                    forks.push(Fork { decision, branch, others });
                }
            }
        }
    }
    forks
}
