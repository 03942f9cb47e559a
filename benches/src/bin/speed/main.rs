//! Times every contestant on every job, and prints Markdown tables.

// The tables share their helpers, and a build may have only some of the tables.
#![cfg_attr(not(feature = "default"), allow(dead_code))]

mod allocations;
mod documents;
#[cfg(feature = "libraries")]
mod edge_cases;
#[cfg(feature = "feature-costs")]
mod feature_costs;
mod generate;
#[cfg(feature = "libraries")]
mod growth;
mod jobs;
#[cfg(feature = "languages")]
mod languages;
#[cfg(feature = "libraries")]
mod libraries;
mod options;
mod race;
mod report;
#[cfg(feature = "small-formats")]
mod small_formats;
#[cfg(feature = "trees")]
mod trees;

use std::process::ExitCode;

use options::Options;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    let Some(options) = Options::parse(std::env::args().skip(1))? else {
        println!("{}", options::USAGE);
        return Ok(());
    };
    if cfg!(debug_assertions) {
        eprintln!("warning: without `--release` these figures mean nothing");
    }
    let tables = jobs::selected(&options)?;
    if tables.is_empty() {
        return Err("the Cargo features and the filters leave nothing to time".into());
    }
    for table in &tables {
        let outcomes: Vec<_> = table.jobs.iter().map(|job| job.race(options.rounds)).collect();
        report::print(&table.layout, &outcomes);
    }
    Ok(())
}
