//! One alternative: its parts in a row, their bindings, and the value that they make.

use proc_macro2::{Ident, TokenStream};

use super::{Ahead, Emitter, Glue};
use crate::expand::names;
use crate::resolve::{NodeId, NodeKind, Part, Value};

impl Emitter<'_, '_> {
    pub(super) fn sequence(&mut self, id: NodeId, parts: &[Part<'_>], mut ahead: Ahead) -> TokenStream {
        let grammar = self.grammar;
        let is_value = |part: &Part<'_>| part.binding.is_none() && grammar.nodes[part.node].value != Value::Unused;
        let matches_input = |part: &Part<'_>| !matches!(grammar.nodes[part.node].kind, NodeKind::Action(_));
        let (first_item, last_item) = (parts.iter().position(matches_input), parts.iter().rposition(matches_input));
        // An operator's left operand is part of this stretch, so the loop over the operators sees to the first gap.
        let Glue { start, gap, end } = if first_item == last_item { Glue::default() } else { self.glue(id) };
        let mut code = start;
        if self.needs_mark(id) && !self.is_operator(id) {
            let mark = names::local("start", id);
            code.extend(self.mark(id, &mut ahead, &code!(#mark)));
        }
        let mut values = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let is_item = matches_input(part);
            let is_sure = !self.analysis.sets.nullable[part.node];
            code.extend((is_item && Some(index) != first_item).then(|| gap.clone()));
            let inner = self.node(part.node, if ahead == Ahead::Predicted && !is_sure { Ahead::Looked } else { ahead });
            let end = (Some(index) == last_item).then_some(&end).filter(|end| !end.is_empty());
            code.extend(match part.binding {
                Some(pattern) => code!(let #pattern = { #inner }; #end),
                // The compiler knows best what to expect of a value in this place.
                None if is_value(part) && values.is_empty() && index + 1 == parts.len() && end.is_none() => {
                    return code!(#code #inner);
                }
                None if is_value(part) => {
                    let value = names::local("value", part.node);
                    values.push(value.clone());
                    code!(let #value = { #inner }; #end)
                }
                None if matches!(grammar.nodes[part.node].kind, NodeKind::Sequence(_)) => code!({ #inner } #end),
                None => code!(#inner #end),
            });
            if is_item && !matches!(grammar.nodes[part.node].kind, NodeKind::LeftOperand) {
                ahead = Ahead::Unknown;
            }
        }
        match values.as_slice() {
            [] => code,
            [value] => code!(#code #value),
            _ => code!(#code (#(#values),*)),
        }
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
        names::local(
            "start",
            if self.is_operator(sequence) { grammar.rules[grammar.nodes[block].rule].body } else { sequence },
        )
    }

    /// Whether `sequence` is an infix or postfix operator, which starts where its left operand does.
    fn is_operator(&self, sequence: NodeId) -> bool {
        let NodeKind::Sequence(parts) = &self.grammar.nodes[sequence].kind else { return false };
        parts.first().is_some_and(|part| matches!(self.grammar.nodes[part.node].kind, NodeKind::LeftOperand))
    }
}
