//! A plan as text, for tests and for those who work on the planner. It shows the steps of each rule, and the cuts.

use std::fmt::{Display, Formatter, Result};

use descant_frontend::resolve::{Grammar, NodeId, NodeKind, TokenSet};
use descant_frontend::support::ids::Id;

use crate::{Answer, Arm, CallKind, Condition, Follow, Gaps, Outer, Pattern, Plan, Probe, Target};

struct Shown<'a> {
    plan: &'a Plan,
    grammar: &'a Grammar<'a>,
}

impl Plan {
    pub fn display<'a>(&'a self, grammar: &'a Grammar<'a>) -> impl Display {
        Shown { plan: self, grammar }
    }
}

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        for rule in self.grammar.rules.values() {
            writeln!(f, "{:?} {}", rule.role, rule.name)?;
            rule.nodes().try_for_each(|node| self.step(node, f))?;
        }
        for (cut, number) in self.plan.cuts.iter().zip(1..) {
            let edges = cut.next.iter().map(|(symbols, to)| format!(", {} -> {to}", self.set(symbols)));
            writeln!(f, "cut {number}: {}{}", self.follow(&cut.legal), String::from_iter(edges))?;
        }
        Ok(())
    }
}

impl Shown<'_> {
    fn step(&self, node: NodeId, f: &mut Formatter<'_>) -> Result {
        let step = &self.plan.steps[node];
        let is_call = matches!(self.grammar.nodes[node].kind, NodeKind::Call(..));
        let kind = self.plan.calls.kind(node, self.grammar);
        let facts = [
            step.look.map(|look| format!("look {}", look.index())),
            (is_call && kind != CallKind::Plain).then(|| format!("{kind:?}")),
            (step.gaps != Gaps::Free).then(|| format!("gaps {:?}", step.gaps)),
            step.follow.as_ref().map(|follow| format!("then {}", self.follow(follow))),
        ];
        let facts = Vec::from_iter(facts.into_iter().flatten());
        if !facts.is_empty() {
            writeln!(f, "  {}: {}", self.grammar.spell(node), facts.join(", "))?;
        }
        for choice in &step.choices {
            let look = choice.look.map_or(String::new(), |look| format!(" by look {}", look.index()));
            writeln!(f, "  {}: {:?}{look}", self.grammar.spell(node), choice.kind)?;
            choice.arms.iter().try_for_each(|arm| writeln!(f, "    {}", self.arm(arm)))?;
        }
        Ok(())
    }

    fn arm(&self, Arm { pattern, conditions, target }: &Arm) -> String {
        let pattern = match pattern {
            Pattern::OneOf(tokens) => self.set(tokens),
            Pattern::AnyBut(tokens) => format!("not {}", self.set(tokens)),
        };
        let from = |cut: &Option<usize>| cut.map_or(String::new(), |cut| format!(" from cut {cut}"));
        let condition = |condition: &Condition| match condition {
            Condition::Predicts(look, _) => format!(" if look {} allows it", look.index()),
            Condition::FindsNext(_) | Condition::FindsAnyNext => String::new(),
            Condition::Fits(_) => " if it fits".to_owned(),
            Condition::Row { first_cut, answer } => format!(" if {}{}", self.answer(answer), from(first_cut)),
            Condition::Rule { first_cut, .. } => format!(" if its peek holds{}", from(first_cut)),
            Condition::Unless { first_cut, .. } => format!(" if its `unless` holds{}", from(first_cut)),
            Condition::When(..) => " if its `when` holds".to_owned(),
            Condition::SettlesToken => String::new(),
            Condition::Withdrawal { .. } => " if it is withdrawn".to_owned(),
        };
        let target = match target {
            Target::Branch(branch) => branch.to_string(),
            Target::Probe(probe) => self.probe(probe),
            Target::Predictor(look) => format!("what look {} predicts", look.index()),
            Target::Restart => "again".to_owned(),
        };
        format!("{pattern}{} -> {target}", String::from_iter(conditions.iter().map(condition)))
    }

    fn probe(&self, Probe { follow, edges, otherwise, .. }: &Probe) -> String {
        let edges = edges.iter().map(|(tokens, answer)| format!("{} -> {}, ", self.set(tokens), self.answer(answer)));
        format!("(of {}: {}else {otherwise})", self.follow(follow), String::from_iter(edges))
    }

    fn answer(&self, answer: &Answer) -> String {
        match answer {
            Answer::Number(number) => number.to_string(),
            Answer::Further(probe) => self.probe(probe),
        }
    }

    fn follow(&self, follow: &Follow) -> String {
        let own = follow.constant.map(|index| self.set(&self.plan.follow_sets.keys()[index].next));
        let outer = (follow.outer == Outer::Next).then(|| "the caller's".to_owned());
        Vec::from_iter(own.into_iter().chain(outer)).join(" or ")
    }

    /// Marks and the symbols of rules have only numbers.
    fn set(&self, set: &TokenSet) -> String {
        let names = set.iter().map(|member| match member.index() {
            index if index < self.grammar.token_count() => self.grammar.tokens[member].name.clone(),
            index => format!("#{index}"),
        });
        format!("{{{}}}", Vec::from_iter(names).join(" "))
    }
}
