//! Times every contestant on every job, and prints Markdown tables.

mod allocations;
mod edge_cases;
mod generate;
mod growth;
mod jobs;
#[cfg(feature = "languages")]
mod languages;
mod options;
mod race;
mod report;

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
        return Err("the filters leave nothing to time".into());
    }
    for table in &tables {
        let outcomes: Vec<_> = table.jobs.iter().map(|job| job.race(options.rounds)).collect();
        report::print(&table.layout, &outcomes);
    }
    Ok(())
}
