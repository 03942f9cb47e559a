//! The alternatives of a rule or group, as the arms of one `match`.

use proc_macro2::TokenStream;

use super::dispatch::{Arm, Dispatch, is_default};
use super::{Ahead, Emitter};
use crate::analysis::Way;
use crate::expand::{names, tokens};
use crate::resolve::{NodeId, NodeKind, Part, TokenId, Value};

/// An alternative that is one token, taken without a binding or a conversion.
struct LoneToken {
    node: NodeId,
    token: TokenId,
    ahead: Ahead,
}

impl Emitter<'_, '_> {
    pub(super) fn choice(&mut self, id: NodeId, ahead: Ahead) -> TokenStream {
        let decision = &self.analysis.decisions[id][0];
        let Dispatch { look, arms } = self.dispatch(decision, ahead);
        let mut alike = Vec::new();
        let mut code = TokenStream::new();
        let mut default = None;
        for Arm { branch, pattern, ahead } in arms {
            let branch = &decision.branches[branch];
            let Way::Into(node) = branch.way else { continue };
            if let Some(lone) = self.lone_token(node, ahead).filter(|_| branch.guard.is_none()) {
                alike.push(lone);
                continue;
            }
            let body = self.alternative(node, ahead);
            let arm = code!(#pattern => { #body });
            if is_default(branch) { default = Some(arm) } else { code.extend(arm) }
        }
        let alike = self.token_arm(&alike);
        let default = default.unwrap_or_else(|| code!(_ => return __rt::Err(p.unexpected()),));
        let semicolon = (self.grammar.nodes[id].value != Value::Own).then(|| code!(;));
        code!(#look match next { #code #alike #default } #semicolon)
    }

    fn lone_token(&self, alternative: NodeId, ahead: Ahead) -> Option<LoneToken> {
        let NodeKind::Sequence(parts) = &self.grammar.nodes[alternative].kind else { return None };
        let [Part { node, binding: None }] = parts[..] else { return None };
        let token = self.grammar.nodes[node].kind.token()?;
        tokens::name(token, self.grammar).is_none().then_some(LoneToken { node, token, ahead })
    }

    /// One arm for all the alternatives that are a lone token.
    fn token_arm(&mut self, alike: &[LoneToken]) -> Option<TokenStream> {
        let node = alike.first()?.node;
        let tokens = alike.iter().map(|lone| lone.token).collect();
        let pattern = self.tokens.pattern(&tokens);
        let follow = self.follows.after(node);
        let check = alike.iter().any(|lone| lone.ahead != Ahead::Predicted).then(|| {
            let look = self.lexing.look_to_take(&tokens);
            code!(if !::core::matches!(#look, #pattern) {
                return __rt::Err(p.unexpected());
            })
        });
        let alternative = self.grammar.nodes[node].parent.unwrap_or(node);
        if matches!(self.grammar.nodes[alternative].value, Value::Unused | Value::Unit) {
            return Some(code!(#pattern => { #check p.take(#follow); }));
        }
        let text = self.located(alternative, code!(text));
        Some(code!(#pattern => { #check let text = p.lexer.token_text(); p.take(#follow); #text }))
    }

    fn alternative(&mut self, node: NodeId, ahead: Ahead) -> TokenStream {
        if !self.inlining.is_outlined(node) {
            return self.node(node, ahead);
        }
        let call = self.signature.call(&names::outlined(node, self.grammar), &code!(follow), &code!());
        // Returned as it is, this result would keep those of the other alternatives out of registers.
        if self.grammar.nodes[node].value == Value::Unused { code!(#call?;) } else { code!(#call?) }
    }
}
