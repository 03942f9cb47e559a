//! What a thread has assumed about the rules around the decision, and when one thread makes another needless.
//!
//! One automaton serves every caller of a rule. So a thread that comes to the end of that rule splits, and each copy
//! assumes one caller. A thread may only beat another that has assumed all that it has: otherwise it could win under
//! a caller for which it has no reading.

use descant_frontend::resolve::{NodeId, RuleId};
use descant_frontend::support::ids::{Id, id};

use super::threads::{Simulator, Thread};
use crate::network::{Frame, ListId, Skips};

id!(ContextId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context {
    /// Which of the decision's arrivals the thread started with, and the skips in force there.
    pub arrival: (usize, ListId),
    /// From the innermost.
    pub around: Vec<Around>,
    /// Set once `around` would repeat itself or grow too long.
    pub beyond: Option<Beyond>,
    /// How many callers in `around` were one of several.
    pub guesses: usize,
}

/// One frame of the real stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Around {
    /// A call, and the skips in force where it is written.
    Call(NodeId, ListId),
    Rounds(NodeId, usize),
    Entry(RuleId),
}

/// Any number of frames, and then the one to which the thread has last returned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Beyond {
    /// Whether all frames before the last can end without another token.
    pub is_passable: bool,
    pub last: Around,
    /// The call at which the thread has lost track.
    pub since: NodeId,
}

impl Context {
    /// The skips in force in the outermost rule that the thread has reached, if it knows them.
    pub fn outer_skips(&self) -> Option<ListId> {
        let skips = |around: &Around| if let Around::Call(_, skips) = *around { Some(skips) } else { None };
        match self.beyond {
            Some(beyond) => skips(&beyond.last),
            None => Some(self.around.iter().rev().find_map(skips).unwrap_or(self.arrival.1)),
        }
    }

    pub fn callers(&self) -> Vec<NodeId> {
        self.around
            .iter()
            .filter_map(|around| if let Around::Call(node, _) = *around { Some(node) } else { None })
            .collect()
    }

    /// Whether this context holds wherever `other` does.
    pub fn follows_from(&self, other: &Self) -> bool {
        self.beyond.is_none() && self.arrival == other.arrival && other.around.starts_with(&self.around)
    }

    /// Whether some parse could be in both.
    pub fn may_meet(&self, other: &Self) -> bool {
        self.arrival == other.arrival && self.around.iter().zip(&other.around).all(|(ours, theirs)| ours == theirs)
    }
}

impl Simulator<'_> {
    pub fn context(&self, id: ContextId) -> &Context {
        &self.contexts[id.index()]
    }

    pub fn context_id(&mut self, context: Context) -> ContextId {
        ContextId::new(self.contexts.insert_full(context).0)
    }

    /// `context` with one more frame, which `is_guess` if there were other candidates.
    pub fn assume(&mut self, context: ContextId, frame: Around, is_guess: bool) -> ContextId {
        let mut context = self.context(context).clone();
        match (context.beyond, frame) {
            (Some(beyond), _) => {
                let is_passable = beyond.is_passable && self.is_passable(beyond.last);
                context.beyond = Some(Beyond { is_passable, last: frame, ..beyond });
            }
            (None, Around::Call(since, _))
                if context.around.contains(&frame) || (is_guess && context.guesses == self.most_guesses) =>
            {
                self.has_run_out_of_guesses |= !context.around.contains(&frame);
                context.beyond = Some(Beyond { is_passable: true, last: frame, since });
            }
            (None, _) => {
                context.around.push(frame);
                context.guesses += usize::from(is_guess && matches!(frame, Around::Call(..)));
            }
        }
        self.context_id(context)
    }

    /// Whether `better` has a reading of every text that `worse` has one of. Both stand at one point, in one phase.
    pub fn covers(&self, better: &Thread, worse: &Thread) -> bool {
        let (ours, theirs) = (self.context(better.context), self.context(worse.context));
        let watches_less = self.watchers(better).iter().all(|state| self.watchers(worse).contains(state));
        if better.obstacle.is_some() || !watches_less || !ours.follows_from(theirs) {
            return false;
        }
        let (Some(mut longer), Some(shorter)) = (self.open_frames(better), self.open_frames(worse)) else {
            return false;
        };
        // The frames to which only `worse` has returned are still ahead of `better`.
        longer.extend(&theirs.around[ours.around.len()..]);
        if let Some(beyond) = theirs.beyond {
            if !beyond.is_passable {
                return false;
            }
            longer.push(beyond.last);
        }
        let mut wanted = shorter.iter().peekable();
        longer.iter().all(|frame| wanted.next_if_eq(&frame).is_some() || self.is_passable(*frame))
            && wanted.next().is_none()
    }

    /// The frames that `thread` has put on its stack, or `None` if it has forgotten some.
    fn open_frames(&self, thread: &Thread) -> Option<Vec<Around>> {
        let mut frames = Vec::new();
        for frame in self.explorer.frames(thread.at.stack) {
            match frame {
                Frame::Call { node, then } => {
                    let Skips::List(skips) = then.skips else { return None };
                    frames.push(Around::Call(node, skips));
                }
                Frame::Rounds { node, rounds, .. } => frames.push(Around::Rounds(node, rounds)),
                Frame::Start(_) | Frame::Entry(_) => {}
                Frame::Outside(_) => return None,
            }
        }
        Some(frames)
    }

    fn is_passable(&self, frame: Around) -> bool {
        match frame {
            Around::Call(node, _) => self.analysis.sets.rest[node].is_open,
            Around::Rounds(..) => false,
            Around::Entry(_) => true,
        }
    }
}
