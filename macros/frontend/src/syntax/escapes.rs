//! The value of a quoted Rust literal. A macro is given only the literal's spelling.

/// A string or a character, of text or of bytes.
pub struct Quoted<'w> {
    pub bytes: Vec<u8>,
    /// Whether it starts with `b`.
    pub is_bytes: bool,
    pub is_raw: bool,
    pub suffix: &'w str,
}

/// Whether `written` starts as a [`Quoted`] does, unlike a number or a C string.
pub fn is_quoted(written: &str) -> bool {
    matches!(written.as_bytes(), [b'"' | b'\'' | b'r' | b'b', ..])
}

/// Gives `None` for what rustc would refuse, which an editor may still hand to the macro.
pub fn unquote(written: &str) -> Option<Quoted<'_>> {
    let is_bytes = written.starts_with('b');
    let is_raw = written[usize::from(is_bytes)..].starts_with('r');
    let quoted = written[usize::from(is_bytes) + usize::from(is_raw)..].trim_start_matches('#');
    let quote = quoted.chars().next().filter(|&quote| quote == '"' || quote == '\'')?;
    let (body, after) = quoted[1..].rsplit_once(quote)?;
    let bytes = if is_raw { body.as_bytes().to_vec() } else { unescape(body, is_bytes)? };
    Some(Quoted { bytes, is_bytes, is_raw, suffix: after.trim_start_matches('#') })
}

fn unescape(mut rest: &str, is_bytes: bool) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend_from_slice(plain.as_bytes());
        rest = escape.get(1..)?;
        match escape.as_bytes()[0] {
            b'n' => bytes.push(b'\n'),
            b'r' => bytes.push(b'\r'),
            b't' => bytes.push(b'\t'),
            b'0' => bytes.push(0),
            same @ (b'\\' | b'\'' | b'"') => bytes.push(same),
            b'x' => {
                let (digits, after) = rest.split_at_checked(2).filter(|(digits, _)| !digits.ends_with('_'))?;
                bytes.push(hexadecimal(digits).filter(|&byte| is_bytes || byte < 0x80)? as u8);
                rest = after;
            }
            b'u' if !is_bytes => {
                let (digits, after) = rest.strip_prefix('{')?.split_once('}')?;
                bytes.extend_from_slice(char::from_u32(hexadecimal(digits)?)?.encode_utf8(&mut [0; 4]).as_bytes());
                rest = after;
            }
            // The line goes on after the blanks that follow.
            b'\n' | b'\r' => rest = rest.trim_start_matches([' ', '\t', '\n', '\r']),
            _ => return None,
        }
    }
    bytes.extend_from_slice(rest.as_bytes());
    Some(bytes)
}

fn hexadecimal(digits: &str) -> Option<u32> {
    let mut value = None;
    for digit in digits.chars() {
        if digit != '_' || value.is_none() {
            value = Some(value.unwrap_or(0_u32).checked_mul(16)? + digit.to_digit(16)?);
        }
    }
    value
}
