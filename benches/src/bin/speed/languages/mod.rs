//! The lua, python and toml examples, beside the tools that people use for those languages.

pub mod lua;
pub mod python;
pub mod toml;

use crate::options::Options;
use crate::race::{Job, Runner};

/// Gives `None` if the options leave out every runner.
fn job(name: &str, text: &str, mut runners: Vec<Runner>, options: &Options) -> Option<Job> {
    runners.retain(|runner| options.contestants.admits(runner.name));
    (!runners.is_empty()).then(|| Job { name: name.to_owned(), bytes: text.len(), runners })
}
