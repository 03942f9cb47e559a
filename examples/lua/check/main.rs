//! Holds the Lua grammar against `luac5.4 -p`, on real files and on mutations of them, and measures recovery.
//!
//! ```text
//! cargo run --example lua-check -- [--misses] [--seed=N] FILE...
//! ```

#[path = "../grammar.rs"]
mod grammar;
#[path = "../literals.rs"]
mod literals;
mod luac;
mod mutation;
mod source;
#[path = "../tree.rs"]
mod tree;

use std::collections::BTreeMap;
use std::env;
use std::process::ExitCode;

use descant::{Error, ErrorKind};
use grammar::Lua;
use luac::Verdict;
use mutation::{Mutation, Random};
use source::Source;

const MUTATIONS: usize = 3000;
const PAIRS: usize = 1000;
/// The percentages below which the check fails.
const LEAST_WITH_ONE_ERROR: f64 = 98.0;
const LEAST_FINDING_BOTH: f64 = 90.0;

/// A mutation that makes a syntax error.
struct Mistake<'a> {
    source: &'a Source,
    mutation: Mutation,
    /// Where its first error stands, as an offset in the unchanged file.
    offset: usize,
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|argument| argument.starts_with("--"));
    run(&flags, &paths).map_or_else(
        |message| {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(flags: &[String], paths: &[String]) -> Result<(), String> {
    let (mut seed, mut shows_misses) = (1, false);
    for flag in flags {
        match flag.strip_prefix("--seed=").map(str::parse) {
            Some(Ok(number)) => seed = number,
            None if flag == "--misses" => shows_misses = true,
            _ => return Err("usage: lua-check [--misses] [--seed=N] FILE...".into()),
        }
    }
    let mut random = Random::new(seed);
    let sources = sound_sources(paths)?;
    let mistakes = compare_mutations(&sources, &mut random)?;
    let single = report("one mistake gives exactly one error", &single_errors(&mistakes), shows_misses);
    let double = report("two mistakes are both found", &double_errors(&mistakes, &mut random)?, shows_misses);
    if single < LEAST_WITH_ONE_ERROR || double < LEAST_FINDING_BOTH {
        return Err(format!(
            "recovery is below {LEAST_WITH_ONE_ERROR}% for one mistake, or {LEAST_FINDING_BOTH}% for two"
        ));
    }
    Ok(())
}

fn sound_sources(paths: &[String]) -> Result<Vec<Source>, String> {
    let mut sources = Vec::new();
    for path in paths {
        let text = descant_examples::read_text(path.as_ref())?;
        let text = grammar::without_shebang(&text);
        if compare(path, text)?.0 == Verdict::Accepted {
            sources.push(Source::new(path, text)?);
        }
    }
    println!("{} files have luac's verdict: {} are accepted", paths.len(), sources.len());
    sources.retain(|source| !source.tokens.is_empty());
    if sources.is_empty() { Err("there is no Lua code to mutate".into()) } else { Ok(sources) }
}

/// What luac says of `text`, and where the grammar finds an error. It is an error if they disagree.
fn compare(name: &str, text: &str) -> Result<(Verdict, Option<usize>), String> {
    match (luac::verdict(text)?, Lua::chunk().parse(text).err()) {
        (Verdict::Accepted, Some(error)) => Err(format!("{name}: luac accepts it, but: {error}")),
        (Verdict::BadSyntax(message), None) => Err(format!("{name}: it is accepted, but: {message}")),
        (verdict, error) => Ok((verdict, first_error(name, text, error)?)),
    }
}

/// Where `parse_recovering` puts its first error. That must be the one of `parse`, unless a repair has kept a block from
/// failing, or has let one run.
fn first_error(name: &str, text: &str, of_parse: Option<Error>) -> Result<Option<usize>, String> {
    let first = Lua::chunk().parse_recovering(text).errors.into_iter().next();
    let is_of_block = |error: &Option<Error>| error.as_ref().is_some_and(|error| error.kind() == ErrorKind::Action);
    if first.is_some() != of_parse.is_some() || (first != of_parse && !is_of_block(&first) && !is_of_block(&of_parse)) {
        return Err(format!("{name}: `parse` gives {of_parse:?}, but recovery {first:?}"));
    }
    Ok(first.map(|error| error.span().start))
}

fn compare_mutations<'a>(sources: &'a [Source], random: &mut Random) -> Result<Vec<Mistake<'a>>, String> {
    let (mut mistakes, mut accepted, mut other_refusals) = (Vec::new(), 0, BTreeMap::<_, usize>::new());
    for _ in 0..MUTATIONS {
        let source = random.pick(sources);
        let mutation = Mutation::random(source, random);
        match compare(&mutation.describe(source), &mutation.apply(&source.text))? {
            (Verdict::Refused(reason), _) => *other_refusals.entry(reason).or_default() += 1,
            (_, Some(offset)) => mistakes.push(Mistake { source, mutation, offset: mutation.offset_before(offset) }),
            (_, None) => accepted += 1,
        }
    }
    println!("{MUTATIONS} mutations: both accept {accepted}, both refuse {}, and luac refuses for", mistakes.len());
    other_refusals.iter().for_each(|(reason, count)| println!("{count:>6} {reason}"));
    Ok(mistakes)
}

