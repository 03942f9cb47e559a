//! Bits of English that many messages need.

/// How many things a message lists before it only counts the rest.
const MAX_LISTED: usize = 6;
/// How many characters of the grammar a message quotes in one place.
const MAX_QUOTED: usize = 60;

/// `items`, with `separator` between each two.
pub fn joined(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    strings(items).join(separator)
}

fn strings(items: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut strings = Vec::new();
    for item in items {
        strings.push(item.as_ref().to_owned());
    }
    strings
}

/// `a`, `a or b`, `a, b or c`, and `a, b, c, d, e or 7 others`.
pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    list_strings(strings(items), conjunction)
}

fn list_strings(mut items: Vec<String>, conjunction: &str) -> String {
    if items.len() > MAX_LISTED {
        let others = items.len() - (MAX_LISTED - 1);
        items.truncate(MAX_LISTED - 1);
        items.push(format!("{others} others"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, before)) => format!("{} {conjunction} {last}", before.join(", ")),
        None => String::new(),
    }
}

/// `a → b → c`, without the middle of a long chain.
pub fn chain(links: Vec<String>) -> String {
    if links.len() <= MAX_LISTED + 2 {
        return links.join(" → ");
    }
    format!("{} → … → {}", links[..MAX_LISTED / 2].join(" → "), links[links.len() - MAX_LISTED / 2..].join(" → "))
}

pub fn number(count: usize) -> String {
    let words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    words.get(count).map_or_else(|| count.to_string(), |word| (*word).to_owned())
}

/// `one argument` and `none`, for an error that says how many are wanted and how many are given.
pub(crate) fn argument_counts(wanted: usize, given: usize) -> (String, String) {
    let wanted = format!("{} argument{}", number(wanted), if wanted == 1 { "" } else { "s" });
    (wanted, if given == 0 { "none".to_owned() } else { number(given) })
}

/// Grammar text on one line, and cut if it is long.
pub fn brief(text: &str) -> String {
    visible(&shorten(text, MAX_QUOTED))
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
    let mut shown = String::new();
    for c in text.chars() {
        if matches!(c, ' '..='~') { shown.push(c) } else { shown += &c.escape_debug().to_string() }
    }
    shown
}

/// The candidate that `name` most likely misspells.
pub fn nearest<'a>(name: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().take(64).collect::<Vec<_>>();
    let name = letters(name);
    let (mut nearest, mut too_far) = (None, name.len() / 3 + 1);
    for &candidate in candidates {
        let other = letters(candidate);
        if name.len().abs_diff(other.len()) < too_far {
            let distance = edit_distance(&name, &other);
            if distance < too_far {
                (nearest, too_far) = (Some(candidate), distance);
            }
        }
    }
    nearest
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut table = (0..a.len() + 1).map(|row| (row..row + b.len() + 1).collect::<Vec<_>>()).collect::<Vec<_>>();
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
