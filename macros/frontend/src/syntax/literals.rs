//! Strings in a grammar: a raw one is a pattern, and any other a literal.

use syn::Lit;

use super::{Literal, Matcher, Pattern};
use crate::support::diagnostic::Diagnostic;

/// `None` for a half-typed literal, which an editor may hand to the macro, and on which syn may panic.
pub fn read(token: &proc_macro2::Literal) -> Option<Lit> {
    token.to_string().parse().ok().map(Lit::new)
}

pub fn parse(token: &proc_macro2::Literal) -> Result<Matcher, Diagnostic> {
    let (written, span) = (token.to_string(), token.span());
    let literal = read(token).ok_or_else(|| Diagnostic::new(span, "this literal is not valid Rust"))?;
    let (bytes, is_byte_string) = match &literal {
        Lit::Str(text) => (text.value().into_bytes(), false),
        Lit::Char(character) => (character.value().to_string().into_bytes(), false),
        Lit::ByteStr(bytes) => (bytes.value(), true),
        Lit::Byte(byte) => (vec![byte.value()], true),
        _ => {
            let error = Diagnostic::new(span, format!("expected a string, found `{written}`"));
            return Err(error.help(format!("to match this text, put it in quotes: `{written:?}`")));
        }
    };
    let is_raw = written.starts_with('r') || written.starts_with("br");
    match (is_raw, literal.suffix()) {
        (true, "") => {
            Ok(Matcher::Pattern(Pattern { regex: String::from_utf8_lossy(&bytes).into_owned(), written, span }))
        }
        (true, suffix) => {
            let error = Diagnostic::new(span, format!("a pattern takes no suffix, but this one has `{suffix}`"));
            Err(error.help("to ignore case, start the pattern with `(?i)`"))
        }
        (false, _) if bytes.is_empty() => {
            Err(Diagnostic::new(span, "a literal cannot be empty").help("to match nothing, write `()`"))
        }
        (false, suffix @ ("" | "i")) => {
            Ok(Matcher::Literal(Literal { bytes, is_byte_string, ignore_case: suffix == "i", span }))
        }
        (false, suffix) => {
            let error = Diagnostic::new(span, format!("unknown suffix `{suffix}` on a literal"));
            Err(error.help(format!(
                "the only suffix is `i`, which ignores case; if `{suffix}` is an item, put a space before it"
            )))
        }
    }
}
