//! The lists of `#[skip(...)]`.

use super::names::{Meaning, Names};
use super::{TokenId, TokenKind};
use crate::limits;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::ids::distinct;
use crate::support::words;
use crate::syntax::{self, Name};

pub fn check(grammar: &syntax::Grammar, names: &Names<'_>, diagnostics: &mut Diagnostics) {
    check_list(&grammar.header.skips, grammar, names, diagnostics);
    let mut lists = vec![default(&grammar.header, names)];
    for rule in &grammar.rules {
        check_list(&rule.skips, grammar, names, diagnostics);
        let Some(list) = listed(&rule.skips, names).filter(|list| !lists.contains(list)) else { continue };
        if lists.len() == limits::SKIP_LISTS {
            let headline = format!("this grammar has more than {} different lists of skips", limits::SKIP_LISTS);
            return diagnostics.error(Diagnostic::new(rule.name.span, headline).help("let some rules share a list"));
        }
        lists.push(list);
    }
}

fn check_list(list: &Option<Vec<Name>>, grammar: &syntax::Grammar, names: &Names<'_>, diagnostics: &mut Diagnostics) {
    for Name { text, span } in list.as_deref().unwrap_or_default() {
        let declare = format!("name a skip where you declare it, as in `skip {text} = r\"[ \\t]+\";`");
        let (headline, help) = match names.get(text) {
            Some(Meaning::Skip(_)) => continue,
            None if grammar.lost_a_declaration => continue,
            Some(other) => (
                format!("`{text}` is a {}, not a skip", other.noun()),
                "list only names that are declared with `skip NAME = ...;`".to_owned(),
            ),
            None => {
                let similar = nearest(text, grammar).map(|nearest| format!("a similar name exists: `{nearest}`"));
                (format!("unknown skip `{text}`"), similar.unwrap_or(declare))
            }
        };
        diagnostics.error_once(Diagnostic::new(*span, headline).help(help));
    }
}

fn nearest<'s>(name: &str, grammar: &'s syntax::Grammar) -> Option<&'s str> {
    let names = grammar.declared(syntax::TokenKind::Skip).filter_map(|skip| Some(skip.name.as_ref()?.text.as_str()));
    words::nearest(name, &Vec::from_iter(names))
}

/// The skips that `list` names, in the order of their ids.
pub fn listed(list: &Option<Vec<Name>>, names: &Names<'_>) -> Option<Vec<TokenId>> {
    let skip = |name: &Name| if let Some(Meaning::Skip(skip)) = names.get(&name.text) { Some(skip) } else { None };
    Some(distinct(list.as_ref()?.iter().filter_map(skip)))
}

/// The header's list, or else all skips.
pub fn default(header: &syntax::Header, names: &Names<'_>) -> Vec<TokenId> {
    let all = names.tokens.all.iter().filter(|(_, token)| token.kind == TokenKind::Skip).map(|(id, _)| id);
    listed(&header.skips, names).unwrap_or_else(|| all.collect())
}
