//! What `#[repair]` adds to a parser: hooks that tell the runtime where the parser is, and the rules as tables.
//!
//! Each method gives the plain code in a grammar without the attribute, and in a peek.

use descant_frontend::resolve::{NodeId, NodeKind, RuleId, Taken};
use descant_frontend::support::ids::Id;
use descant_planner::repair::{Branch, Duty, Edge, Guard, Keywords, Station};
use proc_macro2::{Literal, TokenStream};

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    /// The statement before the call of the entry `rule`, which has these `skips`.
    pub fn start_repairs(&self, rule: RuleId, skips: &Literal) -> Option<TokenStream> {
        let [first, last] = self.plan.repairs.as_ref()?.entries.get(&rule)?.map(number);
        Some(code!(if __HOOKS { p.note_call(#last, #skips); p.mend(#first, #skips); }))
    }

    /// The `statement` of a hook at `node`.
    pub fn hook(&self, node: NodeId, statement: TokenStream) -> Option<TokenStream> {
        (self.plan.repairs.is_some() && !self.is_in_peek(node)).then(|| code!(if __HOOKS { #statement }))
    }

    /// The statement before the token at `node`.
    pub fn note_start(&self, node: NodeId) -> Option<TokenStream> {
        self.hook(node, code!(p.note_start();))
    }

    /// The statement after the token at `node`.
    pub fn mend(&self, node: NodeId) -> Option<TokenStream> {
        let repairs = self.plan.repairs.as_ref()?;
        let station = repairs.after[node]?;
        let terminator = (repairs.stations[station].duty == Duty::Terminator).then(|| code!(p.note_terminator();));
        // An embedded parser has stopped at the next token, and might read on after a fix there.
        let is_embedded = matches!(self.grammar.nodes[node].kind, NodeKind::Take(_, Taken::Embedded));
        let reliance = self.rely_on_next().filter(|_| is_embedded);
        let (station, skips) = (number(station), self.skips_of(node));
        Some(code!(if __HOOKS { #terminator #reliance p.mend(#station, #skips); }))
    }

    /// The statement that keeps repairs off the next token, on which a choice rests.
    pub fn rely_on_next(&self) -> Option<TokenStream> {
        self.plan.repairs.as_ref().map(|_| {
            code!(if __HOOKS {
                __rt::Lexer::rely_on_next(&mut p.lexer);
            })
        })
    }

    /// The statements before and after the call at `node`. After a failure, recovery forgets the calls that it has ended.
    pub fn note_call(&self, node: NodeId) -> Option<(TokenStream, TokenStream)> {
        let (back, skips) = (number(self.plan.repairs.as_ref()?.after[node]?), self.skips_of(node));
        Some((
            code!(if __HOOKS { p.note_call(#back, #skips); }),
            code!(if __HOOKS {
                p.note_return();
            }),
        ))
    }

    /// The member of the `Config` that holds the tables.
    pub fn repair_tables(&self) -> Option<TokenStream> {
        let repairs = self.plan.repairs.as_ref()?;
        let (edges, stations) = (repairs.edges.iter().map(edge), repairs.stations.iter().map(station));
        let Keywords { texts, by_length, by_letter, rivals } = &repairs.keywords;
        let texts = texts.iter().map(|text| Literal::byte_string(text));
        let (by_length, rivals) = (names::array(by_length), names::words(rivals, 0));
        let by_letter = by_letter.iter().map(names::array);
        let (edge_count, station_count) = (number(repairs.edges.len()), number(repairs.stations.len()));
        let sets = [&repairs.literals, &repairs.patterns, &repairs.counted, &repairs.inexact];
        let [literals, patterns, counted, inexact] = sets.map(|set| names::words(set, 0));
        Some(code! {
            // Only the large tables are `static`, so that the optimiser sees the others wherever they are used.
            const REPAIR_TABLES: &'static __rt::RepairTables = {
                static __EDGES: [__rt::Edge; #edge_count] = [#(__rt::Edge::#edges),*];
                static __STATIONS: [__rt::Station; #station_count] = [#(#stations),*];
                &__rt::RepairTables {
                    edges: &__EDGES,
                    stations: &__STATIONS,
                    literals: &#literals,
                    patterns: &#patterns,
                    keywords: __rt::Keywords { texts: &[#(#texts),*], by_length: &#by_length, by_letter: [#(#by_letter),*], rivals: &#rivals },
                    counted: &#counted,
                    inexact: &#inexact,
                }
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
