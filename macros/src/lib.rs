//! The `grammar!` macro. Use it through the descant crate.
//!
//! The compiler behind it is made of plain libraries, so that cargo can build them side by side.

/// # In short
/// `grammar!` turns a grammar into a recursive-descent parser, or into an error that explains its conflict.
///
/// | written | meaning |
/// | --- | --- |
/// | `parser Name;` | the header, which comes first and names the struct |
/// | `skip r"\s+";` | text that may stand between tokens |
/// | `token INT: u32 = r"[0-9]+";` | a token, with the type of its value |
/// | `pub sum: u32 = a:INT "+" b:INT { a + b };` | a rule, to be called as `Name::sum().parse(text)` |
/// | `a b`, `a \| b`, `()` | a sequence, a choice, nothing |
/// | `a?`, `a*`, `a+`, `a* % ","` | an option, repetitions, a list with separators |
/// | `#[left(1)]`, `#[right(2)]`, `#[prefix(3)]` | an alternative that is an operator, with its level |
/// | `#[prefer]`, `#[peek(..)]`, `#[when(..)]` | guards, which settle a conflict |
///
/// The whole reference is the page of `descant::grammar` in `cargo doc`.
// An editor shows this comment alone, and rustdoc puts it after the reference.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    descant_compiler::compile(input.into()).into()
}
