//! The grammar's errors, placed so that they do not change what a name means.

use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::map::Set;
use descant_frontend::syntax::{Grammar, ItemKind};
use proc_macro2::{Span, TokenStream};

use super::names::{Module, Names};
use crate::diagnostics::compile_error;

/// An error's span is that of the name `compile_error`, so a mention with the same span would lead to that macro too.
/// An error that starts at a known name therefore stands just before it.
pub fn all(errors: &[Diagnostic], names: &Names<'_>, grammar: &Grammar) -> TokenStream {
    let mut mentions = Set::default();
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
