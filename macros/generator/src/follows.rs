//! What may come next: the constants, and the expressions that join them at run time.

use descant_frontend::resolve::TokenSet;
use descant_planner::{Follow, FollowSets, Outer};
use proc_macro2::{Ident, TokenStream};

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    /// An expression for a `&Follow`. It sees `follow`, and `skips` in a rule that inherits them.
    pub fn follow(&self, follow: &Follow) -> TokenStream {
        let mut value = match follow.constant {
            Some(index) => {
                let name = self.follow_name(index);
                code!(#name)
            }
            None if follow.banned.is_empty() => return code!(follow),
            None => code!(follow),
        };
        if !follow.inherited.is_empty() {
            let tokens = names::words(&follow.inherited, 0);
            value.extend(code!(.under(skips, &#tokens)));
        }
        match follow.outer {
            Outer::Next if follow.constant.is_some() => value.extend(code!(.or(follow))),
            Outer::Later => value.extend(code!(.before(follow))),
            Outer::Next | Outer::Nothing => {}
        }
        if !follow.banned.is_empty() {
            let tokens = names::words(&follow.banned, 0);
            value.extend(code!(.without(&#tokens)));
        }
        code!(&#value)
    }

    fn follow_name(&self, index: usize) -> Ident {
        let rule = self.plan.follow_sets[index];
        names::item(&format!("NEXT_IN_{}", self.grammar.rules[rule].syntax.name.text.to_uppercase()), index)
    }

    /// The type `__Follow` and its constants. A set that the grammar has no use for takes no room.
    pub fn follow_items(&self) -> TokenStream {
        let (width, lists) = (self.plan.set_width, self.plan.skip_lists.count());
        let awaited_width = if self.plan.recovery.is_some() { width } else { 0 };
        let widths = [width, lists, awaited_width].map(number);
        let mut items = code!(type __Follow = __rt::Follow<#(#widths),*>;);
        for (index, FollowSets { next, after_skips, awaited }) in self.plan.follow_sets.keys().enumerate() {
            let (name, mut by_list) = (self.follow_name(index), Vec::new());
            for list in 0..lists {
                by_list.push(names::words(after_skips.get(list).unwrap_or(&TokenSet::EMPTY), width));
            }
            let (next, awaited) = (names::words(next, width), names::words(awaited, awaited_width));
            items.extend(code! {
                const #name: __Follow = __Follow { next: #next, after_skips: [#(#by_list),*], awaited: #awaited };
            });
        }
        items
    }
}
