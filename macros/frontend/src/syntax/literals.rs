//! Strings in a grammar: a raw one is a pattern, and any other a literal.

use super::escapes::{Quoted, is_quoted, unquote};
use super::{Literal, Matcher, Pattern};
use crate::support::diagnostic::Diagnostic;

pub fn parse(token: &proc_macro2::Literal) -> Result<Matcher, Diagnostic> {
    let (written, span) = (token.to_string(), token.span());
    if !is_quoted(&written) {
        let error = Diagnostic::new(span, format!("expected a string, found `{written}`"));
        return Err(error.help(format!("to match this text, put it in quotes: `{written:?}`")));
    }
    let Some(Quoted { bytes, is_bytes: is_byte_string, is_raw, suffix }) = unquote(&written) else {
        return Err(Diagnostic::new(span, "this literal is not valid Rust"));
    };
    match (is_raw, suffix) {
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
