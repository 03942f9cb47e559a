//! The analysis of `#[scannerless]` against the twin, without rustc.
//!
//! `DESCANT_READINGS_GRAMMARS=5000` tries more grammars, and `DESCANT_READINGS_SEED=9000` other ones. With `--nocapture`
//! the test prints what became of them, and `DESCANT_READINGS_SHOW=1` adds those refused for another reason than a draw.

mod interpreter;

use std::collections::BTreeMap;
use std::ops::Range;
use std::thread;

use descant_analyser::analysis::{DecisionKind, Way};
use descant_analyser::scannerless::FindingKind;
use descant_frontend::resolve::{self, NodeId, NodeKind};
use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::support::ids::Id;
use descant_frontend::syntax;
use descant_readings::choose::{Outcome, choose, has_draw};
use descant_readings::grammar::Grammar;
use descant_readings::search::{Event, Goal, Reading, search};
use descant_readings::texts::texts;
use descant_readings::{generate, setting};
use interpreter::{Derivation, Interpreter};

const SHORT_TEXTS: usize = 150;

/// What became of one grammar.
#[derive(PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Fate {
    Compiles,
    /// No parser could have it: it has left recursion, say, or repeats what can be empty.
    Malformed,
    /// The macro shows a text with two readings, and the twin agrees.
    ShownAmbiguous,
    /// The macro gives another reason, but the twin finds an ambiguous text.
    Ambiguous(Reason),
    /// The twin finds no ambiguous text among the short ones.
    Unambiguous(Reason),
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Reason {
    BranchWithoutText,
    PastNesting,
    PastTake,
    PastCount,
    PastOperator,
    DependsOnCaller,
    TooManyStates,
    DrawWithoutText,
}

#[test]
fn the_automata_take_the_reading_that_the_reference_prescribes() {
    let (first_seed, count) = (setting("DESCANT_READINGS_SEED", 0), setting("DESCANT_READINGS_GRAMMARS", 200));
    let (mut fates, mut faults) = (BTreeMap::new(), Vec::new());
    for (seed, result) in fates_of(first_seed..first_seed + count) {
        let grammar = generate::grammar(seed, false);
        match result {
            Ok(fate) => {
                if matches!(fate, Fate::Ambiguous(_) | Fate::Unambiguous(_)) && setting("DESCANT_READINGS_SHOW", 0) > 0
                {
                    println!("seed {seed}: {fate:?}\n{grammar:#}");
                }
                *fates.entry(fate).or_insert(0) += 1;
            }
            Err(fault) => faults.push(format!("seed {seed}, n = {}:\n{grammar:#}{fault}\n", grammar.argument)),
        }
    }
    fates.iter().for_each(|(fate, count)| println!("{count:6} {fate:?}"));
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} grammars fail:\n\n{}", faults.len(), faults[..faults.len().min(8)].join("\n"));
    for (fate, share) in [(Fate::Compiles, 4), (Fate::ShownAmbiguous, 20)] {
        assert!(fates.get(&fate).unwrap_or(&0) >= &(count / share), "too few are {fate:?} to prove much");
    }
}

