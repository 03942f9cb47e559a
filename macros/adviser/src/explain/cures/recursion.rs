//! A left-recursive rule, rewritten as a repetition or with operator attributes.
//!
//! The other rules of the cycle are first written out in it, until each alternative starts with the rule or is clear
//! of it.

use descant_frontend::resolve::{NodeId, NodeKind, RuleId};
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::words;
use descant_frontend::syntax::{Count, Fixity, ItemKind, Speller};

use crate::Subject;
use crate::subject::suggested;
use crate::trial::{Cure, Edit, Fault, Goal, Start, Trials};
use crate::written::{Term, is_same, primary, sequence};

/// How many alternatives are looked at while a cycle is written out.
const MAX_STEPS: usize = 200;
/// How many rules of a cycle are tried as the one that stays.
const MAX_PIVOTS: usize = 4;
/// A longer rewrite gets a line for each alternative.
const MAX_LINE: usize = 60;

type Row<'a> = Vec<Term<'a>>;

pub struct LeftRecursion<'a> {
    subject: Subject<'a>,
    /// The rules that can start with each rule.
    started: Graph<RuleId>,
}

impl<'a> LeftRecursion<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        Self { subject, started: graph::reversed(&subject.grammar.rules.map(|rule| left_callees(subject, rule.body))) }
    }

    /// The cure for the cycle of `calls`, one of which may stand behind an item that can be `empty`.
    pub fn help(&self, calls: &[NodeId], empty: Option<NodeId>, trials: &mut Trials<'a>) -> String {
        let (subject, rule) = (self.subject, self.subject.grammar.nodes[calls[0]].rule);
        // The other rules can be written out only in a rule that lies on all the cycles, so several are tried.
        for &call in calls.iter().take(MAX_PIVOTS) {
            let rule = subject.grammar.nodes[call].rule;
            let rewriter = Rewriter { subject, rule, cycle: graph::reachable(&self.started, [rule]) };
            let Some(cure) = rewriter.rewrite() else { continue };
            let keeps = trials.samples(&[Start::Node(subject.grammar.rules[rule].body)]);
            if let Some(help) = cure.tried(&Goal { cures: vec![Fault::LeftRecursion], keeps }, trials) {
                return help;
            }
        }
        match empty {
            Some(empty) => format!(
                "make {} take at least one token, and write the case without it as a repetition or an operator",
                subject.quote(empty)
            ),
            None => format!(
                "start {} with what can really come first, and repeat the rest with `*`: `a = a x | y` is `a = y x*`",
                subject.rule(rule)
            ),
        }
    }
}

/// The rules that `root` can call before it has taken a token.
fn left_callees(subject: Subject<'_>, root: NodeId) -> Vec<RuleId> {
    subject.sets.left_calls(root, subject.grammar).into_iter().map(|(_, callee)| callee).collect()
}

struct Rewriter<'a> {
    subject: Subject<'a>,
    rule: RuleId,
    /// The rules that can start with `rule`, and itself.
    cycle: IdSet<RuleId>,
}

