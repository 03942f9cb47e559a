//! `parse_tree` on JSON, against the pairs that pest builds.

use std::ops::Range;

use contest::Role;
use descant::NodeKind;

use crate::documents;
use crate::feature_costs::json::WithTree;
use crate::jobs::Table;
use crate::options::Options;
use crate::race::{Job, Runner};
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("against pest", Role::Peer)],
    has_mean: true,
    remarks: &["descant's tree has a node for every rule, token and skip. pest makes pairs only for values and keys."],
};

pub fn table(options: &Options) -> Result<Table, String> {
    let mut jobs = Vec::new();
    for (document, text) in documents::json(options)? {
        let name = format!("lossless tree, {document}");
        if !options.jobs.admits(&name) {
            continue;
        }
        assert_same_containers(&name, text);
        let mut runners = vec![
            Runner::new("descant", Role::Subject, |text| WithTree::value().parse_tree(text), &[text]),
            Runner::new("pest", Role::Peer, with_pest::pairs, &[text]),
        ];
        runners.retain(|runner| options.contestants.admits(runner.name));
        if !runners.is_empty() {
            jobs.push(Job { name, bytes: text.len(), runners });
        }
    }
    Ok(Table { layout: LAYOUT, jobs })
}

/// Both must find the same arrays and objects.
fn assert_same_containers(name: &str, text: &str) {
    let tree = WithTree::value().parse_tree(text);
    assert!(tree.errors().is_empty(), "{name}: descant refuses the document");
    let rules = tree.root().descendants().filter(|node| node.kind() == NodeKind::Rule);
    let ours = rules.filter(|node| matches!(node.name(), "array" | "object")).map(|node| Range::from(node.span()));
    assert!(with_pest::containers(text).eq(ours), "{name}: descant and pest disagree");
}
