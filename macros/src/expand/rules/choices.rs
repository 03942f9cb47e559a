//! The alternatives of a rule or group, as the arms of one `match`.

use proc_macro2::TokenStream;

use super::dispatch::{Arm, Dispatch, is_default};
use super::{Ahead, Emitter};
use crate::analysis::Way;
use crate::expand::{names, tokens};
use crate::resolve::{NodeId, NodeKind, Part, TokenId, Value};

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
        let token = self.grammar.nodes[node].kind.token()?;
        tokens::name(token, self.grammar).is_none().then_some((node, token))
    }

    /// One arm for all the alternatives that are a lone token.
    fn token_arm(&mut self, alike: &[(NodeId, TokenId, Arm)]) -> Option<TokenStream> {
        let &(node, ..) = alike.first()?;
        let tokens = alike.iter().map(|&(_, token, _)| token).collect();
        let pattern = self.tokens.pattern(&tokens);
        let follow = self.follows.after(node);
        let check = alike.iter().any(|(.., arm)| arm.ahead != Ahead::Predicted).then(|| {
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
