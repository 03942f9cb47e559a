//! The values of numerals and strings, by section 3.1 of Lua's reference manual.

use super::tree::{Bytes, Numeral};

pub fn numeral(text: &str) -> Result<Numeral, &'static str> {
    let value = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => hexadecimal(digits),
        None => text.parse().map(Numeral::Integer).or_else(|_| text.parse().map(Numeral::Float)).ok(),
    };
    value.ok_or("malformed number")
}

fn hexadecimal(text: &str) -> Option<Numeral> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> =
        whole.chars().chain(fraction.chars()).map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    if digits.is_empty() || !exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    if whole == text {
        return Some(Numeral::Integer(digits.iter().fold(0, |value, &digit| value << 4 | i64::from(digit))));
    }
    // Sixteen digits are more than a float holds, so the others only scale it.
    let zeros = digits.iter().take_while(|&&digit| digit == 0).count();
    let used = digits.len().min(zeros + 16);
    let value = digits[..used].iter().fold(0, |value: u64, &digit| value << 4 | u64::from(digit)) as f64;
    let power = exponent.parse::<f64>().ok()? + 4.0 * (whole.len() as f64 - used as f64);
    // Two factors, since the power alone may be out of range where the product is not.
    let half = (power / 2.0).floor();
    Some(Numeral::Float(if value == 0.0 { 0.0 } else { value * half.exp2() * (power - half).exp2() }))
}

/// How far a long string or comment goes on after its `opener`: `[==[` runs to the next `]==]`.
pub fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let level = opener.matches('=').count();
    rest.match_indices(']').find_map(|(start, _)| {
        let after = rest[start + 1..].trim_start_matches('=');
        let end = start + level + 2;
        (after.starts_with(']') && rest.len() - after.len() + 1 == end).then_some(end)
    })
}

pub fn long_string(text: &str) -> Bytes<'_> {
    let bracket = 2 + text[1..].bytes().take_while(|&byte| byte == b'=').count();
    let body = &text.as_bytes()[bracket..text.len() - bracket];
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains(&b'\r') {
        return rest.into();
    }
    let mut value = Vec::new();
    while let [byte, tail @ ..] = rest {
        let after_break = after_line_break(rest);
        value.push(if after_break.is_some() { b'\n' } else { *byte });
        rest = after_break.unwrap_or(tail);
    }
    value.into()
}

pub fn short_string(text: &str) -> Result<Bytes<'_>, &'static str> {
    let mut rest = &text.as_bytes()[1..text.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(rest.into());
    }
    let mut value = Vec::new();
    while let [byte, tail @ ..] = rest {
        rest = tail;
        match byte {
            b'\\' => rest = escape(tail, &mut value).ok_or("this string has an invalid escape sequence")?,
            _ => value.push(*byte),
        }
    }
    Ok(value.into())
}

/// Adds the meaning of what stands after a backslash to `value`, and returns the text after it.
fn escape<'a>(text: &'a [u8], value: &mut Vec<u8>) -> Option<&'a [u8]> {
    let (byte, rest) = match text {
        [b'z', rest @ ..] => {
            return Some(&rest[rest.iter().take_while(|byte| b" \t\n\r\x0B\x0C".contains(byte)).count()..]);
        }
        [b'u', b'{', rest @ ..] => {
            let length = rest.iter().position(|&byte| byte == b'}')?;
            push_utf8(number(&rest[..length], 16).filter(|code| code >> 31 == 0)?, value);
            return Some(&rest[length + 1..]);
        }
        [b'x', rest @ ..] => (number(rest.get(..2)?, 16)?, &rest[2..]),
        [b'0'..=b'9', ..] => {
            let (digits, rest) = text.split_at(text.iter().take(3).take_while(|byte| byte.is_ascii_digit()).count());
            (number(digits, 10)?, rest)
        }
        [b'\n' | b'\r', ..] => (b'\n'.into(), after_line_break(text)?),
        [letter, rest @ ..] => {
            let index = br#"abfnrtv\"'"#.iter().position(|known| known == letter)?;
            (b"\x07\x08\x0C\n\r\t\x0B\\\"'"[index].into(), rest)
        }
        [] => return None,
    };
    value.push(byte.try_into().ok()?);
    Some(rest)
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(digits).ok().filter(|digits| !digits.starts_with('+'))?, radix).ok()
}

/// Lua encodes any 31 bits, so `char` will not do.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let tails = (code.ilog2() - 1) / 5;
    value.push(0xFF << (7 - tails) | (code >> (6 * tails)) as u8);
    value.extend((0..tails).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}
