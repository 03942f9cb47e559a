//! A grammar as an HTML page: a diagram, the sets and the choices of each rule, and the verdict.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::diagram::{self, Painter, anchor, visible};
use super::{Grammar, Rule, rows};
use crate::engine::description::{GrammarData, Rows, Shape};

const STYLE: &str = include_str!("page.css");

#[cfg(feature = "railroad")] // For the badge in rustdoc.
impl Grammar {
    /// A standalone HTML page with the railroad diagram and the sets of each rule, and links between the rules.
    ///
    /// ```no_run
    /// descant::grammar! {
    ///     parser Tree;
    ///     pub tree = "leaf" | "[" tree* % "," "]";
    /// }
    ///
    /// std::fs::write("tree.html", Tree::GRAMMAR.railroad_html())?;
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn railroad_html(&self) -> String {
        Page { grammar: self, callers: callers(self.0) }.to_string()
    }
}

struct Page<'a> {
    grammar: &'a Grammar,
    /// For each rule, the rules that use it.
    callers: Vec<BTreeSet<usize>>,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = escape(self.grammar.name());
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(f, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(f, "<title>The {name} grammar</title>\n<style>\n{STYLE}{}</style>\n</head>", diagram::STYLE)?;
        writeln!(f, "<body>\n<h1>The {name} grammar</h1>")?;
        writeln!(f, "<p>Round boxes are tokens, and square ones are rules. <code>$</code> is the end of input.</p>")?;
        writeln!(f, "<nav>")?;
        self.links(f, 0..self.grammar.rules().len())?;
        writeln!(f, "</nav>")?;
        let mut first_number = 1;
        for (index, rule) in self.grammar.rules().enumerate() {
            self.section(f, index, rule, first_number)?;
            first_number += rule.alternatives().len();
        }
        writeln!(f, "<footer>\n<h2>Verdict</h2>\n<p>{}</p>\n</footer>", prose(self.grammar.0.verdict))?;
        writeln!(f, "</body>\n</html>")
    }
}

impl Page<'_> {
    /// `first_number` is that of the rule's first production.
    fn section(&self, f: &mut Formatter<'_>, index: usize, rule: Rule, first_number: usize) -> fmt::Result {
        let grammar = self.grammar.0;
        writeln!(f, "<section id=\"{}\">\n<h2>{}</h2>", escape(&anchor(grammar, index)), escape(rule.name()))?;
        writeln!(f, "<figure>{}</figure>", Painter { grammar, links_rules: true }.rule(rule))?;
        let nullable = if rule.nullable() { "(nullable)" } else { "" };
        writeln!(f, "<dl>\n<dt>FIRST</dt><dd>{}{nullable}</dd>", tokens(rule.first()))?;
        writeln!(f, "<dt>FOLLOW</dt><dd>{}</dd>", tokens(rule.follow()))?;
        if !self.callers[index].is_empty() {
            writeln!(f, "<dt>Used in</dt><dd>")?;
            self.links(f, self.callers[index].iter().copied())?;
            writeln!(f, "</dd>")?;
        }
        writeln!(f, "</dl>\n<details><summary>PREDICT</summary>\n<table>")?;
        for (number, alternative) in (first_number..).zip(rule.alternatives()) {
            let (text, predict) = (escape(alternative.data.text), tokens(alternative.predict()));
            writeln!(f, "<tr><td>{number}. <code>{text}</code></td><td>{predict}</td></tr>")?;
        }
        self.rows(f, rule.data.choices)?;
        writeln!(f, "</table>\n</details>")?;
        if !rule.data.overlaps.is_empty() {
            writeln!(f, "<table class=\"overlaps\">\n<caption>Where PREDICT sets meet</caption>")?;
            self.rows(f, rule.data.overlaps)?;
            writeln!(f, "</table>")?;
        }
        writeln!(f, "</section>")
    }

    fn rows(&self, f: &mut Formatter<'_>, rows: Rows) -> fmt::Result {
        rows::read(rows).try_for_each(|(text, set)| match set {
            Some(set) => {
                writeln!(f, "<tr><td>{}</td><td>{}</td></tr>", escape(text), tokens(self.grammar.0.names(set)))
            }
            None => writeln!(f, "<tr><th colspan=\"2\">{}</th></tr>", escape(text)),
        })
    }

    fn links(&self, f: &mut Formatter<'_>, mut rules: impl Iterator<Item = usize>) -> fmt::Result {
        let grammar = self.grammar.0;
        rules.try_for_each(|index| {
            writeln!(f, "<a href=\"#{}\">{}</a>", escape(&anchor(grammar, index)), escape(grammar.rules[index].name))
        })
    }
}

fn callers(grammar: &GrammarData) -> Vec<BTreeSet<usize>> {
    let mut callers = vec![BTreeSet::new(); grammar.rules.len()];
    for (caller, rule) in grammar.rules.iter().enumerate() {
        let mut pending: Vec<_> = rule.alternatives.iter().map(|alternative| &alternative.shape).collect();
        while let Some(shape) = pending.pop() {
            match *shape {
                Shape::Token(_) | Shape::Take(_) => {}
                Shape::Rule(called) => _ = callers[called].insert(caller),
                Shape::Sequence(parts) | Shape::Choice(parts) => pending.extend(parts),
                Shape::Optional(inner) | Shape::Labelled(inner, _) => pending.push(inner),
                Shape::Repeat(inner, separator) => pending.extend([inner, separator]),
            }
        }
    }
    callers
}

fn tokens(names: impl Iterator<Item = &'static str>) -> String {
    names.map(|name| [r#"<code class="token">"#, &escape(name), "</code> "].concat()).collect()
}

/// `text`, with what is between backticks as code.
fn prose(text: &str) -> String {
    let mark =
        |(index, part)| if index % 2 == 0 { escape(part) } else { ["<code>", &escape(part), "</code>"].concat() };
    text.split('`').enumerate().map(mark).collect()
}

fn escape(text: &str) -> String {
    railroad::svg::encode_minimal(&visible(text)).into_owned()
}
