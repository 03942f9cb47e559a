//! Declarations that cannot do what they say: skips that are of no use, and literals that ignore only some of their case.
//!
//! A skip that a token hides is left to the search.

use descant_frontend::resolve::{Grammar, Matcher, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::graph;
use descant_frontend::syntax::{Count, Spacing};

use super::{allows_shadowed, report};
use crate::Subject;
use crate::example::text_without;
use crate::simulation::Reader;
use crate::trial::{Cure, Edit, Goal, Trials};

pub fn idle_skips(reader: &Reader<'_>) -> Vec<Diagnostic> {
    let (grammar, subject, mut warnings) = (reader.grammar, reader.machine.subject, Vec::new());
    let is_allowed = |skip: TokenId| grammar.tokens[skip].declaration.is_some_and(|it| it.allows_shadowed);
    let mut settled = skips_with_gaps(grammar, None);
    for (id, rule) in grammar.rules.iter() {
        for &skip in rule.skips.as_deref().unwrap_or_default() {
            if settled.insert(skip) && !is_allowed(skip) && !rule.syntax.passed.allows_shadowed {
                let warning = Diagnostic::new(
                    grammar.tokens[skip].place,
                    format!("{} has no gap to stand in", subject.token(skip)),
                )
                .note(format!("{} lists it, but has no two tokens that a skip may part", subject.rule(id)))
                .note("the gaps before and after a rule belong to its caller");
                warnings.push(
                    warning.help("list it on the rule that has the tokens on both sides of the gap, or remove it"),
                );
            }
        }
    }
    for (skip, winners) in covered_skips(reader) {
        if !is_allowed(skip) && !winners.iter().any(|&winner| is_allowed(winner)) {
            let (name, names) = (subject.token(skip), subject.all_of(&winners.iter().copied().collect()));
            let example = report::quoted(reader, &reader.matchers.sample(skip, &|_| true).unwrap_or_default());
            let warning = Diagnostic::new(grammar.tokens[winners[0]].place, format!("{name} adds nothing to {names}"))
                .note(format!("each text that it matches, such as {example}, is skipped without it"));
            warnings.push(warning.help(format!("remove {name}")));
        }
    }
    warnings
}

/// A literal ignores the case of ASCII letters only, so `"senão"i` does not match `SENÃO`.
pub fn half_ignored_case<'a>(subject: Subject<'a>, trials: &mut Trials<'a>) -> Option<Diagnostic> {
    let has_other_case = |letter: char| !letter.is_ascii() && (letter.is_lowercase() || letter.is_uppercase());
    let mut literals = subject.grammar.tokens.iter().filter_map(|(id, token)| {
        let Matcher::Literal { bytes, ignore_case: true } = token.matcher else { return None };
        let text = str::from_utf8(bytes).ok().filter(|text| text.contains(has_other_case))?;
        (!allows_shadowed(subject.grammar, id)).then_some((id, text))
    });
    let (literal, text) = literals.next()?;
    let (name, others) = (subject.token(literal), TokenSet::from_iter(literals.map(|it| it.0)));
    let missed = [text.to_uppercase(), text.to_lowercase()].into_iter().find(|it| !it.eq_ignore_ascii_case(text))?;
    let regex = format!("(?i){}", regex_syntax::escape(text));
    let priority = subject.top_priority()?;
    let help = format!(
        "declare `#[priority({priority})] token KEYWORD = r\"{regex}\";`, and write KEYWORD in place of {name}"
    );
    let edits = vec![Edit::Pattern(literal, regex), Edit::Priority(literal, priority)];
    let help = Cure::new(help, edits)
        .with_effect("a pattern ignores the case of every letter")
        .tried(&Goal::default(), trials);
    let warning = Diagnostic::new(subject.grammar.tokens[literal].place, format!("{name} does not match `{missed}`"))
        .note("a literal ignores the case of ASCII letters only")
        .notes((!others.is_empty()).then(|| format!("the same holds for {}", subject.all_of(&others))));
    Some(warning.help(help.as_deref().unwrap_or("you may have to write a pattern with `(?i)` in its place")))
}

/// The skips that are in force in some gap, or at an end of the input, if the rule `emptied` has `#[skip()]`.
pub fn skips_with_gaps(grammar: &Grammar<'_>, emptied: Option<RuleId>) -> TokenSet {
    let inherits = |&rule: &RuleId| grammar.rules[rule].skips.is_none() && emptied != Some(rule);
    // The rules that get their skips from each rule.
    let heirs = grammar.calls().map(|callees| callees.iter().copied().filter(inherits).collect());
    let has_gap = |rule| graph::postorder(&heirs, [rule]).into_iter().any(|it| has_own_gap(grammar, it));
    let mut skips = TokenSet::EMPTY;
    for (id, rule) in grammar.rules.iter() {
        if emptied != Some(id) && (rule.is_entry() || rule.skips.is_some() && has_gap(id)) {
            skips.extend(rule.skips.as_ref().unwrap_or(&grammar.default_skips).iter().copied());
        }
    }
    skips
}

/// Each skip whose texts are all matched by others that are in force wherever it is, and those others.
fn covered_skips(reader: &Reader<'_>) -> Vec<(TokenId, Vec<TokenId>)> {
    let (grammar, mut found) = (reader.grammar, Vec::new());
    // A covered skip is taken out of `left`, so of two equal skips only one is reported.
    let mut left = skips_with_gaps(grammar, None);
    for skip in grammar.tokens.ids().rev() {
        if !left.contains(skip) || grammar.tokens[skip].is_opener() {
            continue;
        }
        let starts_alike = |other| reader.lexer.first_bytes[skip].meets(&reader.lexer.first_bytes[other]);
        let can_help = |&other: &TokenId| other != skip && !grammar.tokens[other].is_opener() && starts_alike(other);
        let others = Vec::from_iter(left.iter().filter(can_help).filter(|&other| goes_with(grammar, skip, other)));
        if !others.is_empty() && text_without(reader.lexer, skip, &others) == Ok(None) {
            left = left.difference(&TokenSet::of(skip));
            found.push((skip, others));
        }
    }
    found
}

/// Whether `other` is in force wherever `skip` is.
fn goes_with(grammar: &Grammar<'_>, skip: TokenId, other: TokenId) -> bool {
    grammar.rules.values().all(|rule| {
        let list = rule.skips.as_deref().or(rule.is_entry().then_some(&grammar.default_skips));
        list.is_none_or(|list| !list.contains(&skip) || list.contains(&other))
    })
}

/// Whether two items may stand in a row in `rule`, with a skip between them.
fn has_own_gap(grammar: &Grammar<'_>, rule: RuleId) -> bool {
    let nodes = grammar.rules[rule].nodes().map(|node| &grammar.nodes[node]);
    nodes.filter(|node| node.spacing == Spacing::Skips).any(|node| match &node.kind {
        NodeKind::Sequence(parts) => parts.iter().filter(|part| !grammar.nodes[part.node].kind.is_action()).count() > 1,
        NodeKind::Repeat(repeat) => repeat.count != Count::Optional,
        _ => false,
    })
}
