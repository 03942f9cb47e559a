//! Walks the rules from where the parser stands to each token that it can take next.

use descant_frontend::resolve::{Alternative, END, Guard, NodeId, NodeKind, Repeat, TokenId};
use descant_frontend::support::ids::Id;
use descant_frontend::syntax::{Bound, Code, Count, Max, Spacing, Trailing};

use super::machine::{Frame, FrameId, GuardLink, Guards, Machine, Move, NO_SKIPS, Thread};

/// How deep the search for the next tokens may go into groups and calls, and how many nodes it may visit.
const MAX_DEPTH: usize = 200;
const MAX_VISITS: usize = 20_000;
/// The most bytes in a row that a witness has for `take!`.
const MAX_BYTES: usize = 256;

/// What can come after some threads.
#[derive(Default)]
pub struct Moves {
    /// How many bytes `take!` reads before any of `all`.
    pub bytes: usize,
    pub all: Vec<Move>,
    /// Whether there may be more, which the walk cannot follow.
    pub is_opaque: bool,
}

pub fn of(machine: &mut Machine<'_>, threads: &[Thread]) -> Moves {
    let limit = machine.work + MAX_VISITS;
    let mut collector = Collector { machine, moves: Moves::default(), takes: Vec::new(), limit };
    for &thread in threads {
        collector.go_on(thread);
    }
    // No choice depends on a `take!`, so it comes alone, unless a guard has yet to choose between the threads.
    while let Some((length, thread)) = collector.takes.pop() {
        let moves = &mut collector.moves;
        if !collector.takes.is_empty() || !moves.all.is_empty() || length > MAX_BYTES - moves.bytes {
            moves.is_opaque = true;
            break;
        }
        moves.bytes += length;
        collector.go_on(thread);
    }
    collector.moves
}

/// The length of a `take!`, unless Rust code gives it or it is of no use in a witness.
pub fn length(take: &Code) -> Option<usize> {
    take.spelling().parse().ok().filter(|length| (1..=MAX_BYTES).contains(length))
}

/// The least and the most rounds of a repetition with a count. `None` if Rust code gives either.
pub fn rounds(repeat: &Repeat<'_>) -> Option<(usize, Option<usize>)> {
    let bounds = repeat.bounds?;
    let Bound::Literal(least) = bounds.min else { return None };
    Some((least, if matches!(bounds.max, Max::Unbounded) { None } else { Some(bounds.most()?) }))
}

/// What holds on the way down to a token.
#[derive(Clone, Copy)]
struct Way {
    frame: FrameId,
    gap: usize,
    guards: Guards,
    depth: usize,
}

struct Collector<'m, 'a> {
    machine: &'m mut Machine<'a>,
    moves: Moves,
    /// The length of each `take!` that the walk has come to, and the place after it.
    takes: Vec<(usize, Thread)>,
    /// The machine's `work` at which to give up.
    limit: usize,
}

