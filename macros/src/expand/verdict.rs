//! Whether a grammar is LL(1), and why not, in the words that `GRAMMAR` and the documentation show.

use crate::analysis::{Analysis, Decision, DecisionKind, Defect, Way};
use crate::resolve::{Grammar, NodeId, NodeKind, Role, RuleId, TokenId, TokenSet};
use crate::support::ids::{IdSet, IdVec};
use crate::support::map::Map;
use crate::support::words;

/// The length past which a quoted part of a rule is cut.
const MAX_QUOTED: usize = 60;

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
                let choice = Choice { grammar, decision, productions: &productions };
                choice.add_branches(&mut choices[rule]);
                for (branches, tokens) in choice.overlaps() {
                    let settler = choice.settler(&branches, &tokens);
                    has_conflicts |= settler.is_none();
                    overlapping.insert(rule);
                    overlaps[rule].push(choice.overlap_row(&branches, tokens, settler));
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
        let mut names = Vec::new();
        for rule in grammar.parser_rules().filter(|&rule| rules.contains(rule)) {
            names.push(format!("`{}`", quoted(&grammar.rules[rule].name)));
        }
        if !names.is_empty() {
            reasons.push(format!("{fault} in {}", words::list(names, "and")));
        }
    }
    reasons
}

struct Choice<'a> {
    grammar: &'a Grammar<'a>,
    decision: &'a Decision<'a>,
    /// The number of each node that is a whole production.
    productions: &'a IdVec<NodeId, Option<usize>>,
}

impl Choice<'_> {
    /// Whether the choice is the one among a rule's productions, which the LL(1) table shows.
    fn is_in_table(&self) -> bool {
        self.decision.kind == DecisionKind::Alternatives
            && self.decision.branches.iter().all(|branch| self.production(branch.way).is_some())
    }

    fn production(&self, way: Way) -> Option<usize> {
        if let Way::Into(node) = way { self.productions[node] } else { None }
    }

    fn add_branches(&self, rows: &mut Vec<Row>) {
        if self.is_in_table() || self.decision.branches.len() < 2 {
            return;
        }
        rows.push(Row { text: self.heading(), tokens: None });
        for branch in &self.decision.branches {
            rows.push(Row {
                text: format!("{} on", self.branch_name(branch.way)),
                tokens: Some(branch.predict.clone()),
            });
        }
    }

    fn heading(&self) -> String {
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
        format!("{} in production {production}{moment}", quoted(&self.grammar.spell(node)))
    }

    fn branch_name(&self, way: Way) -> String {
        if let Some(number) = self.production(way) {
            return format!("production {number}");
        }
        match (way, self.decision.kind) {
            (Way::Leave, _) => "leave".to_owned(),
            (Way::Into(node), DecisionKind::Alternatives) => quoted(&self.grammar.spell(node)),
            (Way::Into(_), DecisionKind::Enter) => "enter".to_owned(),
            (Way::Into(_), _) => "continue".to_owned(),
        }
    }

    /// Each group of branches that predict the same tokens, with those tokens. Unlike a conflict, it ignores guards.
    fn overlaps(&self) -> Map<Vec<usize>, TokenSet> {
        let branches = &self.decision.branches;
        let (mut seen, mut shared, mut empty) = (TokenSet::EMPTY, TokenSet::EMPTY, Vec::new());
        for (index, branch) in branches.iter().enumerate() {
            shared.add(&seen.intersection(&branch.predict));
            seen.add(&branch.predict);
            if branch.is_nullable {
                empty.push(index);
            }
        }
        let mut predicted: Map<TokenId, Vec<usize>> = Map::new();
        for (index, branch) in branches.iter().enumerate() {
            for token in branch.predict.intersection(&shared).iter() {
                predicted.or_default(token).push(index);
            }
        }
        let mut groups: Map<Vec<usize>, TokenSet> = Map::new();
        for (token, rivals) in predicted {
            groups.or_default(rivals).insert(token);
        }
        // Two empty branches are ambiguous even in a rule that nothing follows.
        if groups.is_empty() && empty.len() > 1 {
            groups.insert(empty, TokenSet::EMPTY);
        }
        groups
    }

    /// What tells these branches apart, if anything does.
    fn settler(&self, branches: &[usize], tokens: &TokenSet) -> Option<&'static str> {
        if branches.iter().filter(|&&index| self.decision.branches[index].guard.is_none()).count() < 2 {
            return Some("a guard");
        }
        let is_conflict = self.decision.conflicts().iter().any(|conflict| conflict.tokens.meets(tokens));
        (!is_conflict && !tokens.is_empty()).then_some("further tokens")
    }

    fn overlap_row(&self, branches: &[usize], tokens: TokenSet, settler: Option<&str>) -> Row {
        let mut names = Vec::new();
        for &index in branches {
            names.push(self.branch_name(self.decision.branches[index].way));
        }
        let place = if self.is_in_table() { String::new() } else { format!("{}: ", self.heading()) };
        let settled = settler.map(|settler| format!(", told apart by {settler},")).unwrap_or_default();
        let rivals = format!("{place}{}{settled}", words::list(names, "and"));
        if tokens.is_empty() {
            Row { text: format!("{rivals} can be empty"), tokens: None }
        } else {
            Row { text: format!("{rivals} meet on"), tokens: Some(tokens) }
        }
    }
}

/// The user's text, short and on one line.
fn quoted(text: &str) -> String {
    words::visible(&words::shorten(text, MAX_QUOTED))
}
