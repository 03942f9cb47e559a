//! Block scans: the end of a run of bytes on which a state loops, found many bytes at a time.
//!
//! The ranges are constants at every call, so in a release build each call folds into a few vector instructions.
//! x86-64 tests 16 bytes at once with SSE2, and every other target 8 in a plain integer.

use super::steps;

/// The ranges of a typical name: both cases of letters, digits, and a mark.
const NAME_RANGES: usize = 4;

/// Byte ranges, with both ends included.
pub(super) type Ranges<'a> = &'a [(u8, u8)];

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
type Native = Sse2;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
type Native = Word;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_of(bytes: &[u8], start: usize, ranges: Ranges<'_>) -> usize {
    find::<Native, false>(bytes, start, ranges)
}

/// Most long runs of blanks are indentation, whose width the processor can predict. So it goes on at once after these
/// loops, where it would have to wait for the result of a block scan.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_of_blanks(bytes: &[u8], start: usize, ranges: Ranges<'_>) -> usize {
    let mut rest = bytes.get(start..).unwrap_or_default();
    while let Some(after) = rest.strip_prefix(b"    ") {
        rest = after;
    }
    while let [b' ', after @ ..] = rest {
        rest = after;
    }
    let at = bytes.len() - rest.len();
    steps::count(at - start);
    if rest.first().is_some_and(|&byte| byte > b' ') { at } else { run_of(bytes, at, ranges) }
}

/// The offset of the last byte that is no space, if it is in the last block of `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn last_non_space(bytes: &[u8]) -> Option<usize> {
    let start = bytes.len().checked_sub(Native::LENGTH)?;
    let others = Native::inside(&bytes[start..], &[(b' ', b' ')])? ^ Native::ALL;
    Some(start + (others.checked_ilog2()? / Native::BITS_PER_BYTE) as usize)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_until(bytes: &[u8], start: usize, ranges: Ranges<'_>) -> usize {
    find::<Native, true>(bytes, start, ranges)
}

/// A set of bytes that has too many ranges to test: an entry for each byte, which is 1 or 0.
pub(super) type Class = [u8; 256];

/// Four bytes share one test for the end of input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_in(bytes: &[u8], start: usize, class: &Class) -> usize {
    let is_outside = |byte: &u8| class[usize::from(*byte)] == 0;
    let (mut at, mut rest) = (start, bytes.get(start..).unwrap_or_default());
    while let Some((block, after)) = rest.split_first_chunk::<4>() {
        steps::count(block.len());
        if let Some(index) = block.iter().position(is_outside) {
            return at + index;
        }
        (at, rest) = (at + block.len(), after);
    }
    at + rest.iter().position(is_outside).unwrap_or(rest.len())
}

/// The first offset from `start` whose byte is `INSIDE` the ranges or not, or else the end of `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find<B: Block, const INSIDE: bool>(bytes: &[u8], start: usize, ranges: Ranges<'_>) -> usize {
    let Some(mut rest) = bytes.get(start..) else { return start };
    let mut at = start;
    while let Some(inside) = B::inside(rest, ranges) {
        steps::count(B::LENGTH);
        let hits = if INSIDE { inside } else { inside ^ B::ALL };
        if hits != 0 {
            return at + (hits.trailing_zeros() / B::BITS_PER_BYTE) as usize;
        }
        (at, rest) = (at + B::LENGTH, &rest[B::LENGTH..]);
    }
    // A name often ends a short input, where a loop over bytes would mispredict its length. The last word may overlap.
    while ranges.len() >= NAME_RANGES && at < bytes.len() && bytes.len() >= Word::LENGTH {
        let from = at.min(bytes.len() - Word::LENGTH);
        let Some(&word) = bytes.get(from..).and_then(<[u8]>::first_chunk) else { break };
        let Some(inside) = B::inside(&u128::from(u64::from_le_bytes(word)).to_le_bytes(), ranges) else { break };
        let in_word = u64::MAX >> (u64::BITS - Word::LENGTH as u32 * B::BITS_PER_BYTE);
        let hits = (if INSIDE { inside } else { inside ^ B::ALL } & in_word) >> ((at - from) as u32 * B::BITS_PER_BYTE);
        if hits != 0 {
            return at + (hits.trailing_zeros() / B::BITS_PER_BYTE) as usize;
        }
        at = from + Word::LENGTH;
    }
    while bytes.get(at).is_some_and(|&byte| contains(ranges, byte) != INSIDE) {
        at += 1;
    }
    at
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn contains(ranges: Ranges<'_>, byte: u8) -> bool {
    // A chain of comparisons would branch on every change from letter to digit. This mask is a constant.
    let mut ascii = [0_u64; 2];
    let mut is_inside = false;
    for &(low, high) in ranges {
        if ranges.len() > 2 && high.is_ascii() {
            let bits = (u128::MAX >> (127 - high)) & (u128::MAX << low);
            ascii = [ascii[0] | bits as u64, ascii[1] | (bits >> 64) as u64];
        } else {
            is_inside |= byte.wrapping_sub(low) <= high - low;
        }
    }
    let word = if byte & 0x40 == 0 { ascii[0] } else { ascii[1] };
    is_inside | (byte.is_ascii() & (word >> (byte & 0x3F) & 1 == 1))
}

trait Block {
    const LENGTH: usize;
    const BITS_PER_BYTE: u32;
    /// The mask of a block whose bytes are all inside.
    const ALL: u64;

