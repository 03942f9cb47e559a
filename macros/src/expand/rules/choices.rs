//! A decision, as a `match` on the next token. The branch that can be empty is its default arm.

use proc_macro2::TokenStream;

use super::{Ahead, Emitter};
use crate::analysis::{Branch, Decision, Way};
use crate::expand::actions::{self, Surroundings};
use crate::expand::{names, tokens};
use crate::resolve::{Guard, NodeId, NodeKind, Part, TokenId, TokenSet, Value};

use crate::syntax::Spacing;

/// A decision without the code of its branches.
pub(super) struct Dispatch {
    /// Puts the next token into `next`.
    pub look: TokenStream,
    /// In the order in which they are tried, so a default arm is last.
    pub arms: Vec<Arm>,
}

pub(super) struct Arm {
    /// An index into the decision's branches.
    pub branch: usize,
    /// With its guard.
    pub pattern: TokenStream,
    /// What is known inside the arm.
    pub ahead: Ahead,
}

impl Emitter<'_, '_> {
    pub(super) fn choice(&mut self, id: NodeId, ahead: Ahead) -> TokenStream {
        let decision = &self.analysis.decisions[id][0];
        let Dispatch { look, arms } = self.dispatch(decision, ahead);
        let (mut alike, mut code, mut default) = (Vec::new(), TokenStream::new(), None);
        for arm in arms {
            let Way::Into(node) = decision.branches[arm.branch].way else { continue };
            match self.lone_token(node).filter(|_| decision.branches[arm.branch].guard.is_none()) {
                Some((node, token)) => alike.push((node, token, arm)),
                None => {
                    let (pattern, body) = (&arm.pattern, self.alternative(node, arm.ahead));
                    let whole = code!(#pattern => { #body });
                    if is_default(&decision.branches[arm.branch]) { default = Some(whole) } else { code.extend(whole) }
                }
            }
        }
        let alike = self.token_arm(&alike);
        let default = default.unwrap_or_else(|| code!(_ => return __rt::Err(p.unexpected()),));
        let semicolon = (self.grammar.nodes[id].value != Value::Own).then(|| code!(;));
        code!(#look match next { #code #alike #default } #semicolon)
    }

    /// The token that is all of `alternative`, if it is taken without a binding or a conversion.
    fn lone_token(&self, alternative: NodeId) -> Option<(NodeId, TokenId)> {
        let NodeKind::Sequence(parts) = &self.grammar.nodes[alternative].kind else { return None };
        let [Part { node, binding: None }] = parts[..] else { return None };
        let NodeKind::Token(token) = self.grammar.nodes[node].kind else { return None };
        tokens::name(token, self.grammar).is_none().then_some((node, token))
    }

    /// One arm for all the alternatives that are a lone token.
    fn token_arm(&mut self, alike: &[(NodeId, TokenId, Arm)]) -> Option<TokenStream> {
        let (node, tokens) = (alike.first()?.0, alike.iter().map(|&(_, token, _)| token).collect());
        let (pattern, follow) = (self.tokens.pattern(&tokens), self.follows.after(node));
        let check = alike.iter().any(|(.., arm)| arm.ahead != Ahead::Predicted).then(|| {
            let look = self.lexing.look_to_take(&tokens);
            code!(if !::core::matches!(#look, #pattern) {
                return __rt::Err(p.unexpected());
            })
        });
        let is_text = self
            .grammar
            .ancestors(node)
            .nth(1)
            .is_some_and(|sequence| matches!(self.grammar.nodes[sequence].value, Value::Own | Value::Text));
        let (text, value) = is_text
            .then(|| {
                (
                    code!(let text = p.lexer.token_text();),
                    self.located(self.grammar.nodes[node].parent.unwrap_or(node), code!(text)),
                )
            })
            .unzip();
        Some(code!(#pattern => { #check #text p.take(#follow); #value }))
    }

    fn alternative(&mut self, node: NodeId, ahead: Ahead) -> TokenStream {
        if !self.inlining.is_outlined(node) {
            return self.node(node, ahead);
        }
        let call = self.signature.call(&names::alternative(node, self.grammar), &code!(follow), &code!());
        code!(return #call;)
    }

    pub(super) fn dispatch(&mut self, decision: &Decision<'_>, ahead: Ahead) -> Dispatch {
        let tried_on = |branch: &Branch<'_>| if is_default(branch) { branch.first.clone() } else { branch.tried_on() };
        let wanted: TokenSet = decision.branches.iter().map(tried_on).collect::<Vec<_>>().iter().collect();
        let first: TokenSet = decision.branches.iter().map(|branch| &branch.first).collect();
        // A guarded branch that can be empty is tried on its whole FOLLOW set, of which not all need be legal here.
        let is_in_doubt = !wanted.is_subset(&first);
        let presumed =
            if !ahead.is_in_next() && !is_in_doubt { self.lexing.presumable(decision) } else { TokenSet::EMPTY };
        let look = match ahead {
            _ if is_in_doubt => Some(self.lexing.look_in_doubt(&wanted.union(&first))),
            Ahead::Unknown | Ahead::Fresh => Some(self.lexing.glance(&first, &presumed)),
            Ahead::Looked | Ahead::Predicted => None,
        };

        let has_default = decision.branches.iter().any(is_default);
        let (mut arms, mut taken) = (Vec::new(), TokenSet::EMPTY);
        let (defaults, others): (Vec<usize>, _) =
            decision.order().partition(|&index| is_default(&decision.branches[index]));
        for index in others.into_iter().chain(defaults) {
            let branch = &decision.branches[index];
            let tokens = branch.tried_on().difference(&taken);
            let conditions = branch.guard.map(|guard| self.conditions(guard, decision.node)).unwrap_or_default();
            // `parse_prefix` may stop in a branch that can be empty, whatever comes next.
            let takes_any =
                branch.is_nullable && !has_default && branch.guard.is_some_and(|guard| guard.peek.is_empty());
            let pattern = if is_default(branch) {
                code!(_)
            } else if takes_any {
                self.all_but(&wanted.difference(&tokens), conditions)
            } else if tokens.is_empty() {
                code!(_ if false)
            } else {
                guarded(&self.tokens.pattern(&tokens), &conditions)
            };
            let ahead = if branch.first.meets(&presumed) {
                Ahead::Fresh
            } else if branch.is_nullable {
                Ahead::Looked
            } else {
                Ahead::Predicted
            };
            arms.push(Arm { branch: index, pattern, ahead });
            if branch.is_certain() {
                taken.add(&tokens);
            }
        }
        let look = look.into_iter();
        Dispatch { look: code!(#(let next = #look;)*), arms }
    }

    fn all_but(&self, tokens: &TokenSet, mut conditions: Vec<TokenStream>) -> TokenStream {
        if !tokens.is_empty() {
            let tokens = self.tokens.pattern(tokens);
            conditions.insert(0, code!(!::core::matches!(next, #tokens)));
        }
        guarded(&code!(_), &conditions)
    }

    fn conditions(&self, guard: &Guard<'_>, node: NodeId) -> Vec<TokenStream> {
        let peek = guard.peek.get(1..).filter(|later| !later.is_empty()).map(|later| {
            let is_glued = self.follows.has_glue && self.grammar.nodes[node].spacing == Spacing::Glued;
            let (method, sets) =
                (if is_glued { code!(peek_glued) } else { code!(peek) }, later.iter().map(|set| names::words(set, 0)));
            code!(p.lexer.#method(&[#(&#sets),*]))
        });
        let when =
            guard.when.map(|when| actions::condition(when, &Surroundings::at(node, self.grammar), self.signature));
        peek.into_iter().chain(when).collect()
    }
}

fn is_default(branch: &Branch<'_>) -> bool {
    branch.is_nullable && branch.guard.is_none()
}

fn guarded(pattern: &TokenStream, conditions: &[TokenStream]) -> TokenStream {
    if conditions.is_empty() { pattern.clone() } else { code!(#pattern if #(#conditions)&&*) }
}
