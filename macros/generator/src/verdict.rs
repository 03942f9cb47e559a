//! Whether a grammar is LL(1), and why not, in the words that `GRAMMAR` and the documentation show.

use descant_analyser::analysis::{Analysis, Conflict, Decision, DecisionKind, Defect, Way};
use descant_analyser::scannerless::Predictions;
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, RuleId, TokenSet};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::words::{self, brief};

pub struct Verdict {
    pub is_ll1: bool,
    pub sentence: String,
    /// The choices inside each rule's productions: a heading for each, and then a row for each of its branches.
    pub choices: IdVec<RuleId, Vec<Row>>,
    /// A row for each group of branches whose PREDICT sets meet.
    pub overlaps: IdVec<RuleId, Vec<Row>>,
}

/// One line of text, with the set that completes it.
pub struct Row {
    pub text: String,
    pub tokens: Option<TokenSet>,
}

impl Verdict {
    pub fn new(grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> Self {
        let (mut choices, mut overlaps) = (grammar.rules.map(|_| Vec::new()), grammar.rules.map(|_| Vec::new()));
        let mut productions = grammar.nodes.map(|_| None);
        let mut count = 0;
        for rule in grammar.parser_rules() {
            for &alternative in &grammar.rules[rule].alternatives {
                count += 1;
                productions[alternative] = Some(count);
            }
        }
        let (mut overlapping, mut has_conflicts) = (IdSet::EMPTY, false);
        for (node, decisions) in analysis.decisions.iter() {
            let rule = grammar.nodes[node].rule;
            if grammar.rules[rule].role != Role::Parser {
                continue;
            }
            for decision in decisions {
                let choice = Choice::new(decision, grammar, &productions);
                choice.add_branches(&mut choices[rule]);
                let conflicts = decision.conflicts();
                has_conflicts |= !conflicts.is_empty();
                let unsettled: TokenSet = conflicts.iter().map(|conflict| &conflict.tokens).collect();
                for overlap in decision.overlaps(|_| true) {
                    overlapping.insert(rule);
                    overlaps[rule].push(choice.overlap_row(overlap, &unsettled));
                }
            }
        }

        let name = grammar.syntax.header.name.as_ref().map(ToString::to_string).unwrap_or_default();
        let reasons = reasons(grammar, &analysis.defects, &overlapping);
        let sentence = if !reasons.is_empty() {
            let is_settled = !has_conflicts && analysis.defects.is_empty();
            let remark = if is_settled { " Guards or further tokens settle each such choice." } else { "" };
            format!("`{name}` is not LL(1): {}.{remark}", reasons.join("; "))
        } else if grammar.rules.ids().any(|rule| !grammar.operators(rule).is_empty()) {
            format!("`{name}` is LL(1): one token decides every choice, given the levels of its operators.")
        } else {
            format!("`{name}` is LL(1): one token decides every choice.")
        };
        Self { is_ll1: reasons.is_empty(), sentence, choices, overlaps }
    }

    /// Under `#[scannerless]` the text makes the choices, and may have to be read on even where the sets do not meet.
    pub fn with_predictions(
        mut self,
        grammar: &Grammar<'_>,
        analysis: &Analysis<'_>,
        predictions: Option<&Predictions>,
    ) -> Self {
        let Some(predictions) = predictions else { return self };
        let decisions = analysis.decisions.values().flatten();
        let looking = decisions.filter(|decision| predictions.of(decision, analysis).looks_further);
        let unit = if grammar.syntax.header.reads_bytes() { "byte" } else { "character" };
        self.sentence += &match rule_names(grammar, &looking.map(|it| grammar.nodes[it.node].rule).collect()) {
            Some(rules) => format!(" It is scannerless, and choices in {rules} need more than the next {unit}."),
            None => format!(" It is scannerless, and no choice needs more than the next {unit}."),
        };
        self
    }
}

fn reasons(grammar: &Grammar<'_>, defects: &[Defect], overlapping: &IdSet<RuleId>) -> Vec<String> {
    let (mut left_recursive, mut looping, mut taking) = (IdSet::EMPTY, IdSet::EMPTY, IdSet::EMPTY);
    for defect in defects {
        match defect {
            Defect::LeftRecursion(calls) => {
                for &call in calls {
                    left_recursive.insert(grammar.nodes[call].rule);
                }
            }
            Defect::EmptyLoop(node) => _ = looping.insert(grammar.nodes[*node].rule),
            Defect::ChoiceOnTake { choice, .. } => _ = taking.insert(grammar.nodes[*choice].rule),
            // A rule that matches no input leaves the parser in no doubt, and the verdict does without guards.
            Defect::Endless(_) | Defect::LeftRecursivePeek(_) => {}
        }
    }
    let mut reasons = Vec::new();
    for (fault, rules) in [
        ("there is left recursion", &left_recursive),
        ("a round of a repetition can be empty", &looping),
        ("a choice depends on a `take!`", &taking),
        ("PREDICT sets meet", overlapping),
    ] {
        reasons.extend(rule_names(grammar, rules).map(|rules| format!("{fault} in {rules}")));
    }
    reasons
}

/// As a list in words, or `None` if there are none.
fn rule_names(grammar: &Grammar<'_>, rules: &IdSet<RuleId>) -> Option<String> {
    let shown = grammar.parser_rules().filter(|&rule| rules.contains(rule));
    let names = Vec::from_iter(shown.map(|rule| format!("`{}`", brief(&grammar.rules[rule].name))));
    (!names.is_empty()).then(|| words::list(names, "and"))
}

struct Choice<'a> {
    grammar: &'a Grammar<'a>,
    decision: &'a Decision<'a>,
    /// The number of each node that is a whole production.
    productions: &'a IdVec<NodeId, Option<usize>>,
    /// `None` for the choice among a rule's productions, which the LL(1) table shows.
    heading: Option<String>,
}

