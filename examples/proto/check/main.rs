//! Measures the recovery of the proto example, and holds its verdicts against protoc's, on real proto3 files and on
//! mutations of them.
//!
//! ```text
//! cargo run --example proto-check -- [--misses] [--seed=N] FILE...
//! ```

#[path = "../checks.rs"]
mod checks;
#[path = "../comments.rs"]
mod comments;
#[path = "../grammar.rs"]
mod grammar;
mod measure;
mod mutation;
mod options;
#[path = "../outline.rs"]
mod outline;
mod protoc;
#[path = "../tree.rs"]
mod tree;

use std::fmt::Display;
use std::process::ExitCode;

use grammar::Proto;
use measure::{Trial, percentage};
use mutation::{Kind, TYPOS};
use options::Options;

/// How many mutations go to protoc: of each kind of typo, and of any token.
const TYPOS_COMPARED: usize = 60;
const SCRAMBLES_COMPARED: usize = 600;

/// The percentages below which the check fails.
const LEAST_KEEPING_ALL: f64 = 90.0;
const LEAST_KEEPING_ALL_WITHOUT_CLOSER: f64 = 80.0;
const LEAST_WITH_ONE_ERROR: f64 = 95.0;

fn main() -> ExitCode {
    let Err(message) = run() else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::FAILURE
}

fn run() -> Result<(), String> {
    let options = Options::parse("proto-check")?;
    let trials = measure::report("descant", &options, measure::with_descant)?;
    compare_verdicts(&options)?;
    judge_recovery(&trials)
}

fn judge_recovery(trials: &[Trial]) -> Result<(), String> {
    let without_closer = trials.iter().filter(|trial| trial.kind == Kind::Delete("}"));
    let aims = [
        ("keep every definition", percentage(trials, |trial| trial.keeps_all), LEAST_KEEPING_ALL),
        (
            "keep every definition when a `}` is missing",
            percentage(without_closer, |trial| trial.keeps_all),
            LEAST_KEEPING_ALL_WITHOUT_CLOSER,
        ),
        ("give exactly one error", percentage(trials, |trial| trial.has_one_error), LEAST_WITH_ONE_ERROR),
    ];
    let missed = aims.into_iter().find(|(_, share, least)| share < least);
    missed.map_or(Ok(()), |(claim, _, least)| Err(format!("fewer than {least}% {claim}")))
}

fn compare_verdicts(Options { sources, seed, .. }: &Options) -> Result<(), String> {
    for source in sources {
        is_sound_to_both(&source.path, &source.text)?;
    }
    let counts = TYPOS.map(|kind| (kind, TYPOS_COMPARED)).into_iter().chain([(Kind::Scramble, SCRAMBLES_COMPARED)]);
    let (mut accepted, mut refused) = (0, 0);
    for mutation in counts.flat_map(|(kind, count)| kind.mutations(sources, count, *seed)) {
        if is_sound_to_both(&mutation, &mutation.text())? { accepted += 1 } else { refused += 1 }
    }
    println!("protoc agrees on {} files, {accepted} sound mutations and {refused} broken ones", sources.len());
    Ok(())
}

/// It is an error if protoc and the example disagree.
fn is_sound_to_both(name: &impl Display, text: &str) -> Result<bool, String> {
    match (protoc::syntax_error(text)?, Proto::file().parse(text).err()) {
        (None, Some(error)) => Err(format!("{name}: protoc accepts it, but: {error}")),
        (Some(complaint), None) => Err(format!("{name}: it is accepted, but: {complaint}")),
        (complaint, _) => Ok(complaint.is_none()),
    }
}
