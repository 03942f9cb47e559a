//! What `#[tree]` adds to a parser: calls of the runtime's recording hooks, and their tables.
//!
//! Each method gives the plain code in a grammar without the attribute, and in a peek.

use descant_frontend::resolve::{NodeId, Role, RuleId};
use descant_frontend::support::ids::Id;
use descant_planner::Site;
use proc_macro2::{Literal, TokenStream};

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    /// The body of the entry function of `rule`. It runs `start`, `call` and `finish` with or without hooks.
    pub fn with_or_without_hooks(&self, rule: RuleId, [start, call, finish]: &[TokenStream; 3]) -> TokenStream {
        let needs_hooks = match (&self.plan.repairs, &self.plan.tree) {
            (Some(_), _) => code!(recovers),
            (None, Some(_)) => code!(has_recorder),
            (None, None) => return code!(#start #call #finish),
        };
        let recording = self.plan.tree.as_ref().map(|tree| {
            let (site, rule) = (number(tree.starts[rule]), number(rule.index()));
            (code!(p.start_recording(&__TREE, #rule, #site);), code!(p.finish_recording();))
        });
        let (start_recording, finish_recording) = recording.unzip();
        code! {
            const __HOOKS: __rt::bool = false;
            if report.#needs_hooks() {
                return report.with_hooks(move |report| {
                    const __HOOKS: __rt::bool = true;
                    #start #start_recording #call #finish_recording #finish
                });
            }
            #start #call #finish
        }
    }

    /// The number of the site after `node`, if the parser records there.
    fn site(&self, node: NodeId) -> Option<Literal> {
        let tree = self.plan.tree.as_ref().filter(|_| self.grammar.rule_of(node).role == Role::Parser)?;
        Some(number(tree.after[node]))
    }

    /// The statement before the token, `take!` or `embed!` at `node`.
    pub fn reach(&self, node: NodeId) -> Option<TokenStream> {
        let reach = self.site(node).map(|site| code!(p.reach::<__HOOKS>(#site);));
        reach.into_iter().chain(self.note_start(node)).reduce(|one, other| code!(#one #other))
    }

    /// The method of the state that takes a token.
    pub fn take_method(&self) -> TokenStream {
        if self.plan.tree.is_some() { code!(take_leaf::<__HOOKS>) } else { code!(take) }
    }

    /// The method of the state for a `take!`.
    pub fn take_bytes_method(&self) -> TokenStream {
        if self.plan.tree.is_some() { code!(take_bytes_leaf::<__HOOKS>) } else { code!(take_bytes) }
    }

    /// The method of the state for an `embed!`.
    pub fn embed_method(&self) -> TokenStream {
        if self.plan.tree.is_some() { code!(embed::<__HOOKS, _, _>) } else { code!(embed::<false, _, _>) }
    }

    /// The statement before the call of `rule` at `node`. After a tail call, the first caller leaves the rule.
    pub fn enter(&self, node: NodeId, rule: RuleId) -> Option<TokenStream> {
        let (site, rule) = (self.site(node)?, number(rule.index()));
        Some(code!(let depth = p.enter::<__HOOKS>(#rule, #site);))
    }

    /// The result of the `call` of `rule` at `node`.
    pub fn recorded_call(&self, node: NodeId, rule: RuleId, call: TokenStream) -> TokenStream {
        let Some(enter) = self.enter(node, rule) else { return call };
        code!(({ #enter let result = #call; p.leave_rule::<__HOOKS>(depth); result }))
    }

    /// The statement before the infix or postfix operator at `node`.
    pub fn start_operator(&self, node: NodeId) -> Option<TokenStream> {
        self.site(node).map(|_| code!(p.start_operator::<__HOOKS>();))
    }

    pub fn tree_items(&self) -> TokenStream {
        let Some(tree) = &self.plan.tree else { return code!() };
        let rules = self.grammar.parser_rules().map(|rule| &self.grammar.rules[rule].name);
        let lexemes = self.grammar.tokens.values().map(|token| &token.name);
        let starts = names::array(tree.starts.values());
        let mut sites = Vec::new();
        for Site { tokens, rules, is_open } in tree.sites.iter() {
            let (tokens, rules) = (names::words(tokens, 0), names::array(rules));
            sites.push(code!(__rt::Site { tokens: &#tokens, rules: &#rules, is_open: #is_open }));
        }
        let skip_lists = names::array(self.lexer.skip_lists.iter().map(|list| list.start.index()));
        let line_enders = names::words(&tree.line_enders, 0);
        code! {
            static __TREE: __rt::TreeTables = __rt::TreeTables {
                names: __rt::Names { rules: &[#(#rules),*], lexemes: &[#(#lexemes),*] },
                skip_lists: &#skip_lists,
                sites: &[#(#sites),*],
                starts: &#starts,
                line_enders: &#line_enders,
            };
        }
    }
}