impl<'a> Choice<'a> {
    fn new(
        decision: &'a Decision<'a>,
        grammar: &'a Grammar<'a>,
        productions: &'a IdVec<NodeId, Option<usize>>,
    ) -> Self {
        let mut choice = Self { grammar, decision, productions, heading: None };
        if decision.branches.iter().any(|branch| choice.production(branch.way).is_none()) {
            choice.heading = Some(choice.place());
        }
        choice
    }

    fn production(&self, way: Way) -> Option<usize> {
        if let Way::Into(node) = way { self.productions[node] } else { None }
    }

    fn add_branches(&self, rows: &mut Vec<Row>) {
        let Some(heading) = self.heading.clone().filter(|_| self.decision.branches.len() > 1) else { return };
        rows.push(Row { text: heading, tokens: None });
        for branch in &self.decision.branches {
            rows.push(Row {
                text: format!("{} on", self.branch_name(branch.way)),
                tokens: Some(branch.predict.clone()),
            });
        }
    }

    fn place(&self) -> String {
        let node = self.decision.node;
        let Some(production) = self.grammar.ancestors(node).find_map(|outer| self.productions[outer]) else {
            return "after an operand".to_owned();
        };
        let is_list = matches!(&self.grammar.nodes[node].kind, NodeKind::Repeat(repeat) if repeat.separator.is_some());
        let moment = match self.decision.kind {
            DecisionKind::Enter if is_list => ", at its start",
            DecisionKind::Again => ", after an item",
            DecisionKind::AfterSeparator => ", after a separator",
            _ => "",
        };
        format!("{} in production {production}{moment}", brief(&self.grammar.spell(node)))
    }

    fn branch_name(&self, way: Way) -> String {
        if let Some(number) = self.production(way) {
            return format!("production {number}");
        }
        match (way, self.decision.kind) {
            (Way::Leave, _) => "leave".to_owned(),
            (Way::Into(node), DecisionKind::Alternatives) => brief(&self.grammar.spell(node)),
            (Way::Into(_), DecisionKind::Enter) => "enter".to_owned(),
            (Way::Into(_), _) => "continue".to_owned(),
        }
    }

    /// `unsettled` has the tokens of the choice's conflicts.
    fn overlap_row(&self, Conflict { branches, tokens, .. }: Conflict<'_, '_>, unsettled: &TokenSet) -> Row {
        let (mut names, mut unguarded) = (Vec::new(), 0);
        for index in branches {
            let branch = &self.decision.branches[index];
            names.push(self.branch_name(branch.way));
            unguarded += usize::from(branch.guard.is_none());
        }
        let settled = if unguarded < 2 {
            ", told apart by a guard,"
        } else if !tokens.is_empty() && !tokens.meets(unsettled) {
            ", told apart by further tokens,"
        } else {
            ""
        };
        let place = self.heading.as_ref().map(|heading| format!("{heading}: ")).unwrap_or_default();
        let rivals = format!("{place}{}{settled}", words::list(names, "and"));
        if tokens.is_empty() {
            Row { text: format!("{rivals} can be empty"), tokens: None }
        } else {
            Row { text: format!("{rivals} meet on"), tokens: Some(tokens) }
        }
    }
}
