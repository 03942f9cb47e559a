//! What the parser asks of any source of tokens.

use super::{
    Bits, CutId, END, FollowSets, GapLog, LayoutTokens, Miss, Role, Set, SkipList, Slots, Symbol, Token, Vocabulary,
};
use super::{Patching, RepairTables};
use crate::Span;
use crate::error::Repair;

/// What the engine knows of one grammar. A feature that is off here leaves no code in the parser.
///
/// It costs no build time either, if its test is a bare constant: `if G::FLAG` or `if const { ... }`. Behind any other
/// test, rustc still instantiates the feature's functions for each grammar.
pub trait Config: Copy + 'static {
    type Follow: FollowSets;
    /// One for each place ahead of the parser at which a peek can fail.
    type Misses: Slots<Miss<Self::Follow>>;
    /// [`Memo`](super::Memo) if the grammar has peeks over rules, and otherwise `()`.
    type Memo<L: Lexer>: Default;
    type GapLog: GapLog;
    type Patch: Patching;

    /// Whether some rule has `#[recover]`, or the header has `#[repair]`.
    const RECOVERS: bool = false;
    /// Whether some choice can look past the next token, or has a guard that can be false.
    const LOOKS_AHEAD: bool = false;
    const SCANNERLESS: bool = false;
    /// Whether the header has `#[tree]`.
    const HAS_TREE: bool = false;
    /// The part that each token plays as a bracket, for recovery.
    const ROLES: &'static [Role] = &[];
    const REPAIR_TABLES: &'static RepairTables = RepairTables::EMPTY;
    const REPAIRS: bool = !Self::REPAIR_TABLES.edges.is_empty();
    const LAYOUT: Option<LayoutTokens> = None;
    const HAS_LAYOUT: bool = Self::LAYOUT.is_some();
    /// The marks that say that a `take!` or an `embed!` comes next.
    const ANY_TEXT: &'static [u64] = &[];
    /// Whether some peek has an automaton of cuts. The module `recognizers` says what those are.
    const HAS_CUTS: bool = false;

    fn vocabulary(&self) -> &'static Vocabulary;

    /// The cut that comes after `cut` and `symbol`, which is a token or stands for a recursive rule.
    fn next_cut(cut: CutId, _symbol: Token) -> CutId {
        cut
    }

    /// What competes for the text at `cut`, where the peek can take `follow` and its rule has these `skips`.
    fn legal_at(_cut: CutId, _skips: SkipList, follow: &Self::Follow) -> Self::Follow {
        *follow
    }

    /// Whether what is `expected` can be any text, so that no token says if it fits.
    #[inline]
    fn takes_any_text(expected: Bits<'_>) -> bool {
        !Self::ANY_TEXT.is_empty() && expected.first_shared(Bits(Self::ANY_TEXT)).is_some()
    }
}

pub(super) type FollowOf<L> = <<L as Lexer>::Config as Config>::Follow;
pub(super) type SetOf<L> = <FollowOf<L> as FollowSets>::Set;

/// A source of tokens that knows which of them may come next.
pub trait Lexer {
    type Config: Config;
    /// A place to come back to.
    type Cursor: Copy;

    fn vocabulary(&self) -> &'static Vocabulary;

    fn expected(&self) -> &FollowOf<Self>;

    fn expected_mut(&mut self) -> &mut FollowOf<Self>;

    /// Those of `follow` that may come after what has been skipped.
    fn legal(&self, follow: &FollowOf<Self>) -> SetOf<Self>;

    /// Whether `token` may come next.
    #[inline]
    fn allows(&self, token: Token) -> bool {
        if const { FollowOf::<Self>::LISTS == 0 } {
            self.expected().next().bits().contains(token)
        } else {
            self.legal(self.expected()).bits().contains(token)
        }
    }

    /// A number that grows with each token taken.
    fn progress(&self) -> usize;

    /// How far the input has been read: in bytes for a text, and else in tokens.
    #[inline]
    fn offset(&self) -> usize {
        self.progress()
    }

