//! Finds a token of the layout that stands after something which it never follows, as in `":" INDENT`.

use descant_frontend::resolve::{Grammar, Matcher, NodeId, NodeKind, RuleId};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::ids::IdVec;
use descant_frontend::syntax::{Count, Layout, Trailing};

use crate::explain::brief;
use crate::shadows::reader::Reader;

/// A set of the kinds of token that can have come last.
type Lasts = u8;

const TEXT: Lasts = 1;
/// The start of the input counts as one too.
const NEWLINE: Lasts = 2;
const INDENT: Lasts = 4;
const DEDENT: Lasts = 8;

/// What a token of the layout must follow, and what it is itself.
fn transition(layout: Layout) -> (Lasts, Lasts) {
    match layout {
        Layout::Newline => (TEXT, NEWLINE),
        Layout::Indent => (NEWLINE, INDENT),
        Layout::Dedent => (NEWLINE | DEDENT, DEDENT),
    }
}

/// The first such token, and the warning that stands on it.
pub fn warning(reader: &mut Reader<'_>) -> Option<(NodeId, Diagnostic)> {
    let (grammar, before) = (reader.grammar, lasts_before_nodes(reader)?);
    let newline = &grammar.tokens[grammar.indentation?.newline].name;
    for (id, node) in grammar.nodes.iter() {
        let Some(token) = node.kind.token() else { continue };
        let Matcher::Layout(layout) = grammar.tokens[token].matcher else { continue };
        if before[id] == 0 || before[id] & transition(layout).0 != 0 {
            continue;
        }
        let (name, rule) = (&grammar.tokens[token].name, brief(&grammar.rule_of(id).name));
        let (reason, help) = match layout {
            Layout::Newline => (
                "ends a line that has a token, and here the line has ended already; blank lines give nothing"
                    .to_owned(),
                "remove it".to_owned(),
            ),
            Layout::Indent => {
                (format!("comes only after the {newline} of the line above"), format!("write `{newline} {name}`"))
            }
            Layout::Dedent => (
                format!("comes only after the {newline} of the block's last line, or at the end of the input"),
                format!("let each line end with its own {newline}, and have none after the {name}"),
            ),
        };
        let warning = Diagnostic::new(node.place, format!("no line gives {name} at this place in `{rule}`"));
        return Some((id, warning.note(format!("{name} {reason}")).help(help)));
    }
    None
}

/// `None` if the budget runs out.
fn lasts_before_nodes(reader: &mut Reader<'_>) -> Option<IdVec<NodeId, Lasts>> {
    let grammar = reader.grammar;
    let rules = grammar.rules.map(|_| 0);
    let mut flow = Flow { grammar, before: grammar.nodes.map(|_| 0), after: rules, has_grown: true };
    for entry in grammar.entries() {
        flow.before[grammar.rules[entry].body] = NEWLINE;
    }
    while std::mem::take(&mut flow.has_grown) {
        reader.spend(grammar.nodes.len() / 4)?;
        for (id, rule) in grammar.rules.iter() {
            let after = flow.pass(rule.body, 0);
            flow.has_grown |= after != flow.after[id];
            flow.after[id] = after;
        }
    }
    Some(flow.before)
}

struct Flow<'g> {
    grammar: &'g Grammar<'g>,
    before: IdVec<NodeId, Lasts>,
    after: IdVec<RuleId, Lasts>,
    has_grown: bool,
}

impl Flow<'_> {
    fn add(&mut self, node: NodeId, lasts: Lasts) -> Lasts {
        self.has_grown |= lasts & !self.before[node] != 0;
        self.before[node] |= lasts;
        self.before[node]
    }

    /// Adds `lasts` to what can come before `node`, and gives what can be last after it.
    fn pass(&mut self, node: NodeId, lasts: Lasts) -> Lasts {
        let (grammar, before) = (self.grammar, self.add(node, lasts));
        match &grammar.nodes[node].kind {
            _ if before == 0 => 0,
            NodeKind::Token(token) => match grammar.tokens[*token].matcher {
                Matcher::Layout(layout) if before & transition(layout).0 == 0 => 0,
                Matcher::Layout(layout) => transition(layout).1,
                _ => TEXT,
            },
            NodeKind::Take(_) => TEXT,
            NodeKind::Action(_) | NodeKind::LeftOperand | NodeKind::Broken => before,
            NodeKind::Call(rule, _) => {
                self.add(grammar.rules[*rule].body, before);
                self.after[*rule]
            }
            NodeKind::Sequence(parts) => parts.iter().fold(before, |lasts, part| self.pass(part.node, lasts)),
            NodeKind::Choice(all) => all.iter().fold(0, |lasts, one| lasts | self.pass(one.node, before)),
            NodeKind::Operators { operands, operators } => {
                let first = self.pass(*operands, before);
                let left = first | self.after[grammar.nodes[node].rule];
                operators.iter().fold(first, |lasts, operator| lasts | self.pass(operator.alternative.node, left))
            }
            NodeKind::Repeat(repeat) => {
                let mut after = self.pass(repeat.body, before);
                if repeat.count != Count::Optional {
                    let between = repeat.separator.map_or(after, |(separator, _)| self.pass(separator, after));
                    self.add(repeat.body, between);
                    if matches!(repeat.separator, Some((_, Trailing::Allowed))) {
                        after |= between;
                    }
                }
                if repeat.count == Count::AtLeastOne { after } else { after | before }
            }
        }
    }
}
