//! A repetition with a count, such as `x*[4]` or `x*[1..=n] % ","`.
//!
//! The loop keeps the number of rounds that are `done`, and its bounds `min` and `max`. The input has a say only between
//! those. What may follow a round depends on them too, so the round gets a `follow` of its own.

use descant_analyser::analysis::DecisionKind;
use descant_frontend::resolve::{NodeId, Repeat, Value};
use descant_frontend::syntax::{Bound, Bounds, Max};
use descant_planner::Rounds;
use proc_macro2::TokenStream;

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    pub(super) fn counted(
        &self,
        id: NodeId,
        repeat: &Repeat<'_>,
        bounds: &Bounds,
        gap: &TokenStream,
        strays: &[TokenStream],
    ) -> TokenStream {
        let Some(rounds) = self.plan.steps[id].rounds.as_deref() else { return code!() };
        let goes_on = match (self.decides(id, DecisionKind::Enter), self.decides(id, DecisionKind::Again)) {
            (Some(enter), Some(again)) => code!(if done == 0 #enter else #again),
            (enter, again) => enter.or(again).unwrap_or_else(|| code!(false)),
        };
        let may_trail = repeat.trailing_separator().is_some().then(|| code!(&&done == 0));
        let (more, last) = (self.follow(&rounds.more), self.follow(&rounds.last));
        let (limits, after, start) = (self.limits(id, bounds), self.after(id), self.first_round(id, rounds));
        let (separator, round) = (self.separator(id, repeat, rounds, gap), self.counted_round(id, repeat, rounds));
        let round = code! {
            if done == max #may_trail { break; }
            let goes_on = done < min || #goes_on;
            if !goes_on #(&& (done == max || !#strays))* { break; }
            let after_round = {
                let follow = after;
                if done + 1 >= max { *#last } else if done + 1 < min { *#more } else { (#more).or(follow) }
            };
            #separator
            #round
            done += 1;
            #gap
        };
        let rounds = self.rounds(id, None, &code!(done >= min && max == __rt::usize::MAX), &round);
        code!({ #limits let after = #after; #start let mut done: __rt::usize = 0; #rounds })
    }

    /// A block that says whether the decision of this `kind` goes on.
    fn decides(&self, id: NodeId, kind: DecisionKind) -> Option<TokenStream> {
        let (look, goes_on) = self.gate(id, self.plan.steps[id].choice(kind)?);
        Some(code!({ #look #goes_on }))
    }

    fn limits(&self, id: NodeId, bounds: &Bounds) -> TokenStream {
        let value = |bound: &Bound| match bound {
            Bound::Literal(value) => quote::ToTokens::into_token_stream(number(*value)),
            Bound::Expression(code) => self.expression(id, code, code!(__rt::usize)),
        };
        let (min, max) = (
            value(&bounds.min),
            match &bounds.max {
                Max::Same => code!(min),
                Max::Inclusive(max) | Max::Exclusive(max) => value(max),
                Max::Unbounded => code!(__rt::usize::MAX),
            },
        );
        let exclude = matches!(bounds.max, Max::Exclusive(_))
            .then(|| code!(let (min, max) = if max == 0 { (1, 0) } else { (min, max - 1) };));
        code!(let min: __rt::usize = #min; let max: __rt::usize = #max; #exclude)
    }

    /// The token before the repetition expected a round and what follows alike. Now the count says which can come.
    fn first_round(&self, id: NodeId, rounds: &Rounds) -> Option<TokenStream> {
        let (first, fail) = (names::words(rounds.first.as_ref()?, 0), self.fail(id));
        let reader = self.reader(id);
        let must_enter = rounds.fewest_with_a_token.map(number);
        let must_enter = must_enter
            .map(|fewest| code!(else if min >= #fewest && !p.demand(&#first, &after.next, #reader) { #fail }));
        let only_second = rounds.only_second.iter().map(|tokens| names::words(tokens, 0));
        Some(code! {
            if min > max { p.narrow(&[], #reader); #fail }
            else if max == 0 { p.rule_out(&#first, &after.next, #reader); }
            #(else if max == 1 { p.rule_out(&#only_second, &after.next, #reader); })*
            #must_enter
        })
    }

    fn separator(&self, id: NodeId, repeat: &Repeat<'_>, rounds: &Rounds, gap: &TokenStream) -> Option<TokenStream> {
        let (separator, item) = (self.node(repeat.separator?.0), self.follow(&rounds.item));
        let mut follow = code!(*#item);
        let trails = repeat.trailing_separator().map(|_| {
            follow = code!(if done == max { *after } else if done >= min { (#item).or(after) } else { *#item });
            let has_item = self.decides(id, DecisionKind::AfterSeparator).into_iter();
            code!(if done == max #(|| (done >= min && !#has_item))* { break; })
        });
        Some(code! {
            if goes_on && done > 0 {
                { let follow = &after_round; let follow = &#follow; #separator }
                #gap
                #trails
            }
        })
    }

    fn counted_round(&self, id: NodeId, repeat: &Repeat<'_>, rounds: &Rounds) -> TokenStream {
        let round = if repeat.array_length().is_some() && self.grammar.nodes[id].value == Value::Own {
            let (items, body) = (names::local("items", id), self.node(repeat.body));
            code!(let item = { #body }; #items.set(done, item);)
        } else {
            self.round(id, repeat.body)
        };
        if !rounds.may_take_nothing {
            return code!({ let follow = &after_round; #round });
        }
        let name = &self.grammar.rule_of(id).name;
        code!({
            let (follow, progress) = (&after_round, p.progress());
            #round
            if p.progress() == progress { p.count_empty_round(#name)?; }
        })
    }
}
