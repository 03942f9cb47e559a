//! Times the runners of one job against each other.

use std::hint::black_box;
use std::num::NonZeroU32;
use std::time::{Duration, Instant};

use contest::{Parser, Role};

use crate::allocations;

/// One row of the table, ready to be timed.
pub struct Job {
    pub name: String,
    /// How much input each runner reads in one round.
    pub bytes: usize,
    pub runners: Vec<Runner>,
}

/// One parser with its inputs.
pub struct Runner {
    pub name: &'static str,
    role: Role,
    run: Box<dyn Fn() -> Duration>,
}

/// One row of the table, timed.
pub struct Outcome {
    pub job: String,
    pub scores: Vec<Score>,
}

pub struct Score {
    pub name: &'static str,
    pub role: Role,
    pub megabytes_per_second: f64,
    pub allocations: usize,
}

impl Runner {
    /// A runner that calls `parse` once on each input.
    pub fn new<Answer>(
        name: &'static str,
        role: Role,
        parse: impl Fn(&'static str) -> Answer + 'static,
        inputs: &[&'static str],
    ) -> Self {
        let mut inputs = inputs.to_vec();
        let last = inputs.pop().expect("a job has an input");
        let run = Box::new(move || {
            let start = Instant::now();
            for input in &inputs {
                black_box(&parse(black_box(input)));
            }
            // This answer outlives the clock: freeing a document's tree is no part of parsing it.
            let answer = parse(black_box(last));
            black_box(&answer);
            start.elapsed()
        });
        Self { name, role, run }
    }

    /// A runner that keeps its own clock, as one in another process does.
    pub fn self_timed(name: &'static str, role: Role, run: impl Fn() -> Duration + 'static) -> Self {
        Self { name, role, run: Box::new(run) }
    }
}

impl Job {
    /// A job for descant and one rival. Panics unless both accept every input, with the same answer.
    pub fn duel<Answer: PartialEq + 'static>(
        name: &str,
        inputs: &[&'static str],
        (our_name, ours): (&'static str, Parser<Answer>),
        (their_name, theirs): (&'static str, Parser<Answer>),
    ) -> Self {
        for text in inputs {
            let answer = ours(text);
            assert!(answer.is_some(), "{name}: {our_name} refuses `{text:.60}`");
            assert!(answer == theirs(text), "{name}: {our_name} and {their_name} disagree about `{text:.60}`");
        }
        let runners = vec![
            Runner::new(our_name, Role::Subject, ours, inputs),
            Runner::new(their_name, Role::Limit, theirs, inputs),
        ];
        Self { name: name.to_owned(), bytes: inputs.iter().map(|input| input.len()).sum(), runners }
    }

    /// Keeps each runner's best round. They take turns, so that a busy spell slows them all alike.
    pub fn race(&self, rounds: NonZeroU32) -> Outcome {
        let mut turns: Vec<_> = self.runners.iter().enumerate().collect();
        let mut best = vec![Duration::MAX; turns.len()];
        for _ in 0..rounds.get() {
            for &(index, runner) in &turns {
                best[index] = best[index].min((runner.run)());
            }
            // A runner inherits the heap and caches of the one before, so vary which that is.
            fastrand::shuffle(&mut turns);
        }
        let scores = self.runners.iter().zip(best).map(|(runner, time)| Score {
            name: runner.name,
            role: runner.role,
            megabytes_per_second: self.bytes as f64 / 1e6 / time.as_secs_f64(),
            allocations: allocations::count(&runner.run),
        });
        Outcome { job: self.name.clone(), scores: scores.collect() }
    }
}
