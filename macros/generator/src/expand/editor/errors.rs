//! The grammar's errors, placed so that they do not change what a name means.

use proc_macro2::{Span, TokenStream};

use super::names::{Module, Names};
use crate::expand::diagnostics::compile_error;
use crate::support::diagnostic::Diagnostic;
use crate::support::map::Set;
use crate::syntax::{Grammar, ItemKind};

/// An error's span is that of the name `compile_error`, so a mention with the same span would lead to that macro too.
/// An error that starts at a known name therefore stands just before it.
pub fn all(errors: &[Diagnostic], names: &Names<'_>, grammar: &Grammar) -> TokenStream {
    let mut mentions = Set::new();
    for rule in &grammar.rules {
        rule.visit(&mut |item| match &item.kind {
            ItemKind::Name(name, _) if names.is_declared(&name.text, Module::Grammar) => {
                mentions.insert(identity(name.span));
            }
            _ => {}
        });
    }
    let (cfgs, mut calls) = (&grammar.header.passed.cfgs, code!());
    for error in errors {
        let is_on_mention = proc_macro::is_available() && mentions.contains(&identity(error.place.first));
        calls.extend(cfgs.clone());
        for mut tree in compile_error(error) {
            if is_on_mention {
                tree.set_span(error.place.first.unwrap().start().into());
            }
            calls.extend([tree]);
        }
    }
    calls
}

/// Stable Rust has no other way to compare spans.
fn identity(span: Span) -> String {
    format!("{span:?}")
}
