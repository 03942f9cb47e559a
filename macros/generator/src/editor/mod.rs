//! What rust-analyzer gets in place of a parser: the same struct and functions, with a Rust item for each name.
//!
//! An editor learns what a token in a macro's input means from the token with the same span in the output. So each
//! name that the user wrote appears here exactly once, in the role that it has in the grammar. The compiler never sees
//! any of this, and the editor is spared the code of the parser.

mod errors;
mod hover;
mod mentions;
mod names;

use descant_analyser::analysis::{Analysis, Marks, Sets};
use descant_frontend::resolve::Grammar;
use descant_frontend::support::diagnostic::Diagnostic;
use hover::Hover;
use names::Names;
use proc_macro2::TokenStream;

use super::docs;
use super::signature::{Paths, Signature};
use super::stubs::Stubs;
use super::verdict::Verdict;

/// Whether the macro runs in rust-analyzer's macro server. Its `cargo check` runs the compiler, which gets the parser.
pub fn is_host() -> bool {
    let Ok(program) = std::env::current_exe() else { return false };
    program.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"rust-analyzer"))
}

pub fn view(grammar: &Grammar<'_>, analysis: Option<&Analysis<'_>>, errors: &[Diagnostic]) -> TokenStream {
    let header = &grammar.syntax.header;
    let sets = Sets::new(grammar, &Marks::none(grammar));
    let signature = Signature::with_paths(grammar, Paths::Readable);
    let names = Names::new(&signature, Hover { grammar, sets: &sets, has_errors: !errors.is_empty() });

    let mut members = signature.description(&code!(loop {}));
    members.extend(names.entry_functions());
    let verdict = analysis.map(|analysis| Verdict::new(grammar, analysis));
    let docs = docs::parser(grammar, &sets, verdict.as_ref());
    let items = signature.items(&docs, &members, &code! { extern crate alloc; });
    let (modules, mentions) = (names.modules(), mentions::all(&names, grammar.syntax));

    let stubs = Stubs { signature: &Signature::with_paths(grammar, Paths::Full), checks_types: errors.is_empty() };
    let (types, function) = (stubs.types(), stubs.function());
    let (cfgs, lints) = (&header.passed.cfgs, &header.passed.lints);
    let errors = errors::all(errors, &names, grammar.syntax);
    // To complete a word, the editor expands the macro again with a marker at the cursor, and compares the two outputs
    // by offset. So each part stands before the parts whose length depends on it.
    code! {
        #cfgs #[allow(nonstandard_style, unused)] const _: () = { #types };
        #cfgs #[allow(nonstandard_style, unused)] const _: () = { #mentions #modules };
        #cfgs #lints #[allow(nonstandard_style, unused_variables)] const _: () = { #function };
        #items
        #errors
    }
}
