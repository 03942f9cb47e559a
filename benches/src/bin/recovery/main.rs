//! Makes the same typos in real `.proto` files for the proto example and for grmtools, and prints a table for each.

#[path = "../../../../examples/proto"]
mod proto {
    mod checks;
    mod comments;
    mod grammar;
    #[path = "check/measure.rs"]
    pub mod measure;
    #[allow(dead_code, reason = "only typos are made here")]
    #[path = "check/mutation.rs"]
    mod mutation;
    #[path = "check/options.rs"]
    pub mod options;
    mod outline;
    mod tree;
}

use std::process::ExitCode;
use std::time::Instant;

use proto::measure::{self, Reading};
use proto::options::Options;

fn main() -> ExitCode {
    let Err(message) = run() else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::FAILURE
}

fn run() -> Result<(), String> {
    let options = Options::parse("recovery")?;
    let lrpar = with_lrpar::Proto::default();
    measure::report("descant", &options, measure::with_descant)?;
    println!();
    measure::report("lrpar", &options, |text| with_lrpar(&lrpar, text))?;
    Ok(())
}

fn with_lrpar(lrpar: &with_lrpar::Proto, text: &str) -> Reading {
    let start = Instant::now();
    let (tree, errors) = lrpar.parse(text);
    let (time, mut definitions) = (start.elapsed(), Vec::new());
    if let Some(tree) = tree {
        lrpar.list_definitions(&tree, text, 0, &mut definitions);
    }
    Reading { definitions, errors, time }
}
