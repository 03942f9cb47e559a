//! Tiny parsers, beside the hand-written crates that a user would otherwise call.

mod addresses;
mod http;
mod timestamps;

use std::iter::repeat_with;

use contest::{Parser, Role};
use fastrand::Rng;

use crate::generate::SEED;
use crate::jobs::Table;
use crate::options::Options;
use crate::race::Job;
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("vs the crate", Role::Limit)],
    has_mean: false,
    remarks: &["Each input is a parse of its own: 20,000 timestamps, 20,000 addresses and 2,000 heads. Both parsers \
                of timestamps use chrono's calendar and read the fraction. Both parsers of heads start from bytes, \
                and fill an array of fields."],
};

/// One format, and its two parsers.
struct Format<Answer> {
    name: &'static str,
    descant: Parser<Answer>,
    rival: (&'static str, Parser<Answer>),
    generate: fn(&mut Rng) -> String,
    count: usize,
    /// Texts that both must refuse, so that neither gains by checking less.
    invalid: &'static [&'static str],
}

pub fn table(options: &Options) -> Table {
    let jobs = [timestamps::FORMAT.job(options), addresses::FORMAT.job(options), http::FORMAT.job(options)];
    Table { layout: LAYOUT, jobs: jobs.into_iter().flatten().collect() }
}

impl<Answer: PartialEq + 'static> Format<Answer> {
    fn job(&self, options: &Options) -> Option<Job> {
        if !options.jobs.admits(self.name) {
            return None;
        }
        let contestants = [("descant", self.descant), self.rival];
        for (name, parse) in contestants {
            self.invalid.iter().for_each(|text| assert!(parse(text).is_none(), "{name} accepts {text:?}"));
        }
        let rng = &mut Rng::with_seed(SEED);
        let inputs: Vec<&str> = repeat_with(|| &*(self.generate)(rng).leak()).take(self.count).collect();
        let mut job = Job::duel(self.name, &inputs, contestants[0], contestants[1]);
        job.runners.retain(|runner| options.contestants.admits(runner.name));
        (!job.runners.is_empty()).then_some(job)
    }
}
