//! A grammar as plain text: numbered productions, the three sets, the LL(1) table, the other choices and the verdict.

use core::fmt::{self, Display, Formatter};

use super::{Grammar, rows};
use crate::engine::Token;
use crate::engine::description::{AlternativeData, GrammarData, RuleData, SetIndex};

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rules = self.0.rules;
        let printer = Printer {
            grammar: self.0,
            name_width: rules.iter().map(|rule| rule.name.chars().count()).max().unwrap_or(0),
            number_width: digits(rules.iter().map(|rule| rule.alternatives.len()).sum()),
        };
        printer.productions(f)?;
        printer.first_and_follow(f)?;
        printer.predict(f)?;
        printer.table(f)?;
        printer.choices(f)?;
        printer.overlaps(f)?;
        writeln!(f, "\nVerdict\n  {}", self.0.verdict)
    }
}

struct Printer {
    grammar: &'static GrammarData,
    name_width: usize,
    number_width: usize,
}

/// A rule, with the number of its first production.
#[derive(Clone, Copy)]
struct Row {
    rule: &'static RuleData,
    first_number: usize,
}

impl Row {
    fn productions(self) -> impl Iterator<Item = (usize, &'static AlternativeData)> {
        (self.first_number..).zip(self.rule.alternatives)
    }
}

impl Printer {
    fn rows(&self) -> impl Iterator<Item = Row> {
        self.grammar.rules.iter().scan(1, |next, rule| {
            let first_number = core::mem::replace(next, *next + rule.alternatives.len());
            Some(Row { rule, first_number })
        })
    }

    fn productions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Productions\n")?;
        for row in self.rows() {
            for (number, alternative) in row.productions() {
                self.number(f, number)?;
                self.name(f, row.rule.name)?;
                writeln!(f, " = {}", alternative.text)?;
            }
        }
        Ok(())
    }

    fn first_and_follow(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("\nFIRST\n")?;
        for Row { rule, .. } in self.rows() {
            self.name(f, rule.name)?;
            self.set(f, rule.first)?;
            f.write_str(if rule.nullable { "  (nullable)\n" } else { "\n" })?;
        }
        f.write_str("\nFOLLOW\n")?;
        for Row { rule, .. } in self.rows() {
            self.name(f, rule.name)?;
            self.set(f, rule.follow)?;
            f.write_str("\n")?;
        }
        Ok(())
    }

    fn predict(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("\nPREDICT\n")?;
        for row in self.rows() {
            for (number, alternative) in row.productions() {
                self.number(f, number)?;
                self.name(f, row.rule.name)?;
                self.set(f, alternative.predict)?;
                f.write_str("\n")?;
            }
        }
        Ok(())
    }

    /// A row for each rule and a column for each token. A cell holds several productions where their PREDICT sets
    /// meet, or where one token starts both an operand and an operator.
    fn table(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let vocabulary = self.grammar.vocabulary;
        f.write_str("\nLL(1) table\n")?;
        self.name(f, "")?;
        for token in vocabulary.tokens() {
            let name = vocabulary.name(token);
            spaces(f, self.column_width(token) - name.chars().count())?;
            f.write_str(name)?;
        }
        for row in self.rows() {
            f.write_str("\n")?;
            self.name(f, row.rule.name)?;
            for token in vocabulary.tokens() {
                spaces(f, self.column_width(token) - self.cell_width(row, token))?;
                let mut numbers = self.cell(row, token);
                match numbers.next() {
                    Some(first) => write!(f, "{first}")?,
                    None => f.write_str(".")?,
                }
                numbers.try_for_each(|number| write!(f, "/{number}"))?;
            }
        }
        f.write_str("\n")
    }

    fn choices(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut title = "\nChoices inside productions\n";
        for rule in self.grammar.rules {
            for (text, set) in rows::read(rule.choices) {
                f.write_str(core::mem::take(&mut title))?;
                let (name, indent) = if set.is_some() { ("", "  ") } else { (rule.name, "") };
                self.name(f, name)?;
                f.write_str(indent)?;
                self.text_and_set(f, text, set)?;
            }
        }
        Ok(())
    }

    fn overlaps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut title = "\nWhere PREDICT sets meet\n";
        for rule in self.grammar.rules {
            for (text, set) in rows::read(rule.overlaps) {
                f.write_str(core::mem::take(&mut title))?;
                self.name(f, rule.name)?;
                self.text_and_set(f, text, set)?;
            }
        }
        Ok(())
    }

    fn text_and_set(&self, f: &mut Formatter<'_>, text: &str, set: Option<SetIndex>) -> fmt::Result {
        write!(f, "  {text}")?;
        if let Some(set) = set {
            self.set(f, set)?;
        }
        f.write_str("\n")
    }

    fn cell(&self, row: Row, token: Token) -> impl Iterator<Item = usize> {
        row.productions()
            .filter(move |(_, alternative)| self.grammar.set(alternative.predict).contains(token))
            .map(|(number, _)| number)
    }

    fn cell_width(&self, row: Row, token: Token) -> usize {
        self.cell(row, token).map(|number| digits(number) + 1).sum::<usize>().saturating_sub(1).max(1)
    }

    fn column_width(&self, token: Token) -> usize {
        let heading = self.grammar.vocabulary.name(token).chars().count();
        2 + heading.max(self.grammar.most_rivals * (self.number_width + 1) - 1)
    }

    fn number(&self, f: &mut Formatter<'_>, number: usize) -> fmt::Result {
        write!(f, "  {number:>width$}", width = self.number_width)
    }

    fn name(&self, f: &mut Formatter<'_>, name: &str) -> fmt::Result {
        write!(f, "  {name}")?;
        spaces(f, self.name_width - name.chars().count())
    }

    fn set(&self, f: &mut Formatter<'_>, set: SetIndex) -> fmt::Result {
        let mut gap = "  ";
        self.grammar.names(set).try_for_each(|name| write!(f, "{}{name}", core::mem::replace(&mut gap, " ")))
    }
}

fn digits(number: usize) -> usize {
    number.checked_ilog10().map_or(1, |log| log as usize + 1)
}

fn spaces(f: &mut Formatter<'_>, count: usize) -> fmt::Result {
    (0..count).try_for_each(|_| f.write_str(" "))
}
