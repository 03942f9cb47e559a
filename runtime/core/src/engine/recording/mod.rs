//! `#[tree]`: how a parse tells a tree, or a cursor, what it reads.
//!
//! The rule functions of such a grammar have a const parameter, and call the hooks in this file with it. So they are
//! compiled twice, and in the copy that `parse` runs the hooks are empty. A peek calls no hook.

#[cfg(feature = "alloc")]
mod builder;
#[cfg(feature = "alloc")]
mod completer;
#[cfg(feature = "alloc")]
mod cutter;
#[cfg(feature = "alloc")]
mod recorder;
mod tables;

pub use tables::{Names, RuleNumber, Site, SiteNumber, TreeTables};
#[cfg(feature = "alloc")]
pub(crate) use {builder::Builder, completer::Completer, recorder::Recorder};

use super::{Failed, Report, Scanners, State, Text, Token};

/// Wraps the arguments of a handle whose grammar has `#[tree]`.
#[derive(Clone)]
pub struct WithTree<A>(pub A);

#[diagnostic::on_unimplemented(
    message = "`parse_tree` and `complete` need `#[tree]` on the grammar's header",
    label = "this grammar has no `#[tree]`",
    note = "write it before the word `parser`, as in `#[tree] parser Name;`"
)]
pub trait HasTree {}

#[diagnostic::do_not_recommend]
impl<A> HasTree for WithTree<A> {}

/// What a parse has just done, or is about to do.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "nothing records without `alloc`"))]
enum Event {
    Start(&'static TreeTables, RuleNumber),
    /// The next token or call stands at this site.
    Reach(SiteNumber),
    Enter(RuleNumber),
    /// Only this many rules stay open.
    Leave(usize),
    /// What the innermost rule has read so far becomes a left operand.
    Operator,
    BeforeToken(Token),
    AfterToken,
    AfterBytes,
    Finish,
}

impl<E> Report<E> {
    /// Runs the `parse` that has hooks, which stays out of the stack frame of the one that does not.
    #[inline(never)]
    pub fn with_hooks<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        parse(self)
    }
}

/// Without `alloc` a grammar with `#[tree]` still parses, and its handles lack the two methods.
#[cfg(not(feature = "alloc"))]
impl<E> Report<E> {
    #[inline]
    pub fn has_recorder(&self) -> bool {
        false
    }
}

#[cfg(not(feature = "alloc"))]
impl<G: Scanners, E> State<'_, Text<'_, G>, E> {
    fn record(&mut self, _event: Event) -> usize {
        0
    }
}

impl<'input, G: Scanners, E> State<'_, Text<'input, G>, E> {
    /// Under `#[repair]`, `parse_recovering` runs the copy with hooks too.
    #[inline]
    fn has_recorder(&self) -> bool {
        !G::REPAIRS || self.report.has_recorder()
    }

    /// Opens the entry `rule`, whose start is `site`.
    pub fn start_recording(&mut self, tables: &'static TreeTables, rule: RuleNumber, site: SiteNumber) {
        self.record(Event::Reach(site));
        self.record(Event::Start(tables, rule));
    }

    pub fn finish_recording(&mut self) {
        self.record(Event::Finish);
    }

    /// Says where the next token or `take!` stands.
    #[inline]
    pub fn reach<const RECORDS: bool>(&mut self, site: SiteNumber) {
        if RECORDS && self.has_recorder() {
            self.record(Event::Reach(site));
        }
    }

    /// Opens `rule`, which is called at `site`. Gives the number of rules that were open.
    #[inline]
    pub fn enter<const RECORDS: bool>(&mut self, rule: RuleNumber, site: SiteNumber) -> usize {
        self.reach::<RECORDS>(site);
        if RECORDS && self.has_recorder() { self.record(Event::Enter(rule)) } else { 0 }
    }

    /// Closes a rule, whether it has failed or not, with those that its tail calls have opened.
    #[inline]
    pub fn leave_rule<const RECORDS: bool>(&mut self, depth: usize) {
        if RECORDS && self.has_recorder() {
            self.record(Event::Leave(depth));
        }
    }

    /// Starts an infix or postfix operator.
    #[inline]
    pub fn start_operator<const RECORDS: bool>(&mut self) {
        if RECORDS && self.has_recorder() {
            self.record(Event::Operator);
        }
    }

    /// Like [`take`](Self::take).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_leaf<const RECORDS: bool>(&mut self, token: Token, follow: &G::Follow) {
        if RECORDS && self.has_recorder() { self.take_and_record(token, follow) } else { self.take(token, follow) }
    }

    #[inline(never)]
    fn take_and_record(&mut self, token: Token, follow: &G::Follow) {
        self.record(Event::BeforeToken(token));
        self.take(token, follow);
        self.record(Event::AfterToken);
    }

    /// Makes a leaf of the text of an `embed!`, which the lexer holds as its next token and `pass` moves past.
    #[inline]
    pub(super) fn record_embedded<const RECORDS: bool>(&mut self, pass: impl FnOnce(&mut Text<'input, G>)) {
        if RECORDS && self.has_recorder() {
            self.record(Event::BeforeToken(Names::EMBEDDED));
        }
        pass(&mut self.lexer);
        if RECORDS && self.has_recorder() {
            self.record(Event::AfterToken);
        }
    }

    /// Like [`take_bytes`](Self::take_bytes).
    #[inline]
    pub fn take_bytes_leaf<const RECORDS: bool>(
        &mut self,
        length: usize,
        follow: &G::Follow,
    ) -> Result<&'input G::Input, Failed> {
        let bytes = self.take_bytes(length, follow)?;
        if RECORDS && self.has_recorder() {
            self.record(Event::AfterBytes);
        }
        Ok(bytes)
    }
}
