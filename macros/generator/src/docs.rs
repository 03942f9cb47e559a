//! The grammar as documentation, on the struct and on each entry function. Its size is bounded whatever the grammar's.

use descant_analyser::analysis::Sets;
use descant_frontend::resolve::{Grammar, RuleId, TokenSet, end_last};
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::words;
use descant_frontend::syntax::{Alternative, Rule, Speller};
use proc_macro2::TokenStream;

use crate::verdict::{Row, Verdict};

/// How many lines a listing has before it says where the rest is.
pub const MAX_PRODUCTION_LINES: usize = 400;
const MAX_SET_LINES: usize = 150;
/// How many tokens of one set are named.
const MAX_SET_TOKENS: usize = 60;
/// The width past which a line goes on in the next.
const WIDTH: usize = 88;
/// The length past which a line that cannot be broken is cut.
const MAX_LINE: usize = 240;
/// A longer name does not widen the column of names.
const MAX_NAME_COLUMN: usize = 24;

/// A grammar with broken parts has no `verdict`.
pub fn parser(grammar: &Grammar<'_>, sets: &Sets, verdict: Option<&Verdict>) -> TokenStream {
    let mut lines = Vec::new();
    for rule in grammar.syntax.rules.iter().take(MAX_PRODUCTION_LINES + 1) {
        lines.append(&mut production(rule));
    }
    let productions = listing(lines, MAX_PRODUCTION_LINES);
    let first = folded_table("FIRST", grammar, &|rule| first_members(rule, sets, grammar));
    let follow = folded_table("FOLLOW", grammar, &|rule| members(&sets.rule_follow(rule), grammar));
    let mut text = format!("# Grammar\n{productions}\n\n{first}\n{follow}");
    if let Some(verdict) = verdict {
        text.push_str(&folded_rows("Choices inside productions", &verdict.choices, grammar));
        text.push_str(&folded_rows("Where PREDICT sets meet", &verdict.overlaps, grammar));
        let sentence =
            wrap("Verdict:", verdict.sentence.replace('`', "").split(' ').map(str::to_owned).collect::<Vec<_>>());
        text.push_str(&format!("\n\n{}", listing(sentence, MAX_SET_LINES)));
    }
    let header = &grammar.syntax.header;
    attribute(&header.passed.docs, if header.sets_only { "The sets of a grammar." } else { "A parser." }, &text)
}

pub fn entry(rule: RuleId, grammar: &Grammar<'_>) -> TokenStream {
    let rule = grammar.rules[rule].syntax;
    let summary = format!("A parser for the rule `{}`.", rule.name.text);
    attribute(&rule.passed.docs, &summary, &listing(production(rule), MAX_PRODUCTION_LINES))
}

