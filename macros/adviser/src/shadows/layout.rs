//! Warns of tokens of `#[indentation]` that can never come where a rule has them.
//!
//! The search cannot find these, since no text has such an order, and no automaton matches a `NEWLINE`.

use descant_analyser::network::{Edge, PointId};
use descant_frontend::resolve::{NodeId, TokenId};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::words::brief;
use descant_frontend::syntax::{Layout, Spacing};

use crate::simulation::Reader;

/// A set of the kinds of token that can have come last. The start of the input counts as a `NEWLINE`.
type Lasts = u8;

const TEXT: Lasts = 1;
const NEWLINE: Lasts = 2;
const INDENT: Lasts = 4;
const DEDENT: Lasts = 8;

/// Gives the skip that it has blamed, if any.
pub fn warn(reader: &Reader<'_>, diagnostics: &mut Diagnostics) -> Option<TokenId> {
    reader.grammar.indentation?;
    diagnostics.warnings.extend(impossible_order(reader));
    let (skip, warning) = skipped_line_break(reader)?;
    if !reader.grammar.tokens[skip].declaration.is_some_and(|it| it.allows_shadowed) {
        diagnostics.warning(warning);
    }
    Some(skip)
}

/// What a token must follow, and what it is itself.
fn transition(layout: Option<Layout>) -> (Lasts, Lasts) {
    match layout {
        None => (Lasts::MAX, TEXT),
        Some(Layout::Newline) => (TEXT, NEWLINE),
        Some(Layout::Indent) => (NEWLINE, INDENT),
        Some(Layout::Dedent) => (NEWLINE | DEDENT, DEDENT),
    }
}

/// For the first token of the layout that stands after something which it never follows, as in `":" INDENT`.
fn impossible_order(reader: &Reader<'_>) -> Option<Diagnostic> {
    let (subject, lasts) = (reader.machine.subject, lasts_before_points(reader));
    let (node, token, layout) = reader.grammar.nodes.iter().find_map(|(id, node)| {
        let (token, before) = (node.kind.token()?, lasts[subject.analysis.network.before[id]]);
        let layout = reader.layout(token)?;
        (before != 0 && before & transition(Some(layout)).0 == 0).then_some((id, token, layout))
    })?;
    let (name, newline) = (subject.token(token), subject.token(reader.grammar.indentation?.newline));
    let (reason, help) = match layout {
        Layout::Newline => (
            "ends a line that has a token, and here the line has ended already; blank lines give nothing".to_owned(),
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
    let headline = format!("no line gives {name} at this place in {}", subject.rule_of(node));
    let warning =
        Diagnostic::new(reader.grammar.nodes[node].place, headline).note(format!("{name} {reason}")).help(help);
    Some(warning).filter(|_| !reader.grammar.nodes[node].written_in().passed.allows_shadowed)
}

/// Lets the kinds of token flow along the edges of the network. A rule returns to all its callers.
fn lasts_before_points(reader: &Reader<'_>) -> IdVec<PointId, Lasts> {
    let (grammar, network) = (reader.grammar, reader.machine.explorer.network);
    let (mut lasts, start) = (network.edges.map(|_| 0), |rule| network.before[grammar.rules[rule].body]);
    let mut open = Vec::from_iter(grammar.entries().map(|entry| (start(entry), NEWLINE)));
    while let Some((point, new)) = open.pop() {
        if new & !lasts[point] == 0 {
            continue;
        }
        lasts[point] |= new;
        match network.edges[point] {
            Edge::Token { token, to, .. } => {
                let (needed, own) = transition(reader.layout(token));
                open.extend((new & needed != 0).then_some((to, own)));
            }
            Edge::Bytes { to, .. } => open.push((to, TEXT)),
            Edge::Call { rule, .. } => open.push((start(rule), new)),
            Edge::Return => {
                open.extend(network.callers[network.rules[point]].iter().map(|&call| (network.after[call], new)))
            }
            ref silent => open.extend(silent.targets().into_iter().map(|to| (to, new))),
        }
    }
    lasts
}

/// A skip that takes the line breaks which `NEWLINE` needs, as `r"\s+"` does, and the warning that stands on it.
fn skipped_line_break(reader: &Reader<'_>) -> Option<(TokenId, Diagnostic)> {
    let grammar = reader.grammar;
    let node = newline_after_skipped_breaks(reader)?;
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
fn newline_after_skipped_breaks(reader: &Reader<'_>) -> Option<NodeId> {
    let grammar = reader.grammar;
    let newline = grammar.indentation?.newline;
    let keeps_breaks = |list: &[TokenId]| !list.iter().any(|&skip| matches(reader, skip, '\n'));
    let keepers = grammar.rules.iter().filter(|(_, rule)| {
        rule.syntax.spacing != Spacing::Skips || keeps_breaks(rule.skips.as_ref().unwrap_or(&grammar.default_skips))
    });
    // A gap before a rule's first token belongs to a caller, so any rule that one of these calls may see a line break.
    let served = graph::reachable(&grammar.calls(), keepers.map(|(id, _)| id));
    let mut mentions = grammar.nodes.ids().filter(|&node| grammar.nodes[node].kind.token() == Some(newline));
    mentions.find(|&node| !served.contains(grammar.nodes[node].rule))
}

fn matches(reader: &Reader<'_>, skip: TokenId, character: char) -> bool {
    reader.matchers.matches(skip, &[character.into()])
}
