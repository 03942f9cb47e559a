//! The command line of this check, and of the benchmark that repeats its measurement.

use std::{env, fs};

use super::mutation::Source;

pub struct Options {
    pub seed: u64,
    pub shows_misses: bool,
    pub sources: Vec<Source>,
}

impl Options {
    pub fn parse(program: &str) -> Result<Self, String> {
        let usage = format!("usage: {program} [--misses] [--seed=N] FILE...");
        let mut options = Self { seed: 1, shows_misses: false, sources: Vec::new() };
        for argument in env::args().skip(1) {
            match argument.strip_prefix("--seed=").map(str::parse) {
                Some(Ok(seed)) => options.seed = seed,
                None if argument == "--misses" => options.shows_misses = true,
                _ if argument.starts_with("--") => return Err(usage),
                _ => {
                    let text = fs::read_to_string(&argument).map_err(|error| format!("{argument}: {error}"))?;
                    options.sources.push(Source::new(&argument, text)?);
                }
            }
        }
        if options.sources.is_empty() { Err(usage) } else { Ok(options) }
    }
}
