//! The toml example beside the toml crate.

use contest::Role;
use fastrand::Rng;
use toml::de::DeTable;
use with_examples::toml::grammar::Toml;
use with_examples::toml::value::{self, Value};

use crate::jobs::Table;
use crate::options::Options;
use crate::race::Runner;
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("vs the faster", Role::Specialist)],
    has_mean: false,
    remarks: &[
        "The work differs. All three check the whole document and build sorted tables. descant borrows strings and \
         converts numbers. `toml::Table` also copies every key and string. `DeTable` borrows, leaves numbers as text, \
         and keeps a span for each key and value. The crate reads TOML 1.1, and the example 1.0.",
    ],
};

pub fn table(options: &Options) -> Table {
    let inputs =
        [("toml: this Cargo.lock", include_str!("../../../../Cargo.lock")), ("toml: settings", settings().leak())];
    let jobs = inputs.into_iter().filter(|(name, _)| options.jobs.admits(name)).filter_map(|(name, text)| {
        let ours = Toml::document().parse(text).expect("descant accepts the input");
        let theirs: toml::Table = text.parse().expect("the toml crate accepts the input");
        assert!(convert_table(ours) == theirs, "descant and the toml crate disagree about {name}");
        let runners = vec![
            Runner::new("descant", Role::Subject, |text| Toml::document().parse(text), &[text]),
            Runner::new("toml::Table", Role::Specialist, str::parse::<toml::Table>, &[text]),
            Runner::new("toml::de::DeTable", Role::Specialist, DeTable::parse, &[text]),
        ];
        super::job(name, text, runners, options)
    });
    Table { layout: LAYOUT, jobs: jobs.collect() }
}

fn convert_table(table: value::Table) -> toml::Table {
    table.entries.into_iter().map(|(name, value)| (name.into_owned(), convert(value))).collect()
}

fn convert(value: Value) -> toml::Value {
    match value {
        Value::Boolean(truth) => truth.into(),
        Value::Integer(number) => number.into(),
        Value::Float(number) => number.into(),
        Value::String(text) => text.into_owned().into(),
        Value::Datetime(moment) => toml::Value::Datetime(moment.to_string().parse().expect("it is RFC 3339")),
        Value::Array(items) => toml::Value::Array(items.into_iter().map(convert).collect()),
        Value::Table(table) => convert_table(table).into(),
        Value::Tables(tables) => tables.into_iter().map(convert_table).collect::<Vec<_>>().into(),
    }
}

/// About half a megabyte, with every type of value.
fn settings() -> String {
    let rng = &mut Rng::with_seed(1);
    let section = |index| {
        let (port, weight, day, enabled) = (rng.u16(1024..), rng.f32(), rng.u8(1..29), rng.bool());
        format!(
            r#"
# Generated, and not to be edited.
[services.worker-{index}]
enabled = {enabled}
ports = [{port}, 8_080, 0x1F91]
limits = {{ weight = {weight:?}, memory = "512 MiB" }}
log.path = 'C:\logs\worker-{index}.txt'
log.format = "%t\t%m\n"
started = 2024-03-{day:02}T07:32:00Z
notes = """
Takes jobs from the queue, \
and reports once a minute."""
"#
        )
    };
    (0..1500).map(section).collect()
}