#[test]
fn an_ambiguity_is_shown_even_if_no_text_reaches_one_of_its_callers() {
    let source = r#"#[scannerless] parser G; token A = r"a+"; pub s = A | A s?;"#;
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(source.parse().unwrap(), &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    descant_adviser::advise(&grammar, &descant_analyser::examine(&grammar, true), &mut diagnostics);
    assert_eq!(diagnostics.errors.iter().find_map(|error| ambiguous_text(&error.headline)), Some("a"));
}

/// Shares the seeds out among the cores.
fn fates_of(seeds: Range<u64>) -> Vec<(u64, Result<Fate, String>)> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let share =
        |core| seeds.clone().skip(core).step_by(cores).map(|seed| (seed, fate(&generate::grammar(seed, false))));
    thread::scope(|scope| {
        let workers = Vec::from_iter((0..cores).map(share).map(|share| scope.spawn(|| Vec::from_iter(share))));
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}

fn fate(twin: &Grammar) -> Result<Fate, String> {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(format!("{twin:#}").parse().unwrap(), &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    let findings = descant_analyser::examine(&grammar, diagnostics.errors.is_empty());
    let (Some(analysis), Ok(lexer)) = (&findings.analysis, &findings.lexer) else { return Ok(Fate::Malformed) };
    if findings.accepted(&grammar).is_some() {
        compare(twin, &Interpreter { grammar: &grammar, analysis, lexer, argument: twin.argument })?;
        return Ok(Fate::Compiles);
    }
    let Some(first) = lexer.predictions.iter().flat_map(|it| &it.findings).find(|it| it.is_error()) else {
        return Ok(Fate::Malformed);
    };

    descant_adviser::advise(&grammar, &findings, &mut diagnostics);
    let shown = Vec::from_iter(diagnostics.errors.iter().filter_map(|error| ambiguous_text(&error.headline)));
    if let Some(text) = shown.iter().find(|text| !is_a_draw(twin, text)) {
        return Err(format!("{text:?} is shown as ambiguous, but has no two readings that draw"));
    }
    if !shown.is_empty() {
        return Ok(Fate::ShownAmbiguous);
    }
    if first.kind == FindingKind::Unreachable
        && let Way::Into(branch) = first.decision(analysis).branches[first.branches[1]].way
        && matches!(first.decision(analysis).kind, DecisionKind::Alternatives | DecisionKind::Operator)
    {
        check_never_taken(twin, &grammar, branch)?;
    }
    let reason = match first.kind {
        FindingKind::Obstacle(node) => match grammar.nodes[node].kind {
            NodeKind::Take(..) => Reason::PastTake,
            NodeKind::Repeat(_) => Reason::PastCount,
            NodeKind::Call(..) => Reason::PastNesting,
            _ => Reason::PastOperator,
        },
        FindingKind::Unreachable => Reason::BranchWithoutText,
        FindingKind::DependsOnCaller(_) => Reason::DependsOnCaller,
        FindingKind::TooManyStates => Reason::TooManyStates,
        _ => Reason::DrawWithoutText,
    };
    let mut all_texts = twin.entries().flat_map(|entry| texts(twin, entry, SHORT_TEXTS));
    let is_ambiguous = all_texts.any(|(_, found)| matches!(choose(twin, &found.readings), Outcome::Ambiguous));
    Ok(if is_ambiguous { Fate::Ambiguous(reason) } else { Fate::Unambiguous(reason) })
}

fn compare(twin: &Grammar, interpreter: &Interpreter<'_>) -> Result<(), String> {
    for entry in twin.entries() {
        for (text, found) in texts(twin, entry, SHORT_TEXTS) {
            let parsed = interpreter.parse(Id::new(entry), &text);
            let wanted = match choose(twin, &found.readings) {
                Outcome::Ambiguous => {
                    return Err(format!("{text:?} is ambiguous for r{entry}, but the grammar compiles"));
                }
                Outcome::ReadOrRefused(_) if parsed.is_none() => continue,
                Outcome::Refused if twin.has_nonassoc() => continue,
                Outcome::Refused => None,
                Outcome::Read(reading) | Outcome::ReadOrRefused(reading) => Some(derivation(reading)),
            };
            if parsed != wanted {
                return Err(format!("r{entry} reads {text:?} as {parsed:?}, not as {wanted:?}"));
            }
        }
    }
    Ok(())
}

/// The macro says that no text takes `branch`, so no chosen reading may have one of its tokens.
fn check_never_taken(twin: &Grammar, grammar: &resolve::Grammar<'_>, branch: NodeId) -> Result<(), String> {
    let tokens = Vec::from_iter(grammar.nodes.ids().filter(|&node| grammar.nodes[node].kind.token().is_some()));
    let is_in_branch = |mention: usize| grammar.ancestors(tokens[mention]).any(|node| node == branch);
    for (text, found) in twin.entries().flat_map(|entry| texts(twin, entry, SHORT_TEXTS)) {
        if let Outcome::Read(reading) = choose(twin, &found.readings)
            && derivation(reading).iter().any(|&(mention, _)| is_in_branch(mention))
        {
            return Err(format!("{text:?} takes {}, of which the macro says that no text does", grammar.spell(branch)));
        }
    }
    Ok(())
}

fn derivation(reading: &Reading) -> Derivation {
    let token = |event: &Event| match event {
        Event::Token { mention, span, .. } => Some((*mention, span.clone())),
        _ => None,
    };
    reading.events.iter().filter_map(token).collect()
}

/// The text of which a message says that it has two readings.
fn ambiguous_text(headline: &str) -> Option<&str> {
    let (_, quote) = headline.strip_suffix(" in two ways")?.split_once(" can read ")?;
    Some(quote.strip_prefix('`').and_then(|it| it.strip_suffix('`')).unwrap_or(""))
}

/// Whether `text` has two readings that draw, for some entry rule and some value of the header's argument.
fn is_a_draw(twin: &Grammar, text: &str) -> bool {
    (0..=3).map(|argument| Grammar { argument, ..twin.clone() }).any(|twin| {
        // A text with too many ways to list has more than one.
        twin.entries()
            .any(|entry| search(&twin, entry, text, Goal::Whole).is_none_or(|it| has_draw(&twin, &it.readings)))
    })
}
