//! A network as text: each rule with its first point, and then a line for each of its points.

use std::fmt::{self, Display};

use descant_analyser::network::{CountStep, Edge, Network};
use descant_frontend::resolve::Grammar;
use descant_frontend::support::words;

pub struct Listing<'a> {
    pub network: &'a Network<'a>,
    pub grammar: &'a Grammar<'a>,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { network, grammar }, mut rule) = (self, None);
        for (point, edge) in network.edges.iter() {
            if rule.replace(network.rules[point]) != rule {
                let rule = &grammar.rules[network.rules[point]];
                writeln!(f, "{} starts at {}", rule.name, network.before[rule.body].0)?;
            }
            write!(f, "  {}: ", point.0)?;
            match edge {
                Edge::Token { node, to, .. } | Edge::Bytes { node, to, .. } => {
                    writeln!(f, "{} -> {}", grammar.spell(*node), to.0)
                }
                Edge::Call { rule, to, .. } => writeln!(f, "call {} -> {}", grammar.rules[*rule].name, to.0),
                Edge::Operand { to } => writeln!(f, "operand -> {}", to.0),
                Edge::Return => writeln!(f, "return"),
                Edge::Gap { to, .. } => writeln!(f, "gap -> {}", to.0),
                Edge::Decision { branches, .. } => {
                    let targets =
                        branches.iter().map(|it| format!("{}{}", it.to.0, it.guard.map_or("", |_| " (guarded)")));
                    writeln!(f, "decide -> {}", words::list(targets, "or"))
                }
                Edge::Count { step: CountStep::Begin(to), .. } => writeln!(f, "begin count -> {}", to.0),
                Edge::Count { step: CountStep::NextRound(to), .. } => writeln!(f, "next round -> {}", to.0),
                Edge::Count { step: CountStep::End(to), .. } => writeln!(f, "end count -> {}", to.0),
                Edge::Count { step: CountStep::Test { too_few, free, full }, .. } => {
                    let free = free.map(|free| format!(", free -> {}", free.0)).unwrap_or_default();
                    writeln!(f, "too few -> {}{free}, full -> {}", too_few.0, full.0)
                }
            }?;
        }
        Ok(())
    }
}
