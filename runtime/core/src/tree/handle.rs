//! The two methods that `#[tree]` gives to a handle.

use alloc::boxed::Box;

use super::{Completion, Tree};
use crate::engine::{Builder, Completer, Goal, HasTree, Input, Recorder};
use crate::parser::located_errors;
use crate::{Parser, Span};

impl<'input, I: Input + ?Sized, T, E, A> Parser<&'input I, T, E, A> {
    /// Parses all of `input` into a lossless [`Tree`]. The grammar's header needs `#[tree]`.
    ///
    /// Blocks run as in [`parse_recovering`](Self::parse_recovering), and the value is dropped.
    ///
    /// ```
    /// descant::grammar! {
    ///     #[tree] parser List;
    ///     skip " ";
    ///     skip COMMENT = r"#.*";
    ///     pub list = "[" r"[0-9]+"* % "," "]";
    /// }
    ///
    /// let tree = List::list().parse_tree("[1, ?] # broken");
    /// assert_eq!(tree.errors().len(), 1);
    /// assert_eq!(tree.node_at(4).unwrap().kind(), descant::NodeKind::Error);
    /// assert_eq!(tree.node_at(9).unwrap().name(), "COMMENT");
    /// ```
    ///
    /// # Panics
    /// If the tree would have more than `u32::MAX` nodes, which would take 96 GiB.
    pub fn parse_tree(self, input: &'input I) -> Tree<'input, I, E>
    where
        A: HasTree,
    {
        let (part, mut report) = (self.cut(input), self.report(Goal::Recovering));
        report.recorder = Some(Box::new(Recorder::Tree(Builder::new(report.start))));
        _ = (self.entry)(part, self.arguments, &mut report);
        let Some(Recorder::Tree(builder)) = report.recorder.take().map(|recorder| *recorder) else {
            unreachable!("a parse keeps its recorder")
        };
        Tree { input: part, arena: builder.into_arena(), errors: located_errors(report, input) }
    }

    /// Says what can be typed at the byte `offset` of `input`: see [`Completion`]. The grammar's header needs `#[tree]`.
    ///
    /// It reads only the text before the half-typed word, and blocks run as in
    /// [`parse_recovering`](Self::parse_recovering). An offset inside a character counts as that character's start, and
    /// one outside the input as its nearer end.
    #[must_use]
    pub fn complete(self, input: &'input I, offset: usize) -> Completion
    where
        A: HasTree,
    {
        let (input, mut report) = (self.cut(input), self.report(Goal::Recovering));
        let word = word_before(input, report.start, offset);
        report.recorder = Some(Box::new(Recorder::Cursor(Box::new(Completer::new(input.bytes(), word)))));
        _ = (self.entry)(input.slice(0, word.start), self.arguments, &mut report);
        let Some(Recorder::Cursor(completer)) = report.recorder.map(|recorder| *recorder) else {
            unreachable!("a parse keeps its recorder")
        };
        completer.into_completion()
    }
}

/// The letters, digits and underscores between `floor` and `offset` that end at `offset`.
fn word_before<I: Input + ?Sized>(input: &I, floor: usize, offset: usize) -> Span {
    let boundary_up_to = |offset| (floor..=offset).rev().find(|&offset| input.is_boundary(offset)).unwrap_or(floor);
    let end = boundary_up_to(offset.min(input.bytes().len()));
    let mut start = end;
    while start > floor {
        let previous = boundary_up_to(start - 1);
        let symbol = str::from_utf8(&input.bytes()[previous..start]);
        if !symbol.is_ok_and(|symbol| symbol.starts_with(|it: char| it.is_alphanumeric() || it == '_')) {
            break;
        }
        start = previous;
    }
    Span { start, end }
}
