//! What `#[repair]` adds to a parser: hooks that tell the runtime where the parser is, and the rules as tables.
//!
//! Each method gives the plain code in a grammar without the attribute, and in a peek.

use descant_frontend::resolve::{NodeId, RuleId};
use descant_frontend::support::ids::Id;
use descant_planner::repair::{Branch, Duty, Edge, Guard, Station};
use proc_macro2::{Literal, TokenStream};

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    /// The statement before the call of the entry `rule`, which has these `skips`.
    pub fn start_repairs(&self, rule: RuleId, skips: &Literal) -> Option<TokenStream> {
        let [first, last] = self.plan.repairs.as_ref()?.entries.get(&rule)?.map(number);
        Some(code!(p.start_repairs(#first, #last, #skips);))
    }

    /// The statement after the token at `node`.
    pub fn mend(&self, node: NodeId) -> Option<TokenStream> {
        let (station, skips) = (number(self.plan.repairs.as_ref()?.after[node]?), self.skips_of(node));
        Some(code!(p.mend(#station, #skips);))
    }

    /// The result of the `call` at `node`.
    pub fn noted_call(&self, node: NodeId, call: TokenStream) -> TokenStream {
        let Some(back) = self.plan.repairs.as_ref().and_then(|repairs| repairs.after[node]) else { return call };
        let (back, skips) = (number(back), self.skips_of(node));
        code!(({ p.note_call(#back, #skips); let result = #call; p.note_return(); result }))
    }

    /// The member of the `Config` that holds the tables.
    pub fn repair_tables(&self) -> Option<TokenStream> {
        let repairs = self.plan.repairs.as_ref()?;
        let (edges, stations) = (repairs.edges.iter().map(edge), repairs.stations.iter().map(station));
        let keywords = repairs.keywords.iter().map(|(token, text)| {
            let (token, text) = (number(token.index()), Literal::byte_string(text));
            code!((#token, #text))
        });
        let keyword_ends = names::array(&repairs.keyword_ends);
        let sets = [&repairs.literals, &repairs.patterns, &repairs.counted, &repairs.inexact];
        let [literals, patterns, counted, inexact] = sets.map(|set| names::words(set, 0));
        Some(code! {
            const REPAIR_TABLES: &'static __rt::RepairTables = {
                static __TABLES: __rt::RepairTables = __rt::RepairTables {
                    edges: &[#(__rt::Edge::#edges),*],
                    stations: &[#(#stations),*],
                    literals: &#literals,
                    patterns: &#patterns,
                    keywords: &[#(#keywords),*],
                    keyword_ends: &#keyword_ends,
                    counted: &#counted,
                    inexact: &#inexact,
                };
                &__TABLES
            };
        })
    }
}

fn edge(edge: &Edge) -> TokenStream {
    match edge {
        Edge::Take(station) => {
            let station = number(*station);
            code!(Take(#station))
        }
        Edge::Call { start, back, skips } => {
            let (start, back, skips) = (number(*start), option(*back), option(*skips));
            code!(Call(#start, #back, #skips))
        }
        Edge::Return => code!(Return),
        Edge::Choose(branches) => {
            let branches = branches.iter().map(branch);
            code!(Choose(&[#(#branches),*]))
        }
        Edge::Opaque => code!(Opaque),
    }
}

fn branch(Branch { to, predict, can_be_empty, guard }: &Branch) -> TokenStream {
    let guard = match guard {
        Guard::None => code!(None),
        Guard::Row(row) => {
            let row = row.iter().map(|tokens| names::words(tokens, 0));
            code!(Row(&[#(&#row),*]))
        }
        Guard::Unknown => code!(Unknown),
    };
    let (to, predict) = (number(*to), names::words(predict, 0));
    code!(__rt::Branch { to: #to, predict: &#predict, can_be_empty: #can_be_empty, guard: __rt::Guard::#guard })
}

fn station(Station { point, token, duty, rest }: &Station) -> TokenStream {
    let duty = match duty {
        Duty::Terminator => code!(Terminator),
        Duty::Closer => code!(Closer),
        Duty::Separator => code!(Separator),
        Duty::Value => code!(Value),
        Duty::Other => code!(Other),
    };
    let token = token.map(|token| number(token.index())).map_or_else(|| code!(__rt::NONE), |token| code!(#token));
    let (point, is_open) = (number(*point), rest.is_open);
    let [next, spaced] = [&rest.next, &rest.spaced].map(|set| names::words(set, 0));
    code!(__rt::Station { point: #point, token: #token, duty: __rt::Duty::#duty, next: &#next, spaced: &#spaced, is_open: #is_open })
}

fn option(value: Option<usize>) -> TokenStream {
    value.map(number).map_or_else(|| code!(__rt::None), |value| code!(__rt::Some(#value)))
}