    /// A bit for each byte of the first block that is in `ranges`, if `bytes` holds a whole block.
    fn inside(bytes: &[u8], ranges: Ranges<'_>) -> Option<u64>;
}

struct Word;

impl Block for Word {
    const LENGTH: usize = 8;
    const BITS_PER_BYTE: u32 = 8;
    const ALL: u64 = u64::from_ne_bytes([0x80; 8]);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inside(bytes: &[u8], ranges: Ranges<'_>) -> Option<u64> {
        const TOP: u64 = Word::ALL;
        let word = u64::from_le_bytes(*bytes.first_chunk()?);
        let mut inside = 0;
        for &(low, high) in ranges {
            if high.is_ascii() {
                // The top bit of each sum says whether the low seven bits have reached a bound.
                let reaches = |bound: u8| (word & !TOP) + u64::from_ne_bytes([0x80 - bound; 8]);
                inside |= reaches(low) & !(reaches(high + 1) | word);
                continue;
            }
            let (lows, widths) = (u64::from_ne_bytes([low; 8]), u64::from_ne_bytes([high - low; 8]));
            // Each subtraction works on the low seven bits under a set top bit, so that no byte borrows from the next.
            let distances = ((word | TOP) - (lows & !TOP)) ^ ((word ^ !lows) & TOP);
            let low_bits_fit = (widths | TOP) - (distances & !TOP);
            inside |= if high - low >= 0x80 { !distances | low_bits_fit } else { !distances & low_bits_fit };
        }
        Some(inside & TOP)
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
struct Sse2;

/// The only `unsafe` in descant. [`Word`] is its safe twin, and `docs/performance.md` has what it gains over that.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
impl Block for Sse2 {
    const LENGTH: usize = 16;
    const BITS_PER_BYTE: u32 = 1;
    const ALL: u64 = 0xFFFF;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inside(bytes: &[u8], ranges: Ranges<'_>) -> Option<u64> {
        use core::arch::x86_64::{
            _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
            _mm_setzero_si128, _mm_sub_epi8,
        };
        let block: &[u8; 16] = bytes.first_chunk()?;
        // SAFETY: this is compiled only for targets that have SSE2, and the load reads the 16 bytes of `block`, for
        // which it needs no alignment.
        let mask = unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let mut inside = _mm_setzero_si128();
            for &(low, high) in ranges {
                let lows = _mm_set1_epi8(low.cast_signed());
                let hits = if low == high {
                    _mm_cmpeq_epi8(block, lows)
                } else {
                    let distances = _mm_sub_epi8(block, lows);
                    _mm_cmpeq_epi8(_mm_min_epu8(distances, _mm_set1_epi8((high - low).cast_signed())), distances)
                };
                inside = _mm_or_si128(inside, hits);
            }
            _mm_movemask_epi8(inside)
        };
        Some(u64::from(mask.cast_unsigned()))
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::{Block, Native, Ranges, Word, find, last_non_space, run_of_blanks};

    fn byte_loop(bytes: &[u8], start: usize, ranges: Ranges<'_>, inside: bool) -> usize {
        let is_hit = |at: &usize| ranges.iter().any(|&(low, high)| (low..=high).contains(&bytes[*at])) == inside;
        (start..bytes.len()).find(is_hit).unwrap_or(bytes.len())
    }

    #[test]
    fn runs_of_blanks_agree_with_a_byte_loop() {
        let ranges = [(b'\t', b'\n'), (b' ', b' ')];
        for (before, after) in (0..20).flat_map(|before| (0..20).map(move |after| (before, after))) {
            for (middle, last) in [("\n", "x"), ("\r", "x"), ("x", " "), ("\t", ""), ("", "é")] {
                let text = [&" ".repeat(before), middle, &" ".repeat(after), last].concat().into_bytes();
                assert_eq!(run_of_blanks(&text, 0, &ranges), byte_loop(&text, 0, &ranges, false), "{text:?}");
            }
        }
    }

    #[test]
    fn the_last_block_shows_the_last_byte_that_is_no_space() {
        for spaces in 0..20 {
            let text = ["x".repeat(16), " ".repeat(spaces)].concat();
            assert_eq!(last_non_space(text.as_bytes()), (spaces < Native::LENGTH).then_some(15));
        }
    }

    #[test]
    fn block_scans_agree_with_a_byte_loop() {
        let mut seed = 0x2545_F491_4F6C_DD1D_u64;
        let mut random = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 56) as u8
        };
        for _ in 0..5000 {
            let range = |(a, b): (u8, u8)| if a % 4 == 0 { (b, b) } else { (a.min(b), a.max(b)) };
            let ranges: Vec<_> = (0..=random() % 4).map(|_| range((random(), random()))).collect();
            // A long run of one byte, sprinkled with the edges of a range.
            let (filler, (low, high)) = (random(), ranges[0]);
            let edges = [low.wrapping_sub(1), low, high, high.wrapping_add(1), random()];
            let bytes: Vec<_> =
                (0..random() % 70).map(|_| *edges.get(usize::from(random() % 64)).unwrap_or(&filler)).collect();
            let start = usize::from(random() % 4).min(bytes.len());
            let wanted = [false, true].map(|inside| byte_loop(&bytes, start, &ranges, inside));
            assert_eq!(
                [find::<Word, false>(&bytes, start, &ranges), find::<Word, true>(&bytes, start, &ranges)],
                wanted
            );
            assert_eq!(
                [find::<Native, false>(&bytes, start, &ranges), find::<Native, true>(&bytes, start, &ranges)],
                wanted
            );
        }
    }
}
