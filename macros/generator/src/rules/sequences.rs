//! One alternative: its parts in a row, their bindings, and the value that they make.

use descant_frontend::resolve::{NodeId, NodeKind, Part};
use proc_macro2::{Ident, TokenStream};

use super::GapCode;
use crate::names;
use crate::printer::Printer;

impl Printer<'_> {
    pub(super) fn sequence(&self, id: NodeId, parts: &[Part<'_>]) -> TokenStream {
        let (grammar, steps) = (self.grammar, &self.plan.steps);
        let last_item = parts.iter().rposition(|part| !grammar.nodes[part.node].kind.is_action());
        let GapCode { start: mut code, between, end } = self.gaps(id);
        if self.needs_mark(id) && !self.starts_with_left_operand(id) {
            let mark = names::local("start", id);
            code.extend(self.mark(id, &code!(#mark)));
        }
        let (mut values, mut brackets) = (Vec::new(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            if steps[part.node].minds_gap {
                code.extend(between.clone());
            }
            if let Some((last, _)) = steps[part.node].opens {
                let outer = names::local("outer_bracket", part.node);
                code.extend(code!(let #outer = p.bracket();));
                brackets.push((last, outer));
            }
            let (inner, mut after) = (self.node(part.node), TokenStream::new());
            for (_, outer) in brackets.iter().rev().filter(|(last, _)| *last == part.node) {
                let note = self.hook(id, code!(p.note_close();));
                after.extend(code!(p.close(#outer); #note));
            }
            // A rule that loops leaves its last gap to the caller only after the loop.
            if Some(index) == last_item && !self.plan.calls.leads_to_tail(id) {
                after.extend(end.clone());
            }
            code.extend(match part.binding {
                Some(pattern) => code!(let #pattern = { #inner }; #after),
                // The compiler knows best what to expect of a value in this place.
                None if grammar.gives_value(part)
                    && values.is_empty()
                    && index + 1 == parts.len()
                    && after.is_empty() =>
                {
                    return code!(#code #inner);
                }
                None if grammar.gives_value(part) => {
                    let value = names::local("value", part.node);
                    values.push(names::located(code!(#value), grammar.nodes[part.node].place));
                    code!(let #value = { #inner }; #after)
                }
                None if matches!(grammar.nodes[part.node].kind, NodeKind::Sequence(_)) => code!({ #inner } #after),
                None => code!(#inner #after),
            });
        }
        let value = self.located(id, if values.len() > 1 { code!((#(#values),*)) } else { code!(#(#values)*) });
        code!(#code #value)
    }

    /// Whether a block of the sequence needs to know what it has matched.
    pub(super) fn needs_mark(&self, sequence: NodeId) -> bool {
        let mut open = self.grammar.nodes[sequence].kind.children();
        while let Some(node) = open.pop() {
            match &self.grammar.nodes[node].kind {
                NodeKind::Action(block) if block.needs_span() => return true,
                // In `{ .. }?`, the block has no alternative of its own.
                kind @ NodeKind::Repeat(_) => open.extend(kind.children()),
                _ => {}
            }
        }
        false
    }

    /// The variable that holds the start of the innermost alternative round `block`.
    pub(super) fn span_mark(&self, block: NodeId) -> Ident {
        let grammar = self.grammar;
        let sequence = grammar
            .ancestors(block)
            .find(|&node| matches!(grammar.nodes[node].kind, NodeKind::Sequence(_)))
            .unwrap_or(block);
        let owner = if self.starts_with_left_operand(sequence) { grammar.rule_of(block).body } else { sequence };
        names::local("start", owner)
    }

    /// Whether `node` is a left operand or its operator. The loop over the operators knows where those start.
    pub(super) fn starts_with_left_operand(&self, node: NodeId) -> bool {
        let kind = |node: NodeId| &self.grammar.nodes[node].kind;
        let first = if let NodeKind::Sequence(parts) = kind(node) {
            parts.first().map_or(node, |part| part.node)
        } else {
            node
        };
        matches!(kind(first), NodeKind::LeftOperand)
    }
}
