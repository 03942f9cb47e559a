//! What the engine knows of a grammar, whatever its input.

use descant_frontend::resolve::{Indentation, Role};
use descant_frontend::support::ids::Id;
use proc_macro2::TokenStream;

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    /// `__Config`, which is both the grammar's type and its value.
    pub fn config(&self) -> TokenStream {
        let (vocabulary, config, scanners) = (self.vocabulary(), self.config_impl(), self.scanners_impl());
        let (shared, own) = (self.plan.is_plain(self.grammar))
            .then(|| (self.shared_config(), code!(#[cfg(not(debug_assertions))])))
            .unzip();
        let scanners = scanners.map(|scanners| code!(#own #scanners));
        code! {
            #shared
            #own #[derive(::core::clone::Clone, ::core::marker::Copy)] struct __Config;
            #own #config
            #scanners
            static __VOCABULARY: __rt::Vocabulary = #vocabulary;
        }
    }

    fn shared_config(&self) -> TokenStream {
        let (plan, text, space_lists) = (self.plan, self.signature.text(), self.space_lists());
        let [width, trails] = [plan.set_width, plan.memory.scan_trails].map(number);
        let (is_scannerless, has_skips) = (self.grammar.is_scannerless(), !plan.looks.skip_bytes.is_empty());
        let shares_scans = plan.shares_scans(self.grammar);
        let skips =
            if has_skips { code!(__rt::Some((__Code::__may_skip, __Code::__skip_end))) } else { code!(__rt::None) };
        code! {
            #[cfg(debug_assertions)]
            type __Config = __rt::Shared<#text, #width, #trails, #is_scannerless, #shares_scans, #has_skips, #space_lists>;
            #[cfg(debug_assertions)]
            const __Config: __Config = __rt::Shared { vocabulary: &__VOCABULARY, lexicon: &__LEXICON, skips: #skips };
        }
    }

    fn config_impl(&self) -> TokenStream {
        let plan = self.plan;
        let mut members = names::flags(&[
            ("RECOVERS", plan.recovery.is_some()),
            ("LOOKS_AHEAD", plan.looks_ahead),
            ("SCANNERLESS", self.grammar.is_scannerless()),
            ("HAS_TREE", plan.tree.is_some()),
        ]);
        if plan.recovery.is_some() {
            let roles = self.roles();
            members.extend(code!(const ROLES: &'static [__rt::Role] = &#roles;));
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
        let misses = number(plan.miss_count);
        let gap_log = if plan.moves_gaps { code!(__rt::MovedGaps) } else { code!(()) };
        let patch = if plan.repairs.is_some() { code!(__rt::Patch) } else { code!(()) };
        let memo = if peeks_over_rules { code!(__rt::Memo<L>) } else { code!(()) };
        code! {
            impl __rt::Config for __Config {
                type Follow = __Follow;
                type Misses = [__rt::Option<__rt::Miss<__Follow>>; #misses];
                type Memo<L: __rt::Lexer> = #memo;
                type GapLog = #gap_log;
                type Patch = #patch;
                #[inline] fn vocabulary(&self) -> &'static __rt::Vocabulary { &__VOCABULARY }
                #members
            }
            #check
        }
    }

    /// The automata by which peeks cut the text.
    fn cuts(&self) -> Option<TokenStream> {
        let (mut edges, mut legal) = (Vec::new(), Vec::new());
        let labels = names::words(&self.plan.labels.iter().map(|label| label.bit).collect(), 0);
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
            legal.push(code!(#id => (#tokens).beside(follow, &#decided, &#wanted, &#labels),));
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
