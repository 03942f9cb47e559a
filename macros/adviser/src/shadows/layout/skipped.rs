//! Finds a skip that takes the line breaks which `NEWLINE` needs, as `r"\s+"` does.

use descant_frontend::resolve::{NodeId, TokenId};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::graph;
use descant_frontend::syntax::Spacing;

use crate::explain::brief;
use crate::shadows::reader::Reader;

/// The skip, and the warning that stands on it.
pub fn warning(reader: &Reader<'_>) -> Option<(TokenId, Diagnostic)> {
    let grammar = reader.grammar;
    let node = starved_newline(reader)?;
    let rule = grammar.rule_of(node);
    let list = rule.skips.as_ref().unwrap_or(&grammar.default_skips);
    let skip = *list.iter().find(|&&skip| matches(reader, skip, '\n'))?;
    let (name, newline) = (brief(&grammar.tokens[skip].name), grammar.spell(node));
    let place = format!("`{}`{}", brief(&rule.name), grammar.nodes[node].place.line_remark());
    let help = if matches(reader, skip, ' ') {
        r#"keep line breaks out of it, as in `r"[ \t]+"`; for rules that may span lines, list a skip of them in `#[skip(...)]`"#
    } else if rule.skips.is_some() {
        "take it out of that rule's `#[skip(...)]`"
    } else {
        "list only the other skips in a `#[skip(...)]` on the header, and add this one on the rules that may span lines"
    };
    let warning = Diagnostic::new(grammar.tokens[skip].place, format!("the skip {name} always hides {newline}"))
        .note(format!("the lexer cuts `\\n` as a skip, and a line break that is skipped gives no {newline}"))
        .note(format!("so the {newline} in {place} can match only at the end of the input"))
        .help(help);
    Some((skip, warning))
}

/// A mention of `NEWLINE` before which line breaks are skipped, however the parser gets there.
fn starved_newline(reader: &Reader<'_>) -> Option<NodeId> {
    let grammar = reader.grammar;
    let newline = grammar.indentation?.newline;
    let keeps_breaks = |list: &[TokenId]| !list.iter().any(|&skip| matches(reader, skip, '\n'));
    let mut keepers = Vec::new();
    for (id, rule) in grammar.rules.iter() {
        if rule.syntax.spacing != Spacing::Spaced || keeps_breaks(rule.skips.as_ref().unwrap_or(&grammar.default_skips))
        {
            keepers.push(id);
        }
    }
    // A gap before a rule's first token belongs to a caller, so whatever a keeper calls may see a line break.
    let served = graph::postorder(&grammar.calls(), keepers);
    for (id, node) in grammar.nodes.iter() {
        if node.kind.token() == Some(newline) && !served.contains(&node.rule) {
            return Some(id);
        }
    }
    None
}

fn matches(reader: &Reader<'_>, skip: TokenId, character: char) -> bool {
    reader.matchers.matches(skip, &[character.into()])
}
