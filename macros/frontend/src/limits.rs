//! The sizes past which a grammar is refused, so that the macro always ends soon. All are far above real use.

/// Groups and generic arguments inside one another.
pub const NESTING: usize = 64;
/// Tokens and skips.
pub(crate) const TOKENS: usize = 10_000;
/// Rules, counting each use of a generic rule.
pub(crate) const RULES: usize = 10_000;
/// Items in all rules, after generic rules are filled in.
pub(crate) const ITEMS: usize = 100_000;
/// Rust tokens in one type.
pub(crate) const TYPE_LENGTH: usize = 256;
/// Tokens that `#[lookahead]` may ask for.
pub const LOOKAHEAD: usize = 8;
/// Different lists of skips, the default one included. The parser has a bit for each.
pub(crate) const SKIP_LISTS: usize = 32;
/// Positions in a `peek` that is a row of tokens. A longer one is run as a rule.
pub(crate) const PEEK_LENGTH: usize = 16;
/// Bytes in one pattern, with its pieces filled in.
pub const PATTERN_LENGTH: usize = 50_000;
/// States of one automaton, beyond one for each character of its literals.
pub const STATES: usize = 2_000;
/// States of all automata together.
pub const ALL_STATES: usize = 60_000;
/// Bytes in the spelling of one use of a generic rule, and parts in its type, with all arguments filled in.
pub(crate) const INSTANCE_SIZE: usize = 2_000;
/// Scans and passes of a `peek` that a parser must remember at once to stay linear. They live on its stack.
pub const REMEMBERED: usize = 1_024;
/// Items in the array that a literal count gives, which lives on the stack.
pub(crate) const ARRAY_LENGTH: usize = 4_096;
/// States in the search for one choice of a `#[scannerless]` grammar.
pub const CHOICE_STATES: usize = 4_000;
