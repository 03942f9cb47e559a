//! Which branch the reader takes where there are guards.

use descant_frontend::resolve::{END, Guard, NodeKind, RuleId, TokenId};

use super::machine::{ContextId, GuardLink, Guards, Thread};
use super::places::Place;
use super::reader::{Lexeme, Reader, Run};

/// How many `when` guards in one text are tried both ways.
const MAX_WHENS: u32 = 4;

impl Reader<'_> {
    /// The context after a legal `lexeme`, or `Some(None)` if the guards leave it no branch.
    pub(super) fn decide(&mut self, lexeme: Lexeme, run: &mut Run<'_>) -> Option<Option<ContextId>> {
        let context = self.machine.context(lexeme.context);
        if self.settings.peeked == Some(lexeme.token) && !run.ignores_guards {
            let next = self.look_past(lexeme, run)?;
            if !self.is_legal(next, run.text) {
                return Some(None);
            }
        }
        if !context.has_guards || run.ignores_guards || self.is_skip(lexeme.token) {
            return Some(self.machine.after(lexeme.context, lexeme.token));
        }
        let mut chosen = None;
        for step in &context.moves {
            if step.token != lexeme.token {
                continue;
            }
            if self.all_hold(step.guards, lexeme, run)? {
                chosen = Some(step.guards);
                if step.guards.is_some() {
                    break;
                }
            } else if !self.is_global(step.token) && self.machine.guards[step.guards?].outer.is_some() {
                // An outer guard may have bound the parser to a branch, inside which the token is withdrawn.
                return None;
            }
        }
        if let Some(guards @ Some(_)) = chosen
            && self.has_lookahead
            && context.moves.iter().any(|step| step.token == lexeme.token && step.guards != guards)
        {
            // Looking ahead may have chosen the other way before the parser came to this guard.
            return None;
        }
        Some(chosen.map(|chosen| self.machine.take(&context, lexeme.token, &|guards| guards == chosen)))
    }

    /// Whether the parser can take `token` once a guard has withdrawn another. The choices before the guard's own are
    /// made, so the token must start one of its branches, or come after it.
    pub(super) fn can_take_instead(&mut self, withdrawn: Lexeme, token: TokenId) -> bool {
        for step in &self.machine.context(withdrawn.context).moves {
            if step.token == withdrawn.token {
                let Some(index) = step.guards else { return true };
                let GuardLink { decision: node, frame, .. } = self.machine.guards[index];
                let (starts_a_branch, may_leave) = match &self.grammar.nodes[node].kind {
                    NodeKind::Repeat(repeat) if repeat.bounds.is_some() || repeat.separator.is_some() => return true,
                    NodeKind::Repeat(_) => (self.sets.first[node].contains(token), true),
                    NodeKind::Operators { .. } => return true,
                    _ => (self.sets.first[node].contains(token), self.sets.nullable[node]),
                };
                let after = self.machine.at(Thread { node, frame, is_before: false });
                if starts_a_branch || may_leave && self.machine.context(after).legal.contains(token) {
                    return true;
                }
            }
        }
        false
    }

    fn all_hold(&mut self, mut guards: Guards, next: Lexeme, run: &mut Run<'_>) -> Option<bool> {
        while let Some(index) = guards {
            let GuardLink { guard, outer, .. } = self.machine.guards[index];
            guards = outer;
            if !self.peek(guard, next, run)? {
                return Some(false);
            }
            if guard.when.is_some() {
                run.whens_met += 1;
                if run.whens_met > MAX_WHENS {
                    return None;
                }
                if run.false_whens >> (run.whens_met - 1) & 1 == 1 {
                    return Some(false);
                }
            }
        }
        Some(true)
    }

    fn peek(&mut self, guard: &Guard<'_>, mut next: Lexeme, run: &Run<'_>) -> Option<bool> {
        if let Some(peek) = &guard.recognizer {
            return self.recognize(peek.rule, next, run);
        }
        for (position, tokens) in guard.peek.iter().enumerate() {
            if position > 0 && next.token != END {
                next = self.look_past(next, run)?;
            }
            if !tokens.contains(next.token) || !self.is_legal(next, run.text) {
                // Unless all tokens are contextual, a later position need not see one that is.
                let is_seen = position == 0 || self.settings.header_is_contextual || self.is_global(next.token);
                return is_seen.then_some(false);
            }
        }
        Some(true)
    }

    /// Whether the items of a peek match from `next` on. `None` if they have guards, or tokens that no branch has.
    fn recognize(&mut self, rule: RuleId, mut next: Lexeme, run: &Run<'_>) -> Option<bool> {
        let (first, body) = (self.machine.start(rule, None), self.grammar.rules[rule].body);
        let mut id = first;
        loop {
            let (context, outer) = (self.machine.context(id), self.machine.context(next.context));
            let (mut may_end, mut goes_on) = (false, false);
            for step in &context.moves {
                let is_end = step.token == END && step.to.node == body;
                may_end |= is_end;
                goes_on |= !is_end && step.token == next.token;
                (step.token == END || outer.legal.contains(step.token)).then_some(())?;
            }
            (!context.has_guards && !context.is_opaque && context.bytes == 0).then_some(())?;
            if !goes_on || !self.is_legal(next, run.text) {
                // Past its first token, such a peek need not see the contextual tokens of other branches.
                let own = Place { context: id, ..next.place() };
                let is_seen = id == first || self.is_global(next.token) || self.possible(own, run.text)?.is_empty();
                return is_seen.then_some(may_end);
            }
            if next.token == END {
                return Some(true);
            }
            (id, next) = (self.machine.after(id, next.token)?, self.look_past(next, run)?);
        }
    }

    /// The token after a legal `lexeme`, among those of every branch that starts with it.
    fn look_past(&mut self, mut lexeme: Lexeme, run: &Run<'_>) -> Option<Lexeme> {
        loop {
            let context = self.machine.after(lexeme.context, lexeme.token)?;
            let place = self.place_after(lexeme, context, run.text)?;
            lexeme = self.next(place, run, &[])?;
            // A peek has its own idea of a `take!`, and of what the end of input stands for.
            if self.machine.context(context).bytes > 0 || lexeme.start == run.text.len() && lexeme.token != END {
                return None;
            }
            if !self.is_skip(lexeme.token) {
                return Some(lexeme);
            }
        }
    }
}
