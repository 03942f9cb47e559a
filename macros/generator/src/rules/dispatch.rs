//! A decision, as the patterns of a `match`.

use descant_frontend::resolve::{Guard, NodeId, NodeKind, Peek, TokenSet};
use descant_frontend::support::ids::Id;
use descant_frontend::syntax::Spacing;
use descant_planner::{After, Answer, Arm, Choice, Condition, Follow, Gaps, Pattern, Probe, Target};
use proc_macro2::TokenStream;

use crate::actions::{self, Surroundings};
use crate::names::{self, number};
use crate::printer::Printer;

/// A decision without the code of its branches.
pub(super) struct Dispatch {
    /// Puts the next token into `next`, and works out the `subject`.
    pub look: TokenStream,
    /// What to `match` on.
    pub subject: TokenStream,
    /// The index of a branch and its pattern, in the order in which they are tried.
    pub cases: Vec<(usize, TokenStream)>,
    /// Whether the last case takes whatever is left.
    pub has_default: bool,
}

impl Printer<'_> {
    pub(super) fn dispatch(&self, node: NodeId, choice: &Choice) -> Dispatch {
        let mut dispatch = self.decide(node, choice);
        dispatch.look.extend(self.refusals_at_cursor(node, choice));
        if self.plan.counts_move_gaps && !choice.contested.is_empty() && !self.is_in_peek(node) {
            dispatch.look.extend(code!(p.hang_on_next();));
        }
        dispatch
    }

    fn decide(&self, node: NodeId, choice: &Choice) -> Dispatch {
        let (look, mut cases) = (choice.look.map(|look| self.look_at(node, look)), Vec::new());
        let has_default = choice.arms.last().is_some_and(Arm::takes_all);
        if !choice.has_selector() {
            for arm in &choice.arms {
                if let Target::Branch(branch) = arm.target {
                    cases.push((branch, self.pattern(node, arm)));
                }
            }
            let look = look.map_or_else(TokenStream::new, |look| code!(let next = #look;));
            return Dispatch { look, subject: code!(next), cases, has_default };
        }
        for branch in 0..choice.aheads.len() {
            let pattern = number(branch);
            cases.push((branch, code!(#pattern)));
        }
        if let [Arm { target: Target::Predictor(predictor), .. }] = choice.arms[..] {
            let predictor = self.look(predictor);
            return Dispatch {
                look: code!(let branch = #predictor;),
                subject: code!(branch),
                cases,
                has_default: false,
            };
        }
        let mut arms = TokenStream::new();
        for arm in &choice.arms {
            let (pattern, branch) = (
                self.pattern(node, arm),
                match &arm.target {
                    Target::Branch(branch) => quote::ToTokens::into_token_stream(number(*branch)),
                    Target::Probe(probe) => self.peek(node, &code!(Lookahead), &self.probe(probe, false)),
                    Target::Predictor(predictor) => {
                        let predictor = self.look(*predictor);
                        code!(#predictor as __rt::usize)
                    }
                    Target::Restart => self.restart(node),
                },
            );
            arms.extend(code!(#pattern => #branch,));
        }
        let no_branch = (!has_default).then(|| code!(_ => __rt::usize::MAX,));
        let next = look.unwrap_or_else(|| if self.grammar.is_scannerless() { code!(__rt::NONE) } else { code!(next) });
        let look = code! {
            let (next, branch): (__rt::Token, __rt::usize) = loop {
                let next = #next;
                let branch = match next { #arms #no_branch };
                break (next, branch);
            };
        };
        Dispatch { look, subject: code!(branch), cases, has_default: false }
    }

    /// Starts a choice anew. A skip may have taken the text of the withdrawn token, so the rule claims its gap again.
    fn restart(&self, node: NodeId) -> TokenStream {
        let owner = self.grammar.ancestors(node).filter(|&it| self.plan.steps[it].gaps != Gaps::Free).last();
        let claim = owner.map(|owner| self.gaps(owner).between);
        code!({ #claim continue })
    }

    /// An expression that says whether a decision between going on and leaving goes on. It needs the `look` first.
    pub(super) fn gate(&self, node: NodeId, choice: &Choice) -> (TokenStream, TokenStream) {
        let Dispatch { look, subject, cases, .. } = self.dispatch(node, choice);
        let pattern = &cases[0].1;
        (look, code!(::core::matches!(#subject, #pattern)))
    }

    fn pattern(&self, node: NodeId, arm: &Arm) -> TokenStream {
        let mut conditions = Vec::new();
        let pattern = match &arm.pattern {
            Pattern::OneOf(tokens) if tokens.is_empty() => {
                conditions.push(code!(false));
                code!(_)
            }
            Pattern::OneOf(tokens) => self.tokens.pattern(tokens),
            Pattern::AnyBut(tokens) => {
                conditions.extend((!tokens.is_empty()).then(|| self.is_none_of(tokens)));
                code!(_)
            }
        };
        for condition in &arm.conditions {
            conditions.push(self.condition(node, condition).unwrap_or_default());
        }
        if conditions.is_empty() { pattern } else { code!(#pattern if #(#conditions)&&*) }
    }

    fn is_none_of(&self, tokens: &TokenSet) -> TokenStream {
        let tokens = self.tokens.pattern(tokens);
        code!(!::core::matches!(next, #tokens))
    }

    fn condition(&self, node: NodeId, condition: &Condition) -> Option<TokenStream> {
        Some(match condition {
            Condition::Predicts(predictor, branch) => {
                let (predictor, branch) = (self.look(*predictor), number(*branch));
                code!(#predictor == #branch)
            }
            Condition::FindsNext(look) => {
                let look = self.look_name(*look);
                code!(p.lexer.find_next(#look))
            }
            Condition::SettlesToken => code!(p.settle_token()),
            Condition::FindsAnyNext => code!(p.lexer.find_any_next()),
            Condition::Fits(cases) => {
                let arms = cases.iter().map(|(tokens, probes)| {
                    let tokens = self.tokens.pattern(tokens);
                    let answers =
                        probes.iter().map(|probe| self.peek(node, &code!(BeforeGuard), &self.probe(probe, false)));
                    code!(#tokens => #(#answers == 1)||*,)
                });
                code!((match next { #(#arms)* _ => true }))
            }
            Condition::Row { first_cut, answer } => {
                let (start, answer) = (self.start_cutting(node, *first_cut), self.answer(answer, first_cut.is_some()));
                let answer = self.peek(node, &code!(Guard), &code!(#start #answer));
                code!(#answer == 1)
            }
            Condition::Rule { branch, first_cut, follow } => self.peek_rule(
                node,
                self.guard(node, *branch)?.recognizer.as_ref()?,
                *first_cut,
                follow,
                &TokenSet::EMPTY,
            ),
            Condition::Unless { branch, first_cut, follow, strangers, shared, refusal } => {
                let shared = names::words(shared, 0);
                let peek =
                    self.peek_rule(node, self.guard(node, *branch)?.unless.as_ref()?, *first_cut, follow, strangers);
                self.or_refuse(
                    node,
                    &code!(p.unless(&#shared, |p| { let matches = #peek; __rt::Ok(matches) })?),
                    *refusal,
                )
            }
            Condition::When(branch, refusal) => {
                let (when, surroundings) = (self.guard(node, *branch)?.when?, Surroundings::at(node, self.grammar));
                self.or_refuse(node, &actions::condition(when, &surroundings, self.signature), *refusal)
            }
            Condition::Withdrawal { others, after, hidden } => {
                let (others, reader) = (names::words(others, 0), self.reader(node));
                let after = after.as_ref().map(|after| self.after_decision(after));
                let after = if after.is_some() { code!(__rt::Some(#after)) } else { code!(__rt::None) };
                let hidden = hidden.as_ref().map(|tokens| names::words(tokens, 0)).into_iter();
                code!(({ #(let next = p.hidden_token(&#hidden);)* p.withdraw(next, &#others, #after, #reader) }))
            }
        })
    }

    fn after_decision(&self, after: &After) -> TokenStream {
        match after {
            After::Follow(follow) => self.follow(follow),
            After::AtStart(follow) => {
                let follow = self.follow(follow);
                code!(&(#follow).after_any_gap())
            }
            After::Outside => code!(outside),
        }
    }

    fn or_refuse(&self, node: NodeId, condition: &TokenStream, refusal: usize) -> TokenStream {
        let refusal = self.refused(refusal);
        if self.is_in_peek(node) { code!((#condition)) } else { code!((#condition || p.refuse(#refusal))) }
    }

    pub(super) fn guard(&self, node: NodeId, branch: usize) -> Option<&Guard<'_>> {
        match &self.grammar.nodes[node].kind {
            NodeKind::Choice(alternatives) => alternatives[branch].guard.as_ref(),
            NodeKind::Operators { operators, .. } => operators[branch].alternative.guard.as_ref(),
            kind => kind.guards().pop(),
        }
    }

    /// An expression for the number that the code of a `probe` gives.
    fn peek(&self, node: NodeId, purpose: &TokenStream, probe: &TokenStream) -> TokenStream {
        let purpose = self.purpose(node, purpose);
        code!(p.peek(#purpose, |p| -> __rt::usize { #probe }))
    }

    fn start_cutting(&self, node: NodeId, first_cut: Option<usize>) -> Option<TokenStream> {
        let (cut, skips) = (number(first_cut?), self.skips_of(node));
        Some(code!(p.start_cutting(#cut, #skips);))
    }

    fn purpose(&self, node: NodeId, purpose: &TokenStream) -> TokenStream {
        if self.is_in_peek(node) { code!(__rt::Purpose::Nested) } else { code!(__rt::Purpose::#purpose) }
    }

    fn answer(&self, answer: &Answer, steps_cuts: bool) -> TokenStream {
        match answer {
            Answer::Number(answer) => quote::ToTokens::into_token_stream(number(*answer)),
            Answer::Further(probe) => self.probe(probe, steps_cuts),
        }
    }

    fn probe(&self, probe: &Probe, steps_cuts: bool) -> TokenStream {
        let (follow, mut next, mut arms) = (self.follow(&probe.follow), self.look(probe.look), TokenStream::new());
        if self.plan.skip_lists.count() > 0 {
            next = code!({ let next = #next; if p.lexer.is_legal(next) { next } else { __rt::NONE } });
        }
        let miss = (!probe.wanted.is_empty()).then(|| {
            let (is_missed, wanted) = (self.is_none_of(&probe.wanted), names::words(&probe.wanted, 0));
            let reliance = self.rely_on_next().into_iter();
            code!(if #is_missed { p.miss(&#wanted); } #(else { #reliance })*)
        });
        let outsider = probe.outsider.as_ref().map(|&(branch, _)| branch);
        let rival_end = probe.ending.filter(|&branch| branch != probe.otherwise);
        for (tokens, answer) in &probe.edges {
            let ends = matches!(answer, Answer::Number(branch) if Some(*branch) == probe.ending);
            let guard = (ends && rival_end.is_some() && probe.asks_caller).then(|| {
                let inside = names::words(&probe.wanted, 0);
                code!(if p.may_come(next, &#inside, follow))
            });
            let is_outsider = matches!(answer, Answer::Number(branch) if Some(*branch) == outsider);
            let may_yield = is_outsider && rival_end.is_some();
            let guard = guard.or(may_yield.then(|| code!(if !may_end || is_allowed)));
            let is_left =
                if ends { Some(code!(p.allows(next, follow))) } else { is_outsider.then(|| code!(is_allowed)) };
            let leave = is_left.map(|is_left| code!(if #is_left { p.leave_to_caller(); }));
            let (pattern, answer) = (self.tokens.pattern(tokens), self.answer(answer, steps_cuts));
            arms.extend(code!(#pattern #guard => { #leave #answer }));
        }
        let mut otherwise = quote::ToTokens::into_token_stream(number(probe.otherwise));
        let end = rival_end.map(number).map(|ending| {
            let is_missed = if probe.wanted.is_empty() { code!(true) } else { self.is_none_of(&probe.wanted) };
            otherwise = code!(if may_end { #ending } else { #otherwise });
            let before_chain = probe.before_chain.as_deref().map(|[operators, untried]| {
                let (is_other, untried) = (self.is_none_of(operators), names::words(untried, 0));
                code!(if may_end && !#is_other { p.miss(&#untried); })
            });
            code!(let may_end = #is_missed && p.miss_at_end(follow); #before_chain)
        });
        let pass = if steps_cuts { code!(p.recognize(next, #follow);) } else { code!(p.pass(#follow);) };
        let mut asks = TokenStream::new();
        for (branch, after) in &probe.stand_ins {
            let (branch, after) = (number(*branch), self.after_decision(after));
            asks.extend(code!(if !p.allows(next, #after) { return #branch; }));
        }
        if let Some((_, after)) = &probe.outsider {
            let after = self.after_decision(after);
            asks.extend(code!(let is_allowed = p.allows(next, #after);));
        }
        code!(#asks #pass let next = #next; #miss #end match next { #arms _ => #otherwise })
    }

    fn peek_rule(
        &self,
        node: NodeId,
        peek: &Peek<'_>,
        first_cut: Option<usize>,
        follow: &Follow,
        strangers: &TokenSet,
    ) -> TokenStream {
        let (caller, skips) = (self.grammar.nodes[node].rule, self.skips_of(node));
        let (prepare, arguments) = self.arguments(node, peek.rule, &peek.arguments);
        let extra = self.extra_arguments(peek.rule, &skips, 0, &code!(), &arguments);
        let call = self.signature.call(&names::rule(peek.rule, self.grammar), &self.follow(follow), &extra);
        let name = &self.grammar.rules[caller].name;
        let descend = self.plan.calls.closes_cycle(caller, peek.rule).then(|| code!(p.descend(#name)?;));
        let start = self.start_cutting(node, first_cut);
        let is_spaced = self.grammar.rules[peek.rule].syntax.spacing == Spacing::Skips;
        let call = if is_spaced { self.with_last_gap(call, &skips, &code!(p.mismatch(false))) } else { call };
        let admit = (!strangers.is_empty()).then(|| names::words(strangers, 0)).map(|words| code!(p.admit(&#words);));
        let recognize = code!(|p| { #descend #start #admit #call });
        if self.is_in_peek(node) && self.grammar.rules[peek.rule].has_only_flags() {
            let id = number(peek.rule.index());
            return code!({ #prepare p.peek_once((#id, #skips, &[#arguments]), #name, #recognize)? });
        }
        let purpose = self.purpose(node, &code!(Guard));
        code!({ #prepare p.peek_rule(#purpose, #name, #recognize)? })
    }
}
