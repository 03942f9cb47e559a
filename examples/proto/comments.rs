//! Which comments document an item.

descant::grammar! {
    parser Gap;

    skip r"[ \t\v\f]+";
    token LINE_COMMENT = r"//[^\r\n]*";
    token BLOCK_COMMENT = r"(?s)/\*.*?\*/";
    token BREAK = r"\r\n|\r|\n";

    // Comments before the first line break are about the token in front of them.
    pub docs: Vec<&'input str> =
        _:comment*
        lines:(_:BREAK comment*)*
        { last_paragraph(&lines).iter().flatten().flatten().copied().collect() };

    // Its lines, without its signs.
    comment: Vec<&'input str> =
        | line:LINE_COMMENT   { vec![line.trim_start_matches('/').trim()] }
        | block:BLOCK_COMMENT { without_stars(&block[2..block.len() - 2]) };
}

/// The lines of the comments right above the token that comes after `gap`.
pub fn docs_in(gap: &str) -> Vec<&str> {
    Gap::docs().parse_prefix(gap).map(|(docs, _)| docs).unwrap_or_default()
}

/// The lines below the last empty one. The very last does not count as empty, since the token stands on it.
fn last_paragraph<T>(lines: &[Vec<T>]) -> &[Vec<T>] {
    let empty = lines[..lines.len().saturating_sub(1)].iter().rposition(Vec::is_empty);
    &lines[empty.map_or(0, |index| index + 1)..]
}

fn without_stars(block: &str) -> Vec<&str> {
    let block = block.trim_matches(|symbol: char| symbol == '*' || symbol.is_whitespace());
    let lines = block.lines().flat_map(|line| line.split('\r'));
    lines.map(|line| line.trim().trim_start_matches('*').trim_start()).collect()
}
