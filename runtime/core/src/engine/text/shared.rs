//! One copy of the engine for the plain grammars of a debug build.
//!
//! The engine is generic, so rustc compiles it anew for each grammar that has a type of its own. That lets an optimised
//! build fold the grammar into the code. A debug build folds nothing, and would spend a third of its time on the copy.

use super::{Scanners, Text};
use crate::engine::{Config, Follow, Input, Lexicon, Miss, SkipList, Trail, Vocabulary};

/// A grammar as a value. All grammars that agree in the parameters have this one type, and so share the engine.
///
/// `WORDS` is the width of a set, and `TRAILS` the number of trails for scans. The others are the constants of
/// [`Config`] and [`Scanners`].
pub struct Shared<
    I: Input + ?Sized + 'static,
    const WORDS: usize,
    const TRAILS: usize,
    const SCANNERLESS: bool,
    const SHARES_SCANS: bool,
    const HAS_SKIPS: bool,
    const SPACE_LISTS: u64,
> {
    pub vocabulary: &'static Vocabulary,
    pub lexicon: &'static Lexicon,
    pub skips: Option<(MaySkip, SkipEnd<Self>)>,
}

type MaySkip = fn(u8) -> bool;
type SkipEnd<G> = fn(&mut Text<'_, G>, SkipList, usize) -> Option<usize>;

/// Spares each `impl` the long list of parameters.
macro_rules! implement {
    ($($name:ident { $($members:tt)* })*) => {$(
        impl<
            I: Input + ?Sized,
            const WORDS: usize,
            const TRAILS: usize,
            const SCANNERLESS: bool,
            const SHARES_SCANS: bool,
            const HAS_SKIPS: bool,
            const SPACE_LISTS: u64,
        > $name for Shared<I, WORDS, TRAILS, SCANNERLESS, SHARES_SCANS, HAS_SKIPS, SPACE_LISTS> {
            $($members)*
        }
    )*};
}

implement! {
    Copy {}

    Clone {
        fn clone(&self) -> Self {
            *self
        }
    }

    Config {
        type Follow = Follow<WORDS, 0, 0>;
        type Misses = [Option<Miss<Self::Follow>>; 0];
        type Memo<L: crate::engine::Lexer> = ();
        type GapLog = ();
        type Patch = ();

        const SCANNERLESS: bool = SCANNERLESS;

        fn vocabulary(&self) -> &'static Vocabulary {
            self.vocabulary
        }
    }

    Scanners {
        type Input = I;
        type Levels = ();
        type ScanTrails = [Option<Trail<()>>; TRAILS];
        type GapTrails = [Option<Trail<[u64; WORDS]>>; 0];

        const HAS_SKIPS: bool = HAS_SKIPS;
        const SHARES_SCANS: bool = SHARES_SCANS;
        const HAS_KEYWORDS: bool = true;
        const HAS_CONTEXTUAL: bool = true;
        const SPACE_LISTS: u64 = SPACE_LISTS;

        fn lexicon(&self) -> &'static Lexicon {
            self.lexicon
        }

        fn may_skip(&self, byte: u8) -> bool {
            self.skips.is_some_and(|(may_skip, _)| may_skip(byte))
        }

        fn skip_end(text: &mut Text<'_, Self>, list: SkipList, start: usize) -> Option<usize> {
            text.grammar.skips.map_or(Some(start), |(_, skip_end)| skip_end(text, list, start))
        }
    }
}
