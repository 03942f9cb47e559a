//! One alternative: its parts in a row, their bindings, and the value that they make.

use proc_macro2::{Ident, TokenStream};

use super::{Ahead, Emitter, Glue};
use crate::expand::names;
use crate::resolve::{NodeId, NodeKind, Part};

impl Emitter<'_, '_> {
    pub(super) fn sequence(&mut self, id: NodeId, parts: &[Part<'_>], mut ahead: Ahead) -> TokenStream {
        let grammar = self.grammar;

        let matches_input = |part: &Part<'_>| !grammar.nodes[part.node].kind.is_action();
        let (first_item, last_item) = (parts.iter().position(matches_input), parts.iter().rposition(matches_input));

        let Glue { start, gap, end } = if first_item == last_item { Glue::default() } else { self.glue(id) };
        // A rule that loops ends its stretch after the loop.
        let end = if self.calls.leads_to_tail(id) { code!() } else { end };
        let mut code = start;
        if self.needs_mark(id) && !self.starts_with_left_operand(id) {
            let mark = names::local("start", id);
            code.extend(self.mark(id, &mut ahead, &code!(#mark)));
        }
        let mut values = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            if matches_input(part) && Some(index) != first_item {
                code.extend(gap.clone());
            }
            let inner = self.node(part.node, self.at_start_of(part.node, ahead));
            let end = (Some(index) == last_item).then_some(&end).filter(|end| !end.is_empty());
            code.extend(match part.binding {
                Some(pattern) => code!(let #pattern = { #inner }; #end),
                // The compiler knows best what to expect of a value in this place.
                None if grammar.gives_value(part) && values.is_empty() && index + 1 == parts.len() && end.is_none() => {
                    return code!(#code #inner);
                }
                None if grammar.gives_value(part) => {
                    let value = names::local("value", part.node);
                    values.push(value.clone());
                    code!(let #value = { #inner }; #end)
                }
                None if matches!(grammar.nodes[part.node].kind, NodeKind::Sequence(_)) => code!({ #inner } #end),
                None => code!(#inner #end),
            });
            ahead = match grammar.nodes[part.node].kind {
                NodeKind::Action(_) | NodeKind::LeftOperand => ahead,
                NodeKind::Token(_) => Ahead::Fresh,
                _ => Ahead::Unknown,
            };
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
