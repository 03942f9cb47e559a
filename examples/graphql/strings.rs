//! GraphQL's two kinds of string.

pub const QUOTES: &str = r#"""""#;
const ESCAPED_QUOTES: &str = r#"\""""#;

/// How much of `rest` belongs to the block string that has just been opened.
pub fn block_string_end(_opener: &str, rest: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let end = from + rest[from..].find(QUOTES)? + QUOTES.len();
        if !rest[from..end].ends_with(ESCAPED_QUOTES) {
            return Some(end);
        }
        from = end;
    }
}

/// The lines that a block `string` stands for, without their common indentation and the blank lines around them.
///
/// `None` if the string should stay as it is: it has one line, or its value would change on lines of its own.
pub fn block_string_lines(string: &str) -> Option<Vec<String>> {
    let indentation = |line: &str| line.find(|symbol| symbol != ' ' && symbol != '\t');
    let content = string[QUOTES.len()..string.len() - QUOTES.len()].replace("\r\n", "\n").replace('\r', "\n");
    let (first, others) = content.split_once('\n')?;
    let common = others.split('\n').filter_map(indentation).min().unwrap_or(0);
    let others = others.split('\n').map(|line| line.get(common..).unwrap_or(""));
    let mut lines: Vec<&str> =
        [first].into_iter().chain(others).skip_while(|line| indentation(line).is_none()).collect();
    while lines.pop_if(|line| indentation(line).is_none()).is_some() {}
    lines.iter().any(|line| indentation(line) == Some(0)).then(|| lines.into_iter().map(String::from).collect())
}

pub fn check_escapes(mut string: &str) -> Result<(), &'static str> {
    while let Some((_, escape)) = string.split_once('\\') {
        string = after_escape(escape).ok_or("this string has an invalid escape")?;
    }
    Ok(())
}

/// What follows the escape, without its backslash, at the start of `text`.
fn after_escape(text: &str) -> Option<&str> {
    if let Some(braced) = text.strip_prefix("u{") {
        let (digits, rest) = braced.split_once('}')?;
        return char::from_u32(hexadecimal(digits)?).map(|_| rest);
    }
    match code_unit(text) {
        Some((0xD800..=0xDBFF, rest)) => {
            let (second, rest) = code_unit(rest.strip_prefix('\\')?)?;
            matches!(second, 0xDC00..=0xDFFF).then_some(rest)
        }
        Some((unit, rest)) => char::from_u32(unit).map(|_| rest),
        None => text.strip_prefix(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']),
    }
}

/// A `u` with four digits, and what follows them.
fn code_unit(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = text.strip_prefix('u')?.split_at_checked(4)?;
    Some((hexadecimal(digits)?, rest))
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 8 && !digits.starts_with('+'))
}