impl<'a> Rewriter<'a> {
    fn rewrite(&self) -> Option<Cure> {
        let (rule, name) = (&self.subject.grammar.rules[self.rule], self.subject.rule(self.rule));
        let (mut marked, mut rows) = (Vec::new(), Vec::new());
        for (&node, written) in rule.alternatives.iter().zip(&rule.syntax.alternatives) {
            let row = self.subject.terms(node);
            let is_sound =
                written.operator.is_some_and(|operator| operator.fixity.has_left_operand()) || !self.leads_back(&row);
            match written.operator.is_some() || written.guard.is_some() {
                true if is_sound => marked.push(Speller::AS_WRITTEN.alternative(written)),
                true => return None,
                false => rows.push(row),
            }
        }
        let (mut rows, absorbed) = self.written_out(rows)?;
        rows.retain(|row| !(row.len() == 1 && self.is_rule(row[0])));
        // What comes first, and what can come after the rule itself.
        let (mut bases, mut tails) = (Vec::new(), Vec::new());
        for row in &rows {
            if self.starts_with_rule(row) { tails.push(&row[1..]) } else { bases.push(&row[..]) }
        }
        // A repetition has no place for the span of what came before.
        let needs_span = |row: &Row<'_>| self.starts_with_rule(row) && matches!(row[0].item.kind, ItemKind::Spanned(_));
        let has_operator = rows.iter().any(|row| self.ends_with_rule(row) || needs_span(row));
        if marked.is_empty() && bases.iter().all(|row| self.ends_with_rule(row)) {
            let help = format!("add an alternative that neither starts nor ends with {name}, for what comes first");
            return Some(Cure::new(help, Vec::new()));
        } else if !tails.iter().all(|tail| self.can_repeat(tail)) {
            return None;
        }
        let (how, alternatives) = if tails.is_empty() {
            ("the recursion adds nothing", [spelled(&bases), marked].concat())
        } else if marked.is_empty() && !has_operator {
            ("use a repetition", vec![repetition(&bases, &tails)])
        } else {
            ("use operators, where a higher number binds tighter", self.operators(marked, &rows))
        };
        let line = alternatives.join(" | ");
        let own_line = |alternative: &String| format!("\n        | {}", suggested(alternative).trim_matches('`'));
        let is_long = line.len() > MAX_LINE && alternatives.len() > 1;
        let text = if is_long { alternatives.iter().map(own_line).collect() } else { format!(" {}", suggested(&line)) };
        let absorbed = words::list(absorbed.iter().map(|rule| self.subject.rule(rule)), "and");
        let how = if absorbed.is_empty() {
            how.to_owned()
        } else {
            format!("{how}, with {absorbed} folded in (remove what is then unused)")
        };
        let (first, others) = rule.syntax.alternatives.split_first()?;
        let mut edits = vec![Edit::Replace(first.id, line)];
        edits.extend(others.iter().map(|other| Edit::Remove(other.id)));
        Some(Cure::new(format!("{how}: define `{}` as{text}", rule.syntax.name.text), edits))
    }

    fn is_rule(&self, term: Term<'_>) -> bool {
        self.subject.callee(term.node) == Some(self.rule)
    }

