//! The short cut for `f64`: plain decimals of up to 19 digits, rounded exactly as `FromStr` rounds them.

/// The most digits that always fit a `u64`.
const MAX_DIGITS: usize = u64::MAX.ilog10() as usize;

static POWERS_OF_TEN: [u64; MAX_DIGITS + 1] = {
    let (mut powers, mut exponent) = ([1; MAX_DIGITS + 1], 1);
    while exponent <= MAX_DIGITS {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// The value of `text`, if it has the form `-?[0-9]+(\.[0-9]*)?` and few enough digits.
pub(super) fn parse(text: &[u8]) -> Option<f64> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let (mut mantissa, mut rest) = (0_u64, unsigned);
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        (mantissa, rest) = (mantissa.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), after);
    }
    let whole_digits = unsigned.len() - rest.len();
    let fraction = if rest.is_empty() { rest } else { rest.strip_prefix(b".")? };
    if whole_digits == 0 || whole_digits + fraction.len() > MAX_DIGITS {
        return None;
    }
    let scale = POWERS_OF_TEN[fraction.len()];
    let value = quotient(mantissa * scale + digits(unsigned, fraction.len())?, scale);
    Some(if unsigned.len() < text.len() { -value } else { value })
}

/// The value of the last `count` bytes of `text`, if they are digits.
#[inline]
fn digits(text: &[u8], count: usize) -> Option<u64> {
    let (mut value, mut rest) = (0, &text[text.len() - count..]);
    while let Some((word, after)) = rest.split_first_chunk() {
        (value, rest) = (value * POWERS_OF_TEN[8] + eight_digits(u64::from_le_bytes(*word))?, after);
    }
    let Some(word) = text.last_chunk() else {
        return rest
            .iter()
            .try_fold(0, |value, byte| byte.is_ascii_digit().then(|| value * 10 + u64::from(byte - b'0')));
    };
    // The bytes in front of the rest count as leading zeros.
    let before = u64::MAX >> (8 * rest.len());
    Some(value * POWERS_OF_TEN[rest.len()] + eight_digits(u64::from_le_bytes(*word) & !before | splat(b'0') & before)?)
}

#[inline]
fn eight_digits(word: u64) -> Option<u64> {
    let digits = word ^ splat(b'0');
    // Each step joins neighbours, into numbers of two, four and eight digits.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    let are_digits = (digits | digits.wrapping_add(splat(0x80 - 10))) & splat(0x80) == 0;
    are_digits.then_some(quads.wrapping_mul(10_000 << 32 | 1) >> 32)
}

#[inline]
const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// `dividend / divisor`, rounded once.
#[inline]
fn quotient(dividend: u64, divisor: u64) -> f64 {
    if dividend == 0 {
        return 0.0;
    }
    let (up, down) = (dividend.leading_zeros(), divisor.leading_zeros());
    let (dividend, divisor) = (u128::from(dividend << up) << 62, u128::from(divisor << down));
    // It has at least 62 bits, so a remainder can stand in the lowest: that only breaks a tie, as it should.
    let bits = (dividend / divisor) as u64;
    let rounded = (bits | u64::from(u128::from(bits) * divisor != dividend)).cast_signed() as f64;
    rounded * f64::from_bits(u64::from(1023 - 62 + down - up) << 52)
}

#[cfg(test)]
mod tests {
    use std::format;
    use std::string::String;

    use super::parse;

    fn check(text: &str) {
        assert_eq!(parse(text.as_bytes()).map(f64::to_bits), text.parse().ok().map(f64::to_bits), "{text}");
    }

    #[test]
    fn plain_decimals_agree_with_from_str() {
        let mut seed = 0x9E37_79B9_7F4A_7C15_u64;
        let mut random = |bound: u64| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) % bound
        };
        for _ in 0..50_000 {
            let length = 1 + random(19);
            let mut text: String = (0..length).map(|_| char::from(b"00123456789999"[random(14) as usize])).collect();
            text.insert(1 + random(length) as usize, '.');
            check(&text);
            check(&format!("-{text}"));
        }
    }

    #[test]
    fn ties_go_to_the_even_neighbour() {
        for whole in (0..64).flat_map(|step| [51, 52, 53, 54].map(|bit| (1_u64 << bit) + step)) {
            ["", ".0", ".24", ".25", ".26", ".49", ".5", ".51", ".75"]
                .iter()
                .for_each(|fraction| check(&format!("{whole}{fraction}")));
        }
    }

    #[test]
    fn other_forms_are_left_alone() {
        let others =
            ["", "-", ".5", "+1", "1e5", "1.5e5", "1.2345678e9", "1.23456789:", "1..", "inf", "1.0000000000000000000"];
        assert_eq!(others.map(|text| parse(text.as_bytes())), [None; 11]);
    }
}
