//! Measures what descant costs a build, as ratios to peg, and prints one Markdown table.
//!
//! The programs are the `examples/` of the two contestants, which include the very grammar files
//! that the speed table times. Builds take turns, and the best of each counts.

mod package;

use std::io;
use std::time::Duration;

use descant_benches::{print_header, print_row};
use package::{Package, ROOT};

const CLEAN_ROUNDS: usize = 3;
const REBUILD_ROUNDS: usize = 7;

/// descant, then peg.
type Pair<T> = [T; 2];

fn main() -> io::Result<()> {
    let crates = packages("four_grammars")?;
    let clean = best_seconds(&crates, CLEAN_ROUNDS, Package::time_clean_build)?;
    let rebuild = best_seconds(&crates, REBUILD_ROUNDS, Package::time_rebuild)?;

    let baseline = Package::new("examples/no_parser.rs", &[])?.stripped_size()? as f64;
    let [descant, peg] = packages("json_checker")?;
    let added = [descant.stripped_size()?, peg.stripped_size()?].map(|size| size as f64 - baseline);

    let lua = Package::new("contestants/examples/examples/lua_grammar.rs", &[&descant_dependency()])?;
    let [expansion] = best_seconds(&[lua], REBUILD_ROUNDS, Package::time_expansion)?;

    print_header("cost", &["descant", "peg", "ratio"]);
    print_costs("clean debug build of four grammars, seconds", clean, 2);
    print_costs("debug rebuild after touching the main file, seconds", rebuild, 3);
    print_costs("bytes that a JSON checker adds to a stripped program", added, 0);
    print_row("expanding the Lua grammar with the macro unoptimised, seconds", &[&format!("{expansion:.3}"), "", ""]);
    Ok(())
}

fn packages(example: &str) -> io::Result<Pair<Package>> {
    let package = |name: &str, dependency: &str| {
        let main = format!("contestants/{name}/examples/{name}_{example}.rs");
        let contest = format!("contest = {{ path = '{ROOT}/contest' }}");
        Package::new(&main, &[&contest, dependency])
    };
    Ok([package("descant", &descant_dependency())?, package("peg", "peg = '0.8'")?])
}

fn descant_dependency() -> String {
    format!("descant = {{ path = '{ROOT}/../runtime' }}")
}

fn best_seconds<const N: usize>(
    packages: &[Package; N],
    rounds: usize,
    build: fn(&Package) -> io::Result<Duration>,
) -> io::Result<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (package, best) in packages.iter().zip(&mut best) {
            *best = best.min(build(package)?.as_secs_f64());
        }
    }
    Ok(best)
}

fn print_costs(name: &str, [descant, peg]: Pair<f64>, decimals: usize) {
    let ratio = descant / peg;
    print_row(name, &[format!("{descant:.decimals$}"), format!("{peg:.decimals$}"), format!("{ratio:.2}x")]);
}
