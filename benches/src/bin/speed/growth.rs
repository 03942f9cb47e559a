//! Inputs that tempt a parser into quadratic time, at one size and at ten times that size.

use contest::Role;

use crate::jobs::Table;
use crate::options::Options;
use crate::race::{Job, Runner};
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("speed kept", Role::Limit)],
    has_mean: false,
    remarks: &["An input is one piece, repeated. Linear time keeps 1.00x of the speed, and quadratic time 0.10x. \
                Allocations are those of the larger input."],
};

const PIECES: usize = 10_000;

descant::grammar! {
    parser Statements;

    skip r"[ \n]+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME = r"[a-z]+";

    pub count: usize = mut count:{ 0 } (statement { count += 1; })* { count };

    #[recover(())]
    statement =
        | #[peek(NAME "=")] NAME "=" NAME ";"
        | NAME ("/" "*" | ";")
        | "[" NAME+ % "," "]";
}

/// Each counts the pieces that it has read.
type Count = fn(&'static str) -> usize;
const STATEMENTS: Count = |text| Statements::count().parse(text).expect("the input is sound");
const ERRORS: Count = |text| Statements::count().parse_recovering(text).errors.len();

const CASES: [(&str, &str, Count); 5] = [
    ("flat input", "[one, two, three]\n", STATEMENTS),
    // Each `/*` may open a comment, and only the end of the input shows that none does.
    ("unclosed comments", "a/* ", STATEMENTS),
    ("peek", "one = two;\n", STATEMENTS),
    ("recovered errors, one a line", "one = ;\n", ERRORS),
    ("recovered errors, all on one line", "one = ; ", ERRORS),
];

pub fn table(options: &Options) -> Table {
    let job = |(name, piece, count): (&str, &str, Count)| {
        let name = format!("growth: {name}");
        if !options.jobs.admits(&name) || !options.contestants.admits("descant") {
            return None;
        }
        let [small, large] = [PIECES, 10 * PIECES].map(|pieces| {
            let text: &str = piece.repeat(pieces).leak();
            assert_eq!(count(text), pieces, "{name}");
            text
        });
        let runners = vec![
            // Ten small inputs have as many bytes as one large one.
            Runner::new("10,000 pieces", Role::Limit, count, &[small; 10]),
            Runner::new("100,000 pieces", Role::Subject, count, &[large]),
        ];
        Some(Job { name, bytes: large.len(), runners })
    };
    Table { layout: LAYOUT, jobs: CASES.into_iter().filter_map(job).collect() }
}