    /// Where the last token taken ends.
    fn taken_end(&self) -> usize;

    /// Where the next token starts.
    fn start(&self) -> usize;

    /// Where the token that was last looked at ends.
    fn end(&self) -> usize;

    /// Whether only tokens of `#[indentation]` have been taken on this line.
    fn starts_a_line(&self) -> bool {
        false
    }

    /// Whether a change of indentation comes before the next token of the text.
    fn is_before_layout(&self) -> bool {
        false
    }

    /// Whether an `#[extend]` skip comes next that is never closed.
    #[inline]
    fn is_in_unclosed_skip(&self) -> bool {
        false
    }

    /// The whole text, if the lexer has one.
    fn text(&self) -> &[u8] {
        &[]
    }

    #[inline]
    fn text_before(&self, offset: usize) -> &[u8] {
        self.text().get(..offset).unwrap_or_default()
    }

    /// Whether the end of the input is only the place at which `complete` asks what can come.
    fn ends_at_cursor(&self) -> bool {
        false
    }

    /// Says whether it is such a place for a parser that has embedded this one. The `$` of a peek does not match there.
    #[inline]
    fn share_cursor(&mut self, _is_cursor: bool) {}

    /// Lets `completer` see whether the lexer has arrived at such a cursor.
    #[cfg(feature = "alloc")]
    #[expect(private_interfaces)]
    fn show_to(&self, _completer: &mut super::Completer) {}

    /// Whether what comes next is cut short by such a cursor.
    fn reaches_cursor(&mut self) -> bool {
        self.ends_at_cursor() && self.examine().may_change
    }

    fn has_contextual(&self) -> bool {
        false
    }

    fn is_contextual(&self, _token: Token) -> bool {
        false
    }

    fn skips_a_blank(&self, _list: SkipList) -> bool {
        false
    }

    /// Shows the input as it is with `repair`, until a token is taken or the lexer [moves back](Self::move_to).
    #[expect(private_interfaces, reason = "only the engine calls it")]
    fn patch(&mut self, repair: Repair);

    /// Under `#[repair]`: whether a peek has moved past the next token.
    fn has_peeked_past_next(&self) -> bool;

    /// Under `#[repair]`: lets the next token count as passed by a peek, so that it stays as it is.
    fn rely_on_next(&mut self);

