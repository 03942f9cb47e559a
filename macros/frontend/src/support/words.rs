//! Pieces of English that many messages need.

/// How many things a message lists before it only counts the rest.
const MAX_LISTED: usize = 6;

/// `a`, `a or b`, `a, b or c`, and `a, b, c, d, e or 7 others`.
pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    if items.len() > MAX_LISTED {
        let others = items.split_off(MAX_LISTED - 1).len();
        items.push(format!("{others} others"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, before)) => format!("{} {conjunction} {last}", before.join(", ")),
        None => String::new(),
    }
}

/// `a → b → c`, without the middle of a long chain.
pub fn chain(mut links: Vec<String>) -> String {
    if links.len() > MAX_LISTED + 2 {
        links.splice(MAX_LISTED / 2..links.len() - MAX_LISTED / 2, ["…".to_owned()]);
    }
    links.join(" → ")
}

pub fn number(count: usize) -> String {
    let words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    words.get(count).map_or_else(|| count.to_string(), |word| (*word).to_owned())
}

/// `text`, cut to `limit` characters.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => format!("{}…", text[..cut].trim_end()),
        None => text.to_owned(),
    }
}

/// `text` on one line, with what cannot be seen escaped.
pub fn visible(text: &str) -> String {
    let show = |c: char| if matches!(c, '"' | '\'' | '\\') { c.to_string() } else { c.escape_debug().to_string() };
    text.chars().map(show).collect()
}

/// The candidate that `name` most likely misspells.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| Vec::from_iter(text.chars().flat_map(char::to_lowercase).take(64));
    let name = letters(name);
    let tolerance = if name.len() < 3 { 0 } else { name.len() / 3 };
    let close = candidates.into_iter().filter_map(|candidate| {
        let other = letters(candidate);
        let distance = (name.len().abs_diff(other.len()) <= tolerance).then(|| edit_distance(&name, &other))?;
        (distance <= tolerance).then_some((distance, candidate))
    });
    close.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut table: Vec<Vec<usize>> = (0..=a.len()).map(|row| (row..=row + b.len()).collect()).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let replace = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            table[i][j] = replace.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
            if i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]) {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[a.len()][b.len()]
}