impl<'a> Collector<'_, 'a> {
    /// Goes outwards from `thread` for as long as all that comes next can be empty.
    fn go_on(&mut self, Thread { mut node, frame, is_before }: Thread) -> Option<()> {
        let grammar = self.machine.grammar;
        let mut way = Way { frame, gap: self.machine.frames[frame.index()].skips, guards: None, depth: 0 };
        if is_before {
            way.guards = self.enter(node, way)?;
        }
        loop {
            let Frame { caller, skips, round } = self.machine.frames[way.frame.index()];
            let Some(parent) = grammar.nodes[node].parent else {
                let Some(caller) = caller else {
                    self.add(END, node, Way { gap: skips, ..way });
                    return None;
                };
                (node, way.frame) = (caller.node, caller.frame);
                continue;
            };
            way.gap = if grammar.nodes[parent].spacing == Spacing::Spaced { skips } else { NO_SKIPS };
            match &grammar.nodes[parent].kind {
                NodeKind::Sequence(parts) => {
                    for part in parts {
                        if part.node > node {
                            way.guards = self.enter(part.node, way)?;
                        }
                    }
                }
                NodeKind::Repeat(repeat) if repeat.bounds.is_some() => {
                    let (least, most) = rounds(repeat)?;
                    let next = Frame {
                        caller,
                        skips,
                        round: if most.is_some() { round + 1 } else { least.max(1).min(round + 1) },
                    };
                    let may_trail = matches!(repeat.separator, Some((_, Trailing::Allowed)));
                    let guard = repeat.guard.as_ref().filter(|_| node == repeat.body && round >= least);
                    let inner = self.guarded(parent, guard, way);
                    match repeat.separator {
                        Some((separator, _)) if node == repeat.body && (may_trail || most != Some(round)) => {
                            self.moves.is_opaque |= self.enter(separator, inner).is_some();
                        }
                        _ if most != Some(round) => _ = self.enter_frame(repeat.body, next, inner),
                        _ => {}
                    }
                    (round >= least && (node == repeat.body || may_trail)).then_some(())?;
                    way.frame = caller?.frame;
                }
                NodeKind::Repeat(repeat) if node != repeat.body => {
                    let passed = self.enter(repeat.body, way);
                    if passed.is_some() {
                        self.again(parent, way);
                    }
                    if matches!(repeat.separator, Some((_, Trailing::Forbidden))) {
                        way.guards = passed?;
                    }
                }
                NodeKind::Repeat(_) => self.again(parent, way),
                NodeKind::Operators { operators, .. } => {
                    self.choose(operators.len(), &|index| &operators[index].alternative, way);
                }
                _ => {}
            }
            node = parent;
        }
    }

    /// Adds the tokens with which `node` can start. If it can be empty, gives the guards on the way through it.
    fn enter(&mut self, node: NodeId, mut way: Way) -> Option<Guards> {
        let Machine { grammar, sets, .. } = *self.machine;
        self.machine.work += 1;
        way.depth += 1;
        if way.depth > MAX_DEPTH || self.machine.work > self.limit {
            self.moves.is_opaque = true;
            return None;
        }
        match &grammar.nodes[node].kind {
            NodeKind::Token(token) => {
                self.add(*token, node, way);
                None
            }
            NodeKind::Call(callee, None) => {
                let (rule, caller) = (&grammar.rules[*callee], Thread { node, frame: way.frame, is_before: false });
                let skips = match &rule.skips {
                    Some(skips) => self.machine.skip_list(skips),
                    None => self.machine.frames[way.frame.index()].skips,
                };
                self.enter_frame(rule.body, Frame { caller: Some(caller), skips, round: 0 }, way)
            }
            NodeKind::Call(callee, Some(_)) => self.enter(grammar.rules[*callee].body, way),
            NodeKind::Sequence(parts) => {
                for part in parts {
                    way.guards = self.enter(part.node, way)?;
                }
                Some(way.guards)
            }
            NodeKind::Choice(alternatives) => self.choose(alternatives.len(), &|index| &alternatives[index], way),
            NodeKind::Repeat(repeat) => {
                let guard = repeat.guard.as_ref().filter(|guard| {
                    repeat.count != Count::AtLeastOne && (repeat.separator.is_none() || guard.is_prefer())
                });
                let inner = self.guarded(node, guard, way);
                if repeat.bounds.is_some() {
                    let caller = Some(Thread { node, frame: way.frame, is_before: false });
                    let first = Frame { caller, round: 1, ..self.machine.frames[way.frame.index()] };
                    self.moves.is_opaque |= match rounds(repeat) {
                        Some((_, most)) => most != Some(0) && self.enter_frame(repeat.body, first, inner).is_some(),
                        None => true,
                    };
                } else if self.enter(repeat.body, inner).is_some() {
                    self.again(node, way);
                }
                sets.nullable[node].then_some(way.guards)
            }
            NodeKind::Operators { operands, operators } => {
                way.guards = self.enter(*operands, way)?;
                self.choose(operators.len(), &|index| &operators[index].alternative, way);
                Some(way.guards)
            }
            NodeKind::Action(_) | NodeKind::LeftOperand => Some(way.guards),
            NodeKind::Take(take) => {
                match length(take).filter(|_| way.guards.is_none()) {
                    Some(length) => self.takes.push((length, Thread { node, frame: way.frame, is_before: false })),
                    None => self.moves.is_opaque = true,
                }
                None
            }
            _ => {
                self.moves.is_opaque = true;
                None
            }
        }
    }

    fn enter_frame(&mut self, node: NodeId, frame: Frame, way: Way) -> Option<Guards> {
        let frame = FrameId::new(self.machine.frames.insert_full(frame).0);
        self.enter(node, Way { frame, ..way })
    }

    /// Enters `count` alternatives, those with a guard first.
    fn choose(&mut self, count: usize, get: &dyn Fn(usize) -> &'a Alternative<'a>, way: Way) -> Option<Guards> {
        let mut passed = None;
        for has_guard in [true, false] {
            for index in 0..count {
                let Alternative { node, guard } = get(index);
                if guard.is_some() == has_guard {
                    // The tokens after an empty alternative are found last, though its guard is asked before this one.
                    self.moves.is_opaque |= has_guard && passed.is_some();
                    let inner = self.guarded(self.machine.grammar.nodes[*node].parent?, guard.as_ref(), way);
                    if let Some(guards) = self.enter(*node, inner) {
                        // With two empty alternatives, neither one's guard has to hold.
                        passed = Some(if passed.is_some() { way.guards } else { guards });
                    }
                }
            }
        }
        passed
    }

    /// Starts a further round of the repetition `node`.
    fn again(&mut self, node: NodeId, way: Way) {
        let NodeKind::Repeat(repeat) = &self.machine.grammar.nodes[node].kind else { return };
        let way = self.guarded(node, repeat.guard.as_ref(), way);
        let passed = match repeat.separator {
            _ if repeat.count == Count::Optional => None,
            Some((separator, _)) => self.enter(separator, way),
            None => Some(way.guards),
        };
        if let Some(guards) = passed {
            self.enter(repeat.body, Way { guards, ..way });
        }
    }

    fn guarded(&mut self, decision: NodeId, guard: Option<&'a Guard<'a>>, way: Way) -> Way {
        let Some(guard) = guard else { return way };
        self.machine.guards.push(GuardLink { guard, outer: way.guards, decision, frame: way.frame });
        Way { guards: Some(self.machine.guards.len() - 1), ..way }
    }

    fn add(&mut self, token: TokenId, node: NodeId, Way { frame, gap, guards, .. }: Way) {
        self.moves.all.push(Move { token, to: Thread { node, frame, is_before: false }, gap, guards });
    }
}
