//! Finds the end of a run of similar bytes: 16 at a time on x86-64, one at a time elsewhere.

/// A set of bytes that comes in long runs.
#[derive(Clone, Copy)]
pub enum Class {
    Blank,
    Digit,
    /// What stands for itself in a JSON string.
    Unescaped,
}

impl Class {
    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        match self {
            Self::Blank => matches!(byte, b' ' | b'\t' | b'\r' | b'\n'),
            Self::Digit => byte.is_ascii_digit(),
            Self::Unescaped => !matches!(byte, b'"' | b'\\' | ..b' '),
        }
    }

    /// The first position from `at` on that holds no byte of this class.
    #[inline(always)]
    pub fn end_of_run(self, bytes: &[u8], mut at: usize) -> usize {
        #[cfg(target_arch = "x86_64")]
        while let Some(block) = bytes.get(at..at + 16).and_then(<[u8]>::first_chunk) {
            let outsiders = self.outsiders(block);
            if outsiders != 0 {
                return at + outsiders.trailing_zeros() as usize;
            }
            at += 16;
        }
        while bytes.get(at).is_some_and(|&byte| self.contains(byte)) {
            at += 1;
        }
        at
    }

    /// One bit for each byte of `block`, set if the byte is not in this class.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn outsiders(self, block: &[u8; 16]) -> u32 {
        use std::arch::x86_64::{
            _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128 as or, _mm_set1_epi8,
            _mm_sub_epi8,
        };

        // SAFETY: every x86-64 has SSE2, and the unaligned load reads just the bytes of `block`.
        unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let splat = |byte: u8| _mm_set1_epi8(byte.cast_signed());
            let is = |byte| _mm_cmpeq_epi8(block, splat(byte));
            let between = |low: u8, high: u8| {
                let offsets = _mm_sub_epi8(block, splat(low));
                _mm_cmpeq_epi8(_mm_min_epu8(offsets, splat(high - low)), offsets)
            };
            let bits = |lanes| _mm_movemask_epi8(lanes).cast_unsigned();
            match self {
                Self::Blank => bits(or(or(is(b' '), is(b'\t')), or(is(b'\r'), is(b'\n')))) ^ 0xFFFF,
                Self::Digit => bits(between(b'0', b'9')) ^ 0xFFFF,
                Self::Unescaped => bits(or(or(is(b'"'), is(b'\\')), between(0, 0x1F))),
            }
        }
    }
}