    /// Runs `read`, which may patch the input and read on, and leaves no trace of it.
    fn aside<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let cursor = self.cursor();
        let result = read(self);
        self.move_to(cursor);
        result
    }

    /// Whether the text would be cut as `repair` shows it, if its `fix` were made. The `previous` token comes with its
    /// start, and `after` may follow the literal.
    #[cfg(feature = "alloc")]
    #[expect(private_interfaces)]
    fn reads_back(&mut self, _previous: (Token, usize), _repair: Repair, _fix: &[u8], _after: &FollowOf<Self>) -> bool {
        true
    }

    /// Notes that the lexer will not move back to before its patch.
    fn keep_patch(&mut self) {}

    /// The next token, whichever it is. It stays the next one until it is taken.
    fn look(&mut self) -> Token;

    /// Under `#[repair]`: the same, right after a token was taken.
    #[inline]
    fn first_look(&mut self) -> Token {
        self.look()
    }

    /// Like [`first_look`](Self::first_look), but only says whether the token is legal and like no keyword. It may give
    /// false without having looked. This is all that most tokens cost.
    #[inline]
    fn glance(&mut self) -> bool {
        let token = self.look();
        self.allows(token)
    }

    /// What one of those two has found.
    #[inline]
    fn last_look(&mut self) -> Token {
        self.look()
    }

    /// Under `#[repair]`: false only if the gap is too narrow for a [`new_line`](Self::new_line).
    #[inline]
    fn has_wide_gap(&self) -> bool {
        false
    }

    /// Under `#[repair]`: the indentation of the next token, if it starts a line.
    #[inline]
    fn new_line(&mut self) -> Option<usize> {
        None
    }

    /// Looks afresh at what comes next, token or not, and says all that is known about it.
    fn examine(&mut self) -> Examined;

    /// Under `#[scannerless]`: whether a token of `follow` matches next, whatever other tokens do.
    #[inline]
    fn can_start(&mut self, _follow: &FollowOf<Self>) -> bool {
        false
    }

    /// Like [`examine`](Self::examine), for a syntax error. It may move to a better place for that.
    #[inline]
    fn examine_failure(&mut self) -> Examined {
        self.examine()
    }

    /// The unclosed comment or string to blame for a syntax error at `next`, and the tokens that could stand in its place.
    #[inline]
    fn unclosed_cause(&mut self, _next: Examined) -> Option<(Examined, SetOf<Self>)> {
        None
    }

    /// Moves past what was last looked at or examined, after which `follow` may come.
    fn take(&mut self, follow: &FollowOf<Self>);

    /// Like [`take`](Self::take), in a peek, which will [`rewind`](Self::rewind).
    fn pass(&mut self, follow: &FollowOf<Self>);

    /// Forgets the next token, and reads on from the last one with `follow` in mind.
    fn reread(&mut self, follow: &FollowOf<Self>);

    /// Like [`reread`](Self::reread), with fewer tokens than before. A gap that a rule has refused stays refused.
    #[inline]
    fn narrow(&mut self, follow: &FollowOf<Self>) {
        self.reread(follow);
    }

    fn cursor(&self) -> Self::Cursor;

    fn move_to(&mut self, cursor: Self::Cursor);

    /// Ends a peek that started at `cursor`. If its answer `needs_next`, that depends on the next token too.
    fn rewind(&mut self, cursor: Self::Cursor, needs_next: bool);

    /// Finds the next token among all that are expected, and hides it from looks if it is not `wanted`.
    fn hide_unless(&mut self, _wanted: &SetOf<Self>) {}

    /// Gives all that decides how the input is read from here, apart from the offset and the expected tokens.
    fn describe_place(&self, _add: &mut dyn FnMut(u64)) {}

    /// Moves to where an earlier run has come from here. That run had taken `lead` fewer tokens without width.
    fn jump(&mut self, cursor: Self::Cursor, _lead: usize) {
        self.move_to(cursor);
    }

    /// Whether more input at the end could change a token that was taken, or the answer of a peek.
    fn past_may_change(&mut self) -> bool;
}

/// What comes next.
#[derive(Clone, Copy)]
pub struct Examined {
    pub(super) found: Found,
    pub(super) span: Span,
    /// Whether more input at the end could make it a legal token or a skip, or another one than it is.
    pub(super) may_change: bool,
}

#[derive(Clone, Copy)]
pub enum Found {
    Token(Token),
    /// A token of the user's lexer that no declaration matches.
    Undeclared,
    End,
    Invalid(Invalid),
}

/// Why some input is no token.
#[derive(Clone, Copy)]
pub enum Invalid {
    /// No token starts with this symbol.
    Stray(Symbol),
    /// That symbol is a carriage return with no line feed after it, which may look like a line break.
    LoneCarriageReturn,
    /// A string or comment runs into the end of its line, or of the input.
    Unclosed(Token),
    /// Any other token does.
    Incomplete(Token),
    /// A token starts well, and cannot go on with this symbol.
    Spoiled(Token, Symbol),
    /// This keyword could stand here, but the word goes on after it.
    Joined(Token),
    /// The user's lexer gave an error.
    Rejected,
    /// A line's indentation fits no open level.
    Misindented,
    /// A line is indented further than the lexer can count.
    Overindented,
    /// The bytes of a `take!` end inside a character.
    SplitCharacter,
}

impl Found {
    pub(crate) fn token(self) -> Option<Token> {
        match self {
            Found::Token(token) => Some(token),
            Found::End => Some(END),
            Found::Undeclared | Found::Invalid(_) => None,
        }
    }
}