    fn starts_with_rule(&self, row: &[Term<'_>]) -> bool {
        row.first().is_some_and(|&first| self.is_rule(first))
    }

    fn ends_with_rule(&self, row: &[Term<'_>]) -> bool {
        row.last().is_some_and(|&last| self.is_rule(last))
    }

    /// Whether `tail`, as a round or an operator, is neither an empty loop nor a new left recursion.
    fn can_repeat(&self, tail: &[Term<'_>]) -> bool {
        let Subject { grammar, sets, .. } = self.subject;
        let is_at_left_edge = sets.nullable[grammar.rules[self.rule].body];
        !(sets.first_of(tail.iter().map(|term| term.node)).1 || (is_at_left_edge && self.leads_back(tail)))
    }

    fn leads_back(&self, row: &[Term<'_>]) -> bool {
        let empty = row.iter().take_while(|term| self.subject.sets.nullable[term.node]).count();
        let leads_back =
            |term: &Term<'_>| left_callees(self.subject, term.node).iter().any(|&it| self.cycle.contains(it));
        row.iter().take(empty + 1).any(leads_back)
    }

    /// Replaces the first item of each row by its alternatives, until the row starts with the rule itself or cannot.
    /// Also gives the rules that were written out in this way.
    fn written_out(&self, mut open: Vec<Row<'a>>) -> Option<(Vec<Row<'a>>, IdSet<RuleId>)> {
        let (mut rows, mut absorbed) = (Vec::<Row<'a>>::new(), IdSet::EMPTY);
        open.reverse();
        for _ in 0..MAX_STEPS {
            let Some(row) = open.pop() else { return Some((rows, absorbed)) };
            if self.leads_back(&row) && !self.starts_with_rule(&row) {
                let starts = self.alternatives(row[0]).filter(|_| self.leads_back(&row[..1]))?;
                if let (ItemKind::Name(..), NodeKind::Call(callee, _)) =
                    (&row[0].item.kind, self.subject.kind(row[0].node))
                {
                    absorbed.insert(*callee);
                }
                for start in starts.iter().rev() {
                    open.push([start, &row[1..]].concat());
                }
            } else if !rows.iter().any(|other| is_same(other, &row)) {
                rows.push(row);
            }
        }
        None
    }

    /// The ways to match `term`, if they can stand in its place as they are written.
    fn alternatives(&self, term: Term<'a>) -> Option<Vec<Row<'a>>> {
        let (subject, rules) = (self.subject, &self.subject.grammar.rules);
        let nodes = match (&term.item.kind, subject.kind(term.node)) {
            (ItemKind::Name(..), NodeKind::Call(callee, _)) => {
                let (theirs, ours) = (&rules[*callee], &rules[self.rule]);
                let is_alike = theirs.syntax.spacing == ours.syntax.spacing
                    && theirs.skips == ours.skips
                    && theirs.parameters.is_empty();
                (is_alike && rules[*callee].arguments.is_empty()).then(|| rules[*callee].alternatives.clone())?
            }
            (ItemKind::Group(_), choice @ NodeKind::Choice(_)) => choice.children(),
            (ItemKind::Group(_), _) => vec![term.node],
            (ItemKind::Repeat(written), NodeKind::Repeat(repeat))
                if repeat.count == Count::Optional && repeat.guard.is_none() =>
            {
                return Some(vec![vec![Term { node: repeat.body, item: &written.body }], Vec::new()]);
            }
            _ => return None,
        };
        let is_plain =
            |&node: &NodeId| subject.alternative(node).is_some_and(|it| it.guard.is_none() && it.operator.is_none());
        nodes.iter().all(is_plain).then(|| nodes.iter().map(|&node| subject.terms(node)).collect())
    }

    /// The alternatives, each operator on a new level. Prefix operators bind tighter than infix ones, and postfix ones tightest.
    fn operators(&self, mut alternatives: Vec<String>, rows: &[Row<'a>]) -> Vec<String> {
        let written = &self.subject.grammar.rules[self.rule].syntax.alternatives;
        let mut level = written.iter().filter_map(|it| it.operator).fold(0, |level, it| it.level.max(level));
        let fixity = |row: &Row<'_>| match (self.starts_with_rule(row), self.ends_with_rule(row)) {
            (true, true) => Some(Fixity::Left),
            (false, true) => Some(Fixity::Prefix),
            (true, false) => Some(Fixity::Postfix),
            (false, false) => None,
        };
        for wanted in [Some(Fixity::Left), Some(Fixity::Prefix), Some(Fixity::Postfix), None] {
            for row in rows.iter().filter(|row| fixity(row) == wanted) {
                level = level.saturating_add(1);
                let attribute = wanted.map_or(String::new(), |wanted| format!("#[{}({level})] ", wanted.attribute()));
                alternatives.push(attribute + &sequence(row));
            }
        }
        alternatives
    }
}

fn spelled(rows: &[&[Term<'_>]]) -> Vec<String> {
    rows.iter().map(|row| sequence(row)).collect()
}

/// One of `bases`, and then any number of `tails`.
fn repetition(bases: &[&[Term<'_>]], tails: &[&[Term<'_>]]) -> String {
    let rounds = if let [tail] = tails { primary(tail) } else { Speller::choice(spelled(tails)) };
    match (bases, tails) {
        ([[]], _) => format!("{rounds}*"),
        ([base], [tail]) if is_same(base, tail) => format!("{rounds}+"),
        ([base], [tail]) if is_same(base, &tail[1..]) => format!("{}+ % {}", primary(base), primary(&tail[..1])),
        _ => format!("{} {rounds}*", Speller::choice(spelled(bases))),
    }
}
