//! What a feature costs on sound input: one grammar with it, against the same grammar without it.

pub mod json;
mod statements;

use contest::Role;

use crate::documents;
use crate::jobs::Table;
use crate::options::Options;
use crate::race::Job;
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("speed kept", Role::Limit)],
    has_mean: false,
    remarks: &["The JSON rows count the values of all three documents. The others add up a program in a language of \
                statements with eight keywords."],
};

pub fn table(options: &Options) -> Result<Table, String> {
    let documents = documents::json(options)?.map(|(_, text)| text);
    let program: &str = statements::program().leak();
    let rows: [(_, &[&str], _, _); 7] = [
        ("JSON with `#[recover]`, `parse`", &documents, json::MARKED, json::PLAIN),
        ("JSON with `#[recover]`, `parse_recovering`", &documents, json::RECOVERING, json::PLAIN),
        ("JSON with `#[tree]`, `parse`", &documents, json::WITH_TREE, json::PLAIN),
        ("every keyword `#[contextual]`", &[program], statements::CONTEXTUAL, statements::PLAIN),
        ("`#[no_skip]` on operands", &[program], statements::NO_SKIP, statements::PLAIN),
        ("a two-token `peek`", &[program], statements::PEEKING, statements::PLAIN),
        ("`#[lookahead(2)]` in place of that `peek`", &[program], statements::LOOKING_AHEAD, statements::PEEKING),
    ];
    let rows = rows.into_iter().filter(|(name, ..)| options.jobs.admits(name) && options.contestants.admits("descant"));
    let jobs = rows.map(|(name, inputs, with, without)| Job::duel(name, inputs, ("with", with), ("without", without)));
    Ok(Table { layout: LAYOUT, jobs: jobs.collect() })
}
