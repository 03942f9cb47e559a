//! Measures what descant costs a build, beside peg and pest, and prints one Markdown table.
//!
//! Most of the programs are the `examples/` of the contestants, which include the very grammar files
//! that the speed table times. Builds take turns, and the median of each counts.

mod options;
mod package;
mod programs;

use std::io;
use std::process::ExitCode;
use std::time::Duration;

use descant_benches::{print_header, print_row};
use options::{Options, Rows, USAGE};
use package::{Library, Package, Profile};
use programs::Programs;

fn main() -> ExitCode {
    let Some(options) = Options::parse(std::env::args().skip(1)) else {
        eprintln!("{USAGE}");
        return ExitCode::FAILURE;
    };
    print_header("cost", &["descant", "peg", "vs peg", "pest", "vs pest"]);
    let Options { grammars: count, rules, rounds, .. } = options;
    for rows in &options.rows {
        let printed = match rows {
            Rows::Clean => clean_builds(&options),
            Rows::Serde => clean_builds_beside_serde(&options),
            Rows::Rebuild => rebuild(&options),
            Rows::Size => sizes(),
            Rows::Grammars => {
                grammars("small_grammars", &format!("{count} small grammars"), &programs::small_grammars(count), rounds)
            }
            Rows::Rules => grammars(
                "large_grammar",
                &format!("one grammar of {rules} rules"),
                &programs::large_grammar(rules),
                rounds,
            ),
            Rows::Lua => lua(&options),
        };
        if let Err(error) = printed {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn clean_builds(options: &Options) -> io::Result<()> {
    let libraries = [Library::DescantFromGit, Library::Descant, Library::Peg, Library::Pest];
    let packages = examples(libraries, "four_grammars")?;
    let [git, path, peg, pest] = median_seconds(&packages, options.rounds, Package::time_clean_build)?;
    print_costs("clean debug build of four grammars, from a git URL, seconds", git, &[peg, pest], 2);
    print_costs("clean debug build of four grammars, from a path, seconds", path, &[peg, pest], 2);
    Ok(())
}

/// Most programs have serde's derive, which needs syn as descant and pest do.
fn clean_builds_beside_serde(options: &Options) -> io::Result<()> {
    let packages = examples([Library::DescantFromGit, Library::Peg, Library::Pest], "four_grammars")?;
    packages.iter().try_for_each(Package::add_serde)?;
    let [git, peg, pest] = median_seconds(&packages, options.rounds, Package::time_clean_build)?;
    print_costs("clean debug build beside serde's derive, from a git URL, seconds", git, &[peg, pest], 2);
    Ok(())
}

fn rebuild(options: &Options) -> io::Result<()> {
    let packages = examples([Library::Descant, Library::Peg], "four_grammars")?;
    let [descant, peg] = median_seconds(&packages, options.rounds, Package::time_rebuild)?;
    print_costs("debug rebuild after touching the main file, seconds", descant, &[peg], 3);
    Ok(())
}

fn sizes() -> io::Result<()> {
    let baseline = Package::around("examples/no_parser.rs", None)?.stripped_size()?;
    for (example, usage) in [("json_checker", "printing its error"), ("json_verdict", "using only the verdict")] {
        let [descant, peg] = examples([Library::Descant, Library::Peg], example)?;
        let [descant, peg] = [descant.stripped_size()?, peg.stripped_size()?].map(|size| size as f64 - baseline as f64);
        print_costs(&format!("bytes that a JSON checker adds to a stripped program, {usage}"), descant, &[peg], 0);
    }
    Ok(())
}

fn grammars(name: &str, what: &str, programs: &Programs, rounds: usize) -> io::Result<()> {
    let packages = [
        Package::with_source(name, &programs.descant, Library::Descant)?,
        Package::with_source(name, &programs.peg, Library::Peg)?,
    ];
    for profile in [Profile::Debug, Profile::Release] {
        let [descant, peg] = median_seconds(&packages, rounds, |package| package.time_program(profile))?;
        print_costs(&format!("{} build of {what}, seconds", profile.name()), descant, &[peg], 2);
    }
    Ok(())
}

fn lua(options: &Options) -> io::Result<()> {
    let package = Package::around("contestants/examples/examples/lua_grammar.rs", Some(Library::Descant))?;
    let [seconds] = median_seconds(&[package], options.rounds, Package::time_expansion)?;
    print_costs("expanding the Lua grammar with the macro unoptimised, seconds", seconds, &[], 3);
    Ok(())
}

/// The example of this name, as it is written for each of the `libraries`.
fn examples<const N: usize>(libraries: [Library; N], example: &str) -> io::Result<[Package; N]> {
    let mut packages = Vec::new();
    for library in libraries {
        let name = library.contestant();
        packages.push(Package::around(&format!("contestants/{name}/examples/{name}_{example}.rs"), Some(library))?);
    }
    Ok(packages.try_into().expect("there is a package for each library"))
}

fn median_seconds<const N: usize>(
    packages: &[Package; N],
    rounds: usize,
    build: impl Fn(&Package) -> io::Result<Duration>,
) -> io::Result<[f64; N]> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (package, times) in packages.iter().zip(&mut times) {
            times.push(build(package)?);
        }
    }
    Ok(times.map(|mut times| times.select_nth_unstable(rounds / 2).1.as_secs_f64()))
}

/// `peers` are the costs of peg and of pest, as far as they were measured.
fn print_costs(name: &str, descant: f64, peers: &[f64], decimals: usize) {
    let mut cells = vec![format!("{descant:.decimals$}")];
    for peer in peers {
        cells.extend([format!("{peer:.decimals$}"), format!("{:.2}x", descant / peer)]);
    }
    cells.resize(5, String::new());
    print_row(name, &cells);
}
