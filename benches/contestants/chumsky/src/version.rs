//! Versions. The parser is not recursive, so building it for each string allocates nothing.

use chumsky::prelude::*;
use contest::Version;

use crate::integer;

pub fn parse(text: &str) -> Option<Version<'_>> {
    let dotted = integer().then_ignore(just(b'.'));
    let name = any()
        .filter(|byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-'))
        .repeated()
        .at_least(1)
        .to_slice()
        // SAFETY: the bytes above are ASCII.
        .map(|name| unsafe { str::from_utf8_unchecked(name) });
    let pre_release = just(b'-').ignore_then(name);
    group((dotted, dotted, integer(), pre_release.or_not())).parse(text.as_bytes()).into_output()
}
