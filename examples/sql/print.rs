//! Writes a tree as SQL again, with parentheses round each operator and join. `{:#}` gives each clause its own line.

use std::fmt::{Display, Formatter, Result};

use super::tree::{
    Arguments, Case, Column, Constraint, Direction, Expr, Join, JoinKind, Predicate, Query, Table, Test,
};

/// Writes `lead` and the items with commas between them, or nothing if there are no items.
fn list(f: &mut Formatter<'_>, lead: &str, items: impl IntoIterator<Item: Display>) -> Result {
    let mut items = items.into_iter().enumerate();
    items.try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { lead } else { ", " }))
}

impl Display for Query<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let gap = if f.alternate() { '\n' } else { ' ' };
        let clause = |keyword| format!("{gap}{keyword} ");
        let order = self.order.iter().map(|(key, direction)| match direction {
            Direction::Ascending => format!("{key} ASC"),
            Direction::Descending => format!("{key} DESC"),
        });
        list(f, if self.distinct { "SELECT DISTINCT " } else { "SELECT " }, &self.columns)?;
        list(f, &clause("FROM"), &self.from)?;
        list(f, &clause("WHERE"), &self.filter)?;
        list(f, &clause("GROUP BY"), &self.groups)?;
        list(f, &clause("HAVING"), &self.having)?;
        list(f, &clause("ORDER BY"), order)?;
        list(f, &clause("LIMIT"), &self.limit)?;
        list(f, &clause("OFFSET"), &self.offset)
    }
}

impl Display for Column<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::All => write!(f, "*"),
            Self::AllOf(table) => write!(f, "{table}.*"),
            Self::Expr(expr, alias) => write!(f, "{expr}").and_then(|()| list(f, " AS ", alias)),
        }
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Named(path, alias) => write!(f, "{}", path.join(".")).and_then(|()| list(f, " AS ", alias)),
            Self::Subquery(query, alias) => write!(f, "({query})").and_then(|()| list(f, " AS ", alias)),
            Self::Joined(first, joins) => {
                write!(f, "{}{first}", "(".repeat(joins.len()))?;
                joins.iter().try_for_each(|join| write!(f, " {join})"))
            }
        }
    }
}

impl Display for Join<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let kind = match self.kind {
            JoinKind::Inner => "INNER",
            JoinKind::Left => "LEFT",
            JoinKind::Right => "RIGHT",
            JoinKind::Full => "FULL",
            JoinKind::Cross => "CROSS",
        };
        write!(f, "{kind} JOIN {}", self.right)?;
        match &self.constraint {
            Some(Constraint::On(condition)) => write!(f, " ON {condition}"),
            Some(Constraint::Using(names)) => write!(f, " USING ({})", names.join(", ")),
            None => Ok(()),
        }
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Literal(text) => write!(f, "{text}"),
            Self::Column(path) => write!(f, "{}", path.join(".")),
            Self::Call(name, arguments) => write!(f, "{name}({arguments})"),
            Self::Not(operand) => write!(f, "(NOT {operand})"),
            Self::Minus(operand) => write!(f, "(-{operand})"),
            Self::Chain(first, links) => {
                write!(f, "{}{first}", "(".repeat(links.len()))?;
                links.iter().try_for_each(|(operator, operand)| write!(f, " {operator} {operand})"))
            }
            Self::Test(test) => write!(f, "({test})"),
            Self::Case(case) => write!(f, "{case}"),
            Self::Exists(query) => write!(f, "EXISTS ({query})"),
            Self::Subquery(query) => write!(f, "({query})"),
        }
    }
}

impl Display for Arguments<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Star => write!(f, "*"),
            Self::Distinct(arguments) => list(f, "DISTINCT ", arguments),
            Self::List(arguments) => list(f, "", arguments),
        }
    }
}

impl Display for Test<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let not = if self.negated { "NOT " } else { "" };
        write!(f, "{} ", self.subject)?;
        match &self.predicate {
            Predicate::Compare(operator, other) => write!(f, "{operator} {other}"),
            Predicate::Null => write!(f, "IS {not}NULL"),
            Predicate::Between { low, high } => write!(f, "{not}BETWEEN {low} AND {high}"),
            Predicate::Like { pattern, escape } => {
                write!(f, "{not}LIKE {pattern}").and_then(|()| list(f, " ESCAPE ", escape))
            }
            Predicate::InList(members) => list(f, &format!("{not}IN ("), members).and_then(|()| write!(f, ")")),
            Predicate::InQuery(query) => write!(f, "{not}IN ({query})"),
        }
    }
}

impl Display for Case<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "CASE")?;
        list(f, " ", &self.subject)?;
        self.arms.iter().try_for_each(|(condition, result)| write!(f, " WHEN {condition} THEN {result}"))?;
        list(f, " ELSE ", &self.otherwise)?;
        write!(f, " END")
    }
}