/// A trial of recovery. If it missed, this says how.
type Trial = Result<(), String>;

fn single_errors(mistakes: &[Mistake<'_>]) -> Vec<Trial> {
    let trial = |&Mistake { source, mutation, .. }: &Mistake<'_>| {
        let errors = Lua::chunk().parse_recovering(&mutation.apply(&source.text)).errors;
        if errors.len() == 1 { Ok(()) } else { Err(miss(&[mutation], source, &errors)) }
    };
    mistakes.iter().map(trial).collect()
}

/// Makes two mistakes in different functions of one file. Each counts as found if an error stands where it stands alone.
fn double_errors(mistakes: &[Mistake<'_>], random: &mut Random) -> Result<Vec<Trial>, String> {
    let mut partners = Vec::new();
    for one in mistakes {
        let others: Vec<_> = mistakes.iter().filter(|other| are_apart(one, other)).collect();
        if !others.is_empty() {
            partners.push((one, others));
        }
    }
    if partners.is_empty() {
        return Err("no file has two functions".into());
    }
    let trial = |_| {
        let (one, others) = random.pick(&partners);
        let mut pair = [one, *random.pick(others)];
        pair.sort_by_key(|mistake| mistake.mutation.span);
        let [first, second] = pair.map(|mistake| mistake.mutation);
        let errors = Lua::chunk().parse_recovering(&first.apply(&second.apply(&one.source.text))).errors;
        let mut offsets: Vec<_> =
            errors.iter().map(|error| second.offset_before(first.offset_before(error.span().start))).collect();
        // One error cannot stand for both.
        let are_found = pair.iter().all(|mistake| {
            offsets.iter().position(|&offset| offset == mistake.offset).map(|index| offsets.remove(index)).is_some()
        });
        if are_found { Ok(()) } else { Err(miss(&[first, second], one.source, &errors)) }
    };
    Ok((0..PAIRS).map(trial).collect())
}

fn are_apart(one: &Mistake<'_>, other: &Mistake<'_>) -> bool {
    std::ptr::eq(one.source, other.source)
        && one.mutation.function.zip(other.mutation.function).is_some_and(|(one, other)| one != other)
}

fn miss(mutations: &[Mutation], source: &Source, errors: &[Error]) -> String {
    let mutations = mutations.iter().map(|mutation| mutation.describe(source));
    mutations.chain(errors.iter().map(|error| format!("    {error}"))).collect::<Vec<_>>().join("\n")
}

/// Prints and returns the percentage of `trials` that did not miss.
fn report(claim: &str, trials: &[Trial], shows_misses: bool) -> f64 {
    let misses: Vec<_> = trials.iter().filter_map(|trial| trial.as_ref().err()).collect();
    misses.iter().filter(|_| shows_misses).for_each(|miss| println!("{miss}\n"));
    let hits = trials.len() - misses.len();
    let percentage = 100.0 * hits as f64 / trials.len().max(1) as f64;
    println!("{claim}: {percentage:.1}% ({hits} of {})", trials.len());
    percentage
}
