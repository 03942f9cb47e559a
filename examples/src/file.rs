//! Text files as people save them.

use std::fs;
use std::path::Path;

use descant::Span;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The text of a UTF-8 file, without its byte order mark if it has one. Line ends stay as they are.
///
/// # Errors
/// A message that starts with the path and names the cause: the file cannot be read, or has another encoding.
pub fn read_text(path: &Path) -> Result<String, String> {
    let bytes = fs::read(path).map_err(|error| error.to_string());
    bytes.and_then(|bytes| decode(&bytes)).map_err(|cause| format!("{}: {cause}", path.display()))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    if let Some(encoding) = wide_encoding(bytes) {
        return Err(format!("the file is not UTF-8 but {encoding}; save it as UTF-8"));
    }
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(bytes);
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    let text = chunk.valid();
    let Some(byte) = chunk.invalid().first() else { return Ok(text.to_owned()) };
    let (line, column) = Span::from(text.len()..text.len()).line_column(text);
    Err(format!(
        "the file is not UTF-8: it has the byte {byte:#04x} at line {line}, column {column}; \
         if it is Latin-1 or Windows-1252, save it as UTF-8"
    ))
}

/// Knows UTF-16 and UTF-32 by their byte order marks, or by the zeros with which they pad ASCII.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [1..=0x7F, 0, 0, 0, 1..=0x7F, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7F, 0, 0, 0, 1..=0x7F, ..] => Some("UTF-32"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => {
            Some("UTF-16")
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf8_loses_only_one_leading_byte_order_mark() {
        assert_eq!(decode(b"").unwrap(), "");
        assert_eq!(decode("\u{feff}é\r\nb".as_bytes()).unwrap(), "é\r\nb");
        assert_eq!(decode("\u{feff}\u{feff}a".as_bytes()).unwrap(), "\u{feff}a");
    }

    #[test]
    fn wide_encodings_are_named_with_or_without_a_byte_order_mark() {
        for text in ["x = 1", "\u{feff}日本"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes).unwrap_err(), "the file is not UTF-8 but UTF-16; save it as UTF-8");
            }
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                let bytes: Vec<u8> = text.chars().map(u32::from).flat_map(order).collect();
                assert_eq!(decode(&bytes).unwrap_err(), "the file is not UTF-8 but UTF-32; save it as UTF-8");
            }
        }
    }

    #[test]
    fn latin_1_is_located() {
        let message = decode(b"one\r\ncaf\xe9\r\n").unwrap_err();
        assert!(message.contains("the byte 0xe9 at line 2, column 4; if it is Latin-1"), "{message}");
    }

    #[test]
    fn a_missing_file_is_named() {
        assert!(read_text(Path::new("no/such.txt")).unwrap_err().starts_with("no/such.txt: "));
    }
}
