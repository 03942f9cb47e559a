//! What the engine knows of a grammar, whatever its input.

use descant_frontend::resolve::{Indentation, Role};
use descant_frontend::support::ids::Id;
use proc_macro2::TokenStream;

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    pub fn config(&self) -> TokenStream {
        let plan = self.plan;
        let mut members = TokenStream::new();
        if plan.recovery.is_some() {
            let roles = self.roles();
            members.extend(code!(const RECOVERS: __rt::bool = true; const ROLES: &'static [__rt::Role] = &#roles;));
        }
        if plan.looks_ahead {
            members.extend(code!(
                const LOOKS_AHEAD: __rt::bool = true;
            ));
        }
        if self.grammar.is_scannerless() {
            members.extend(code!(
                const SCANNERLESS: __rt::bool = true;
            ));
        }
        if plan.tree.is_some() {
            members.extend(code!(
                const HAS_TREE: __rt::bool = true;
            ));
        }
        if let Some(Indentation { newline, indent, dedent }) = self.grammar.indentation {
            let [newline, indent, dedent] = [newline, indent, dedent].map(|token| self.tokens.of(token));
            members.extend(code! {
                const LAYOUT: __rt::Option<__rt::LayoutTokens> =
                    __rt::Some(__rt::LayoutTokens { newline: #newline, indent: #indent, dedent: #dedent });
            });
        }
        if !plan.any_text.is_empty() {
            let marks = names::words(&plan.any_text, 0);
            members.extend(code!(const ANY_TEXT: &'static [__rt::u64] = &#marks;));
        }
        members.extend(self.cuts());
        members.extend(self.repair_tables());
        let peeks_over_rules = self.grammar.rules.values().any(|rule| rule.role == Role::Peek);
        let check = (peeks_over_rules && self.signature.header.reads_tokens()).then(|| {
            code!(
                const _: () = __rt::peeks_need_alloc();
            )
        });
        let (vocabulary, misses) = (self.vocabulary(), number(plan.miss_count));
        let gap_log = if plan.moves_gaps { code!(__rt::MovedGaps) } else { code!(()) };
        let patch = if plan.repairs.is_some() { code!(__rt::Patch) } else { code!(()) };
        let memo = if peeks_over_rules { code!(__rt::Memo<L>) } else { code!(()) };
        code! {
            struct __Config;
            impl __rt::Config for __Config {
                type Follow = __Follow;
                type Misses = [__rt::Option<__rt::Miss<__Follow>>; #misses];
                type Memo<L: __rt::Lexer> = #memo;
                type GapLog = #gap_log;
                type Patch = #patch;
                const VOCABULARY: &'static __rt::Vocabulary = &__VOCABULARY;
                #members
            }
            static __VOCABULARY: __rt::Vocabulary = #vocabulary;
            #check
        }
    }

    /// The automata by which peeks cut the text.
    fn cuts(&self) -> Option<TokenStream> {
        let (mut edges, mut legal) = (Vec::new(), Vec::new());
        for (cut, id) in self.plan.cuts.iter().zip((1..).map(number)) {
            for (symbols, to) in &cut.next {
                let ranges = names::runs(symbols).into_iter().map(|(low, high)| {
                    let (low, high) = (number(low.index()), number(high.index()));
                    code!(#low..=#high)
                });
                let to = number(*to);
                edges.push(code!((#id, #(#ranges)|*) => #to,));
            }
            let (tokens, decided, wanted) =
                (self.follow(&cut.legal), names::words(&cut.decided, 0), names::words(&cut.wanted, 0));
            legal.push(code!(#id => (#tokens).beside(follow, &#decided, &#wanted),));
        }
        (!legal.is_empty()).then(|| {
            code! {
                const HAS_CUTS: __rt::bool = true;
                fn next_cut(cut: __rt::CutId, symbol: __rt::Token) -> __rt::CutId {
                    match (cut, symbol) { #(#edges)* _ => 0 }
                }
                fn legal_at(cut: __rt::CutId, skips: __rt::SkipList, follow: &__Follow) -> __Follow {
                    match cut { #(#legal)* _ => *follow }
                }
            }
        })
    }
}
