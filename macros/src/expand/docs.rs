//! The grammar as documentation, on the struct and on each entry function.

use proc_macro2::TokenStream;

use crate::analysis::Sets;
use crate::resolve::{Grammar, RuleId, TokenSet};
use crate::support::words;
use crate::syntax::{Rule, Speller};

/// How many lines a listing has before it only counts the rest.
const MAX_LINES: usize = 400;
/// How many rules have their sets shown.
const MAX_SETS: usize = 60;
/// The length past which a line is cut.
const MAX_WIDTH: usize = 160;

pub fn parser(grammar: &Grammar<'_>, sets: &Sets) -> TokenStream {
    let productions = listing(grammar.syntax.rules.iter().flat_map(production).collect(), MAX_LINES);
    let table = |set: &dyn Fn(RuleId) -> TokenSet| {
        let row = |rule: RuleId| {
            format!(
                "{}: {}",
                grammar.rules[rule].name,
                set(rule)
                    .iter()
                    .take(MAX_WIDTH)
                    .map(|token| grammar.tokens[token].name.as_str())
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        };
        listing(grammar.rules.ids().map(row).collect(), MAX_SETS)
    };
    let (first, follow) =
        (table(&|rule| sets.first[grammar.rules[rule].body].clone()), table(&|rule| sets.rule_follow(rule)));
    let folded = |title: &str, table: &str| format!("<details><summary>{title}</summary>\n\n{table}\n\n</details>");
    attribute(
        &format!("# Grammar\n{productions}\n\n{}\n{}", folded("FIRST", &first), folded("FOLLOW", &follow)),
        &grammar.syntax.header.passed.docs,
        "A parser.",
    )
}

pub fn entry(rule: RuleId, grammar: &Grammar<'_>) -> TokenStream {
    let rule = grammar.rules[rule].syntax;
    attribute(
        &listing(production(rule), MAX_LINES),
        &rule.passed.docs,
        &format!("A parser for the rule `{}`.", rule.name.text),
    )
}

/// `text` as a paragraph after the user's `own` docs, or after `summary` if there are none.
fn attribute(text: &str, own: &TokenStream, summary: &str) -> TokenStream {
    let text = format!("{}\n\n{text}", if own.is_empty() { summary } else { "" });
    code!(#[doc = ""] #[doc = #text])
}

fn production(rule: &Rule) -> Vec<String> {
    let parameters: Vec<&str> = rule.parameters.iter().map(|parameter| parameter.text.as_str()).collect();
    let head = if parameters.is_empty() {
        rule.name.text.clone()
    } else {
        format!("{}<{}>", rule.name.text, parameters.join(", "))
    };
    let alternatives: Vec<String> =
        rule.alternatives.iter().map(|alternative| Speller::AS_WRITTEN.alternative(alternative)).collect();
    let one_line = format!("{head} = {};", alternatives.join(" | "));
    if one_line.len() <= 90 || alternatives.len() == 1 {
        return vec![one_line];
    }
    let line = |(index, alternative): (usize, &String)| {
        format!("    | {alternative}{}", if index + 1 == alternatives.len() { ";" } else { "" })
    };
    [format!("{head} =")].into_iter().chain(alternatives.iter().enumerate().map(line)).collect()
}

/// A code block, in which the user's text stays text: no line of it can close the fence.
fn listing(mut lines: Vec<String>, limit: usize) -> String {
    if lines.len() > limit {
        let more = lines.split_off(limit).len();
        lines.push(format!("… and {more} more lines: see GRAMMAR"));
    }
    let lines: Vec<String> = lines.iter().map(|line| words::shorten(&words::visible(line), MAX_WIDTH)).collect();
    format!("```text\n{}\n```", lines.join("\n"))
}
