//! What `#[recover]` adds to a parser: a wrapper round the rule, and the facts by which the runtime skips.

use descant_frontend::resolve::{NodeId, RuleId};
use descant_frontend::support::ids::Id;
use descant_planner::{Hint, Role};
use proc_macro2::{Ident, TokenStream};

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    /// The body of the function of `rule`. `parse` parses it with `follow`, and `fallback` is its value after an error.
    pub fn recovering(
        &self,
        rule: RuleId,
        parse: &TokenStream,
        mark: &TokenStream,
        fallback: &TokenStream,
    ) -> TokenStream {
        let (facts, ty) = (self.facts_name(rule), self.signature.ty(&self.grammar.rules[rule].ty));
        // A call would cost a small rule more than its own work.
        let (frame, inline) = match self.plan.frames.hints[rule] {
            Hint::Always => (code!(apart), names::inline_in_release()),
            _ => (code!(out_of_line), code!()),
        };
        let operators = self.plan.recovery.as_ref().and_then(|recovery| recovery.rules.get(&rule));
        let outside = operators.filter(|rule| !rule.own_operators.is_empty()).map(|rule| {
            let operators = names::words(&rule.own_operators, 0);
            code!(let follow = &if weakest == 0 { follow.without(&#operators) } else { *follow };)
        });
        let is_recovering = if self.plan.repairs.is_some() { code!(__HOOKS) } else { code!(p.is_recovering()) };
        code! {
            if !#is_recovering {
                return #parse;
            }
            p.#frame(follow, #inline move |p, follow| -> __rt::Result<#ty, __rt::Failed> {
                #mark
                let (attempt, inner) = p.attempt(follow);
                match { let follow = &inner; #parse } {
                    __rt::Ok(value) => {
                        p.succeed(attempt, follow, &#facts);
                        __rt::Ok(value)
                    }
                    __rt::Err(failed) => {
                        #outside
                        p.recover(failed, &{ attempt }, &{ *follow }, &#facts)?;
                        __rt::Ok(#fallback)
                    }
                }
            })
        }
    }

    /// The condition on which a token that does not belong there enters the repetition or option at `node`.
    pub fn strays(&self, node: NodeId, method: &TokenStream) -> Option<TokenStream> {
        let step = &self.plan.steps[node];
        let (facts, follow) = (self.facts_name(step.strays_into?), self.follow(step.follow.as_ref()?));
        let strays = code!(p.#method(#follow, &#facts));
        let Some((closer, look)) = step.closer else { return Some(strays) };
        let (closer, look) = (self.tokens.of(closer), self.look_at(node, look));
        Some(code!((#look != #closer && #strays)))
    }

    /// Runs the statement `round`, and drops it if recovery has left it unfinished before what may come after its `body`.
    pub fn abandonable(&self, round: &TokenStream, body: NodeId) -> TokenStream {
        let after = self.after(body);
        code! {
            let checkpoint = p.checkpoint();
            if let __rt::Err(failed) = __rt::action(|| { #round __rt::Ok(()) }) {
                p.abandon(failed, checkpoint, #after)?;
            }
        }
    }

    pub fn recovery_items(&self) -> TokenStream {
        let (Some(recovery), mut items) = (&self.plan.recovery, TokenStream::new()) else { return code!() };
        for (&id, rule) in recovery.rules.iter() {
            let sets = [&rule.first, &rule.inner, &rule.terminators, &rule.landmarks, &recovery.starters];
            let [first, inner, terminators, landmarks, starters] = sets.map(|set| names::words(set, 0));
            let (name, is_repeated) = (self.facts_name(id), rule.is_repeated);
            items.extend(code! {
                const #name: __rt::Recoverable = __rt::Recoverable {
                    first: &#first,
                    inner: &#inner,
                    terminators: &#terminators,
                    landmarks: &#landmarks,
                    is_repeated: #is_repeated,
                    starters: &#starters,
                };
            });
        }
        items
    }

    /// An array of the runtime's `Role`.
    pub fn roles(&self) -> TokenStream {
        let mut roles = Vec::new();
        for role in self.plan.recovery.iter().flat_map(|recovery| &recovery.roles) {
            roles.push(match role {
                Role::Plain => code!(Plain),
                Role::Closes => code!(Closes),
                Role::Opens { closer, holds } => {
                    let (closer, holds) = (number(closer.index()), names::words(holds, 0));
                    code!(Opens { closer: #closer, holds: &#holds })
                }
            });
        }
        code!([#(__rt::Role::#roles),*])
    }

    fn facts_name(&self, rule: RuleId) -> Ident {
        names::item(&format!("RECOVER_{}", self.grammar.rules[rule].syntax.name.text.to_uppercase()), rule.index())
    }
}
