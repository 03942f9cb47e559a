//! Makes the same typos in real `.proto` files for the proto example and for grmtools, and prints a table for each.
//! A third table says what `#[repair]` costs on the files as they are.

#[path = "../../../../examples/proto"]
mod proto {
    mod checks;
    mod comments;
    pub mod grammar;
    #[path = "check/measure.rs"]
    pub mod measure;
    #[allow(dead_code, reason = "only typos are made here")]
    #[path = "check/mutation.rs"]
    mod mutation;
    #[path = "check/options.rs"]
    pub mod options;
    mod outline;
    mod tree;
    pub mod without_repair {
        include!(concat!(env!("OUT_DIR"), "/proto_without_repair.rs"));
    }
}

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use descant_benches::{print_header, print_row};
use proto::measure::{self, Reading};
use proto::options::Options;
use proto::{grammar, without_repair};

const ROUNDS: usize = 200;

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
    println!();
    print_header("sound input", &["time with `#[repair]`, to that without"]);
    let (with, without) = (grammar::Proto::file, without_repair::Proto::file);
    let texts = Vec::from_iter(options.sources.iter().map(|source| source.text.as_str()));
    print_ratio(
        "`parse`",
        &texts,
        [&|text| drop(black_box(with().parse(text))), &|text| drop(black_box(without().parse(text)))],
    );
    print_ratio(
        "`parse_recovering`",
        &texts,
        [&|text| drop(black_box(with().parse_recovering(text))), &|text| {
            drop(black_box(without().parse_recovering(text)))
        }],
    );
    Ok(())
}

/// The two `parsers` take turns, and the best time of each on each text counts.
fn print_ratio<'a>(name: &str, texts: &[&'a str], parsers: [&dyn Fn(&'a str); 2]) {
    let mut best = parsers.map(|_| vec![Duration::MAX; texts.len()]);
    for _ in 0..ROUNDS {
        for (parse, times) in parsers.iter().zip(&mut best) {
            for (text, time) in texts.iter().zip(times) {
                let start = Instant::now();
                parse(text);
                *time = start.elapsed().min(*time);
            }
        }
    }
    let [with, without] = best.map(|times| times.into_iter().sum::<Duration>());
    print_row(name, &[format!("{:.2}", with.div_duration_f64(without))]);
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
