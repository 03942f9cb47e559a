//! The jobs that every library does, and the proof that they agree.

use contest::{Contestant, Json, Parser, Role, Version};

use crate::edge_cases::{self, EdgeCases};
use crate::jobs::Table;
use crate::options::Options;
use crate::race::{Job, Runner};
use crate::report::Layout;
use crate::{documents, generate};

static CONTESTANTS: &[&Contestant] = &[
    &with_descant::CONTESTANT,
    &with_winnow::CONTESTANT,
    &with_peg::CONTESTANT,
    #[cfg(feature = "slow-peers")]
    &with_lalrpop::CONTESTANT,
    #[cfg(feature = "slow-peers")]
    &with_chumsky::CONTESTANT,
    #[cfg(feature = "slow-peers")]
    &with_pest::CONTESTANT,
    &with_serde_json::CONTESTANT,
    &by_hand::CONTESTANT,
];

const LAYOUT: Layout = Layout {
    ratios: &[("vs best peer", Role::Peer), ("vs by hand", Role::Limit), ("vs serde_json", Role::Specialist)],
    has_mean: true,
    remarks: &[],
};

pub fn table(options: &Options) -> Result<Table, String> {
    let documents = documents::json(options)?;
    let expression = generate::expression().leak();
    let versions: Vec<&str> = generate::versions().leak().lines().collect();

    let mut jobs = Vec::new();
    for (name, text) in &documents {
        jobs.extend(CHECK.job(&format!("check {name}"), &[text], options));
    }
    for (name, text) in &documents {
        jobs.extend(TREE.job(&format!("tree {name}"), &[text], options));
    }
    jobs.extend(ARITHMETIC.job("arithmetic", &[expression], options));
    jobs.extend(VERSIONS.job("versions", &versions, options));
    Ok(Table { layout: LAYOUT, jobs })
}

const CHECK: Task<()> = Task { parser_of: |contestant| contestant.check, edge_cases: edge_cases::JSON };
const TREE: Task<Json> = Task { parser_of: |contestant| contestant.tree, edge_cases: edge_cases::JSON };
const ARITHMETIC: Task<i64> =
    Task { parser_of: |contestant| contestant.arithmetic, edge_cases: edge_cases::ARITHMETIC };
const VERSIONS: Task<Version> = Task { parser_of: |contestant| contestant.version, edge_cases: edge_cases::VERSIONS };

/// A language and a kind of answer. With inputs, it makes a job.
struct Task<Answer> {
    parser_of: fn(&Contestant) -> Option<Parser<Answer>>,
    edge_cases: EdgeCases,
}

impl<Answer: PartialEq + 'static> Task<Answer> {
    /// Gives `None` if the options leave out the job, or everyone who could run it.
    fn job(&self, name: &str, inputs: &[&'static str], options: &Options) -> Option<Job> {
        if !options.jobs.admits(name) {
            return None;
        }
        let runners: Vec<_> = CONTESTANTS
            .iter()
            .filter(|contestant| options.contestants.admits(contestant.name))
            .filter_map(|contestant| {
                let parse = (self.parser_of)(contestant)?;
                self.verify(&format!("{} on {name}", contestant.name), parse, inputs);
                Some(Runner::new(contestant.name, contestant.role, parse, inputs))
            })
            .collect();
        (!runners.is_empty()).then(|| Job {
            name: name.to_owned(),
            bytes: inputs.iter().map(|input| input.len()).sum(),
            runners,
        })
    }

    /// Panics unless `parse` refuses what is invalid, and answers the rest as the parser by hand does.
    fn verify(&self, who: &str, parse: Parser<Answer>, inputs: &[&'static str]) {
        let reference = (self.parser_of)(&by_hand::CONTESTANT).expect("every task is done by hand");
        for text in self.edge_cases.valid.iter().chain(inputs) {
            let answer = parse(text);
            assert!(answer.is_some(), "{who} refuses `{text:.60}`");
            assert!(answer == reference(text), "{who} disagrees about `{text:.60}`");
        }
        for text in self.edge_cases.invalid {
            assert!(parse(text).is_none(), "{who} accepts {text:?}");
        }
    }
}
