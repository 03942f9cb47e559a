//! What is wrong with a grammar, by the names of rules and tokens, which an edit leaves as they are.

use descant_analyser::analysis::{Conflict, Defect};
use descant_analyser::guards;
use descant_analyser::scannerless::{Finding, FindingKind};
use descant_frontend::resolve::{Grammar, NodeId, TokenId};
use descant_frontend::support::map::Map;

use crate::Subject;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Fault {
    LeftRecursion,
    EmptyLoop,
    OtherDefect,
    /// One branch too many, in this rule and on this token.
    Conflict(String, Option<String>),
    /// A guard in this rule that hides a branch or never holds.
    DeadBranch(String),
    /// A guard in this rule that gets a warning.
    IdleGuard(String),
    Tie([String; 2]),
    /// A `#[scannerless]` choice in this rule that gets an error or a warning.
    Choice {
        rule: String,
        is_error: bool,
    },
}

impl Fault {
    fn of_defect(defect: &Defect) -> Self {
        match defect {
            Defect::LeftRecursion(_) => Self::LeftRecursion,
            Defect::EmptyLoop(_) => Self::EmptyLoop,
            _ => Self::OtherDefect,
        }
    }

    pub fn conflict(node: NodeId, token: Option<TokenId>, grammar: &Grammar<'_>) -> Self {
        Self::Conflict(rule_name(node, grammar), token.map(|token| grammar.tokens[token].name.clone()))
    }

    /// One for each token of `conflict`, and each of its branches but one.
    pub fn of_conflict(conflict: &Conflict<'_, '_>, grammar: &Grammar<'_>) -> Vec<Self> {
        let node = conflict.decision.node;
        let mut faults = Vec::new();
        for _ in 1..conflict.branches.len() {
            faults.extend(conflict.tokens.iter().map(|token| Self::conflict(node, Some(token), grammar)));
            if conflict.tokens.is_empty() {
                faults.push(Self::conflict(node, None, grammar));
            }
        }
        faults
    }

    pub fn of_guard(fault: &guards::Fault, subject: Subject<'_>) -> Self {
        let rule = rule_name(fault.decision(subject.analysis).node, subject.grammar);
        if fault.is_error() { Self::DeadBranch(rule) } else { Self::IdleGuard(rule) }
    }

    pub fn of_choice(finding: &Finding, grammar: &Grammar<'_>) -> Self {
        Self::Choice { rule: rule_name(finding.node, grammar), is_error: finding.is_error() }
    }

    pub fn all(subject: Subject<'_>) -> Vec<Self> {
        let Subject { grammar, analysis, .. } = subject;
        let mut faults = Vec::from_iter(analysis.defects.iter().map(Self::of_defect));
        if faults.is_empty() {
            for decision in analysis.decisions.values().flatten() {
                for conflict in decision.open_ll1_conflicts() {
                    faults.extend(Self::of_conflict(&conflict, grammar));
                }
            }
            // A `prefer` on a list is part of several choices, and may be idle in some.
            let findings = subject.choice_findings().iter().filter(|finding| finding.kind != FindingKind::IdlePrefer);
            faults.extend(findings.map(|finding| Self::of_choice(finding, grammar)));
            faults.extend(subject.guard_faults.iter().map(|fault| Self::of_guard(fault, subject)));
        }
        if let Some(lexer) = subject.lexer {
            faults.extend(lexer.ties.iter().map(|tie| Self::tie(tie.tokens, grammar)));
        }
        faults
    }

    pub fn tie(tokens: [TokenId; 2], grammar: &Grammar<'_>) -> Self {
        let (first, second) = (grammar.tokens[tokens[0]].name.clone(), grammar.tokens[tokens[1]].name.clone());
        Self::Tie(if first < second { [first, second] } else { [second, first] })
    }

    fn is_defect(&self) -> bool {
        matches!(self, Self::LeftRecursion | Self::EmptyLoop | Self::OtherDefect)
    }
}

fn rule_name(node: NodeId, grammar: &Grammar<'_>) -> String {
    grammar.nodes[node].written_in().name.text.clone()
}

/// Whether the faults `after` an edit are among those `before` it, less the `cures`.
pub fn are_cured(before: &[Fault], cures: &[Fault], after: &[Fault]) -> bool {
    // A defect hides the faults of other kinds, so those are not new.
    let has_defect = before.first().is_some_and(Fault::is_defect);
    let mut allowed: Map<&Fault, isize> = Map::default();
    for (faults, change) in [(before, 1), (cures, -1)] {
        for fault in faults {
            *allowed.entry(fault).or_default() += change;
        }
    }
    after.iter().filter(|fault| !has_defect || cures.contains(fault)).all(|fault| {
        let left = allowed.entry(fault).or_default();
        *left -= 1;
        *left >= 0
    })
}