/// `text` as a paragraph after the user's `own` docs, or after `summary` if there are none.
fn attribute(own: &TokenStream, summary: &str, text: &str) -> TokenStream {
    let text = format!("{}\n\n{text}", if own.is_empty() { summary } else { "" });
    code!(#[doc = ""] #[doc = #text])
}

/// A rule on one line if it fits, and otherwise with a line for each alternative.
pub fn production(rule: &Rule) -> Vec<String> {
    let parameters = words::joined(rule.parameters.iter().map(|parameter| &parameter.text), ", ");
    let parameters = if parameters.is_empty() { parameters } else { format!("<{parameters}>") };
    let parameters = parameters + &rule.brackets_spelling();
    let head = format!("{}{}{parameters} =", if rule.is_entry { "pub " } else { "" }, rule.name.text);
    let alternatives = rule.alternatives.iter().map(parts).collect::<Vec<_>>();
    let mut lines = wrap(&head, alternatives.join(&"|".to_owned()));
    if lines.len() > 1 && alternatives.len() > 1 {
        lines = vec![head];
        for parts in alternatives {
            lines.append(&mut wrap("    |", parts));
        }
    }
    if let Some(last) = lines.last_mut() {
        last.push(';');
    }
    lines
}

/// An alternative, split where a line may break: never inside a literal or a pattern.
fn parts(alternative: &Alternative) -> Vec<String> {
    let speller = Speller::AS_WRITTEN;
    let mut items = speller.items(alternative);
    let Some(first) = items.first_mut() else { return vec![speller.alternative(alternative)] };
    first.insert_str(0, &speller.attributes(alternative));
    items
}

fn folded_table(title: &str, grammar: &Grammar<'_>, set: &dyn Fn(RuleId) -> Vec<String>) -> String {
    let widths = grammar.parser_rules().map(|rule| grammar.rules[rule].name.chars().count());
    let width = widths.filter(|&width| width <= MAX_NAME_COLUMN).max().unwrap_or(0);
    let mut rows = Vec::new();
    for rule in grammar.parser_rules().take(MAX_SET_LINES + 1) {
        rows.append(&mut wrap(&format!("{:width$} ", grammar.rules[rule].name), set(rule)));
    }
    folded(title, listing(rows, MAX_SET_LINES))
}

/// The rows of each rule below its name, or nothing if there are none.
fn folded_rows(title: &str, rows: &IdVec<RuleId, Vec<Row>>, grammar: &Grammar<'_>) -> String {
    let mut lines = Vec::new();
    for (rule, rows) in rows.iter() {
        if !rows.is_empty() {
            lines.push(format!("in {}", grammar.rules[rule].name));
        }
        for Row { text, tokens } in rows {
            match tokens {
                _ if lines.len() > MAX_SET_LINES => break,
                Some(tokens) => lines.append(&mut wrap(&format!("    {text} "), members(tokens, grammar))),
                None => lines.push(format!("  {text}")),
            }
        }
    }
    if lines.is_empty() { String::new() } else { format!("\n{}", folded(title, listing(lines, MAX_SET_LINES))) }
}

fn folded(title: &str, listing: String) -> String {
    format!("<details><summary>{title}</summary>\n\n{listing}\n\n</details>")
}

/// The names of the tokens in the order of `GRAMMAR`'s sets, where the end of input is last.
pub fn members(set: &TokenSet, grammar: &Grammar<'_>) -> Vec<String> {
    let mut names = Vec::from_iter(end_last(set).take(MAX_SET_TOKENS).map(|token| grammar.tokens[token].name.clone()));
    if set.len() > MAX_SET_TOKENS {
        names.push(format!("… and {} more", set.len() - MAX_SET_TOKENS));
    }
    names
}

/// The [`members`] of a rule's FIRST set, and whether it can be empty.
pub fn first_members(rule: RuleId, sets: &Sets, grammar: &Grammar<'_>) -> Vec<String> {
    let body = grammar.rules[rule].body;
    let mut names = members(&sets.first[body], grammar);
    if sets.nullable[body] {
        names.push("(nullable)".to_owned());
    }
    names
}

/// `head` and then `parts`, which go on below the first of them when the line is full.
pub fn wrap(head: &str, parts: Vec<String>) -> Vec<String> {
    let indent = " ".repeat(head.chars().count().min(MAX_NAME_COLUMN + 1));
    let (mut lines, mut line) = (Vec::new(), head.to_owned());
    for (index, part) in parts.iter().enumerate() {
        if index > 0 && line.chars().count() + 1 + part.chars().count() > WIDTH {
            lines.push(std::mem::replace(&mut line, indent.clone()));
        }
        line.extend([" ", part]);
    }
    lines.push(line);
    lines
}

/// A code block, in which the user's text stays text: no line starts with a backtick, so none can close the fence.
pub fn listing(lines: Vec<String>, limit: usize) -> String {
    let shown =
        words::joined(lines.iter().take(limit).map(|line| words::shorten(&words::visible(line), MAX_LINE)), "\n");
    let rest = if lines.len() > limit { "\n… print `GRAMMAR` for the rest" } else { "" };
    format!("```text\n{shown}{rest}\n```")
}
