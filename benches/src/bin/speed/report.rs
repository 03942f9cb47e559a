//! A table: a speed for each runner, then descant's ratios and allocations.

use contest::Role;
use descant_benches::{print_header, print_row};

use crate::race::Outcome;

/// What a table shows beside the speeds.
pub struct Layout {
    /// A column for each: descant's speed over that of the fastest runner in the role.
    pub ratios: &'static [(&'static str, Role)],
    /// Whether the jobs are alike enough for a mean of their ratios.
    pub has_mean: bool,
    /// What a reader must know to compare the figures.
    pub remarks: &'static [&'static str],
}

struct Column {
    title: &'static str,
    unit: Unit,
    /// One for each job; `None` where a runner took no part.
    values: Vec<Option<f64>>,
}

enum Unit {
    Speed,
    Ratio,
    Count,
}

pub fn print(layout: &Layout, outcomes: &[Outcome]) {
    let columns = columns(layout, outcomes);
    let cells = |cell: &dyn Fn(&Column) -> Option<f64>| -> Vec<String> {
        columns.iter().map(|column| column.format(cell(column))).collect()
    };
    let titles: Vec<_> = columns.iter().map(|column| column.title).collect();
    print_header("MB/s", &titles);
    for (row, outcome) in outcomes.iter().enumerate() {
        print_row(&outcome.job, &cells(&|column| column.values[row]));
    }
    if layout.has_mean && columns.iter().any(|column| column.mean_ratio().is_some()) {
        print_row("geometric mean", &cells(&Column::mean_ratio));
    }
    println!();
    layout.remarks.iter().for_each(|remark| println!("{remark}\n"));
}

fn columns(layout: &Layout, outcomes: &[Outcome]) -> Vec<Column> {
    let mut columns = Vec::new();
    let mut add = |title, unit, value: &dyn Fn(&Outcome) -> Option<f64>| {
        let values: Vec<_> = outcomes.iter().map(value).collect();
        if values.iter().any(Option::is_some) {
            columns.push(Column { title, unit, values });
        }
    };
    for name in runner_names(outcomes) {
        add(name, Unit::Speed, &|outcome| {
            let score = outcome.scores.iter().find(|score| score.name == name)?;
            Some(score.megabytes_per_second)
        });
    }
    for &(title, role) in layout.ratios {
        add(title, Unit::Ratio, &|outcome| Some(top_speed(outcome, Role::Subject)? / top_speed(outcome, role)?));
    }
    add("descant's allocations", Unit::Count, &|outcome| {
        let score = outcome.scores.iter().find(|score| score.role == Role::Subject)?;
        Some(score.allocations as f64)
    });
    columns
}

/// Each name once, in order of first appearance.
fn runner_names(outcomes: &[Outcome]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for score in outcomes.iter().flat_map(|outcome| &outcome.scores) {
        if !names.contains(&score.name) {
            names.push(score.name);
        }
    }
    names
}

fn top_speed(outcome: &Outcome, role: Role) -> Option<f64> {
    let scores = outcome.scores.iter().filter(|score| score.role == role);
    scores.map(|score| score.megabytes_per_second).reduce(f64::max)
}

impl Column {
    /// Only ratios have a mean: columns of speeds cover different jobs, so theirs would mislead.
    fn mean_ratio(&self) -> Option<f64> {
        let logarithms: Vec<f64> = self.values.iter().flatten().map(|value| value.ln()).collect();
        let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
        matches!(self.unit, Unit::Ratio).then(|| mean.exp())
    }

    fn format(&self, value: Option<f64>) -> String {
        value.map_or_else(String::new, |value| match self.unit {
            Unit::Ratio => format!("{value:.2}x"),
            Unit::Speed | Unit::Count => format!("{value:.0}"),
        })
    }
}
