//! Which comments document an item.

descant::grammar! {
    parser Gap;

    skip r"[[:space:]--\n]+";
    token COMMENT = r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/";
    token EMPTY_LINE = r"\n[[:space:]]*\n";

    // Comments before the first line break are about the token in front of them.
    pub docs: Vec<&'input str> =
        _:COMMENT*
        mut docs:{ Vec::new() }
        (("\n" | _:EMPTY_LINE { docs.clear(); }) (comment:COMMENT { docs.extend(lines(comment)); })*)*
        { docs };
}

/// The lines of the comments right above the next token. `gap` starts at the end of the token before it.
pub fn docs_at(gap: &str) -> Vec<&str> {
    Gap::docs().parse_prefix(gap).map(|(docs, _)| docs).unwrap_or_default()
}

/// A comment without its signs, and without the stars that start the lines of a block.
fn lines(comment: &str) -> Vec<&str> {
    match comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) {
        Some(block) => {
            let block = block.trim_matches(|symbol: char| symbol == '*' || symbol.is_whitespace());
            block.lines().map(|line| line.trim().trim_start_matches('*').trim_start()).collect()
        }
        None => vec![comment.trim_start_matches('/').trim()],
    }
}
