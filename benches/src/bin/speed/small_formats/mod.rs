//! Tiny parsers, beside the hand-written crates that a user would otherwise call.

mod addresses;
#[path = "../../../../../examples/formats"]
mod example {
    pub mod address;
    pub mod uri;
}
mod http;
mod timestamps;
mod uris;

use std::iter::repeat_with;

use contest::{Parser, Role};
use fastrand::Rng;

use crate::generate::SEED;
use crate::jobs::Table;
use crate::options::Options;
use crate::race::{Job, Runner};
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("vs the crate", Role::Limit), ("vs a lexer", Role::Baseline), ("vs pest", Role::Peer)],
    has_mean: false,
    remarks: &["Each input is a parse of its own: 2,000 heads, and 20,000 of each other format. descant's grammars \
                are scannerless; \"with a lexer\" is the same grammar without that attribute. All parsers of \
                timestamps use chrono's calendar and read the fraction. All parsers of heads start from bytes, and \
                fill an array of fields. All parsers of URIs give each part as a slice, and the kind of the host."],
};

/// One format, and its parsers.
struct Format<Answer: 'static> {
    name: &'static str,
    descant: Parser<Answer>,
    rival: (&'static str, Parser<Answer>),
    others: &'static [(&'static str, Role, Parser<Answer>)],
    generate: fn(&mut Rng) -> String,
    count: usize,
    /// Texts that all must refuse, so that none gains by checking less.
    invalid: &'static [&'static str],
}

pub fn table(options: &Options) -> Table {
    let jobs = [
        timestamps::FORMAT.job(options),
        addresses::V4.job(options),
        addresses::V6.job(options),
        http::FORMAT.job(options),
        uris::FORMAT.job(options),
    ];
    Table { layout: LAYOUT, jobs: jobs.into_iter().flatten().collect() }
}

impl<Answer: PartialEq + 'static> Format<Answer> {
    fn job(&self, options: &Options) -> Option<Job> {
        if !options.jobs.admits(self.name) {
            return None;
        }
        let (ours, others) = (("descant", self.descant), self.others.iter().map(|&(name, _, parse)| (name, parse)));
        for (name, parse) in others.chain([ours, self.rival]) {
            self.invalid.iter().for_each(|text| assert!(parse(text).is_none(), "{name} accepts {text:?}"));
        }
        let rng = &mut Rng::with_seed(SEED);
        let inputs: Vec<&str> = repeat_with(|| &*(self.generate)(rng).leak()).take(self.count).collect();
        let mut job = Job::duel(self.name, &inputs, ours, self.rival);
        for &(name, role, parse) in self.others {
            inputs.iter().for_each(|text| assert!(parse(text) == (self.descant)(text), "{name} disagrees on {text:?}"));
            job.runners.push(Runner::new(name, role, parse, &inputs));
        }
        job.runners.retain(|runner| options.contestants.admits(runner.name));
        (!job.runners.is_empty()).then_some(job)
    }
}
