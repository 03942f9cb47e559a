//! How much of a file a parser keeps after one typo. The benchmarks measure another parser with this too.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::grammar::Proto;
use super::mutation::{Kind, Source, TYPOS};
use super::options::Options;
use super::outline::outline;

/// The most mutations of each kind.
const CASES: usize = 500;

/// What a parser made of a text.
pub struct Reading {
    /// The depth, kind and name of each entry of the outline, so one that lands in the wrong parent counts as lost.
    pub definitions: Vec<(usize, String, String)>,
    pub errors: Vec<String>,
    /// Of the parse alone.
    pub time: Duration,
}

pub fn with_descant(text: &str) -> Reading {
    let start = Instant::now();
    let recovered = Proto::file().parse_recovering(text);
    let time = start.elapsed();
    let entries = outline(&recovered.value.unwrap_or_default());
    Reading {
        definitions: entries.iter().map(|entry| (entry.depth, entry.kind.into(), entry.name.text.into())).collect(),
        errors: recovered.errors.iter().map(ToString::to_string).collect(),
        time,
    }
}

/// One typo, and what came of it.
pub struct Trial {
    pub kind: Kind,
    pub keeps_all: bool,
    pub has_one_error: bool,
    time: Duration,
    /// The typo and its errors, in words.
    story: String,
}

/// Tries the parser that `read` runs on typos of every kind, and prints how it did.
pub fn report(parser: &str, options: &Options, read: impl Fn(&str) -> Reading) -> Result<Vec<Trial>, String> {
    let trials = trials(&options.sources, options.seed, read)?;
    let misses = trials.iter().filter(|trial| !(trial.keeps_all && trial.has_one_error));
    misses.filter(|_| options.shows_misses).for_each(|miss| println!("{}", miss.story));
    print_table(parser, &trials);
    Ok(trials)
}

/// Typos that leave the file sound, such as a `;` lost after a `}`, are left out.
fn trials(sources: &[Source], seed: u64, read: impl Fn(&str) -> Reading) -> Result<Vec<Trial>, String> {
    let mut definitions = HashMap::new();
    for Source { path, text, .. } in sources {
        let sound = read(text);
        if !sound.errors.is_empty() || sound.definitions != with_descant(text).definitions {
            return Err(format!("{path} is misread as it stands: {:?}", sound.errors));
        }
        definitions.insert(path, sound.definitions);
    }
    let mut trials = Vec::new();
    for kind in TYPOS {
        for mutation in kind.mutations(sources, CASES, seed) {
            let text = mutation.text();
            if Proto::file().parse(&text).is_err() {
                let Reading { definitions: kept, errors, time } = read(&text);
                let keeps_all = kept == definitions[&mutation.source.path];
                let loss = if keeps_all { "" } else { ", and definitions are lost" };
                let story = format!("{mutation}{loss}\n    {}", errors.join("\n    "));
                trials.push(Trial { kind, keeps_all, has_one_error: errors.len() == 1, time, story });
            }
        }
    }
    Ok(trials)
}

pub fn percentage<'a>(trials: impl IntoIterator<Item = &'a Trial>, holds: fn(&Trial) -> bool) -> f64 {
    let (hits, count) =
        trials.into_iter().fold((0, 0), |(hits, count), trial| (hits + u32::from(holds(trial)), count + 1));
    100.0 * f64::from(hits) / f64::from(count.max(1))
}

/// Prints a Markdown table, with a row for each kind of typo and one for all.
fn print_table(parser: &str, trials: &[Trial]) {
    println!("| {parser} | cases | keep every definition | give exactly one error | mean time | longest |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    for kind in TYPOS.map(Some).into_iter().chain([None]) {
        let row = || trials.iter().filter(|trial| kind.is_none_or(|kind| trial.kind == kind));
        let (name, cases) = (kind.map_or("all".to_owned(), |kind| kind.to_string()), row().count());
        let (kept, single) =
            (percentage(row(), |trial| trial.keeps_all), percentage(row(), |trial| trial.has_one_error));
        let times = || row().map(|trial| trial.time);
        let mean = times().sum::<Duration>().div_f64(cases.max(1) as f64);
        let longest = times().max().unwrap_or_default();
        println!("| {name} | {cases} | {kept:.1}% | {single:.1}% | {mean:.1?} | {longest:.1?} |");
    }
}
