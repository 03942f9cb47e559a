//! `Span`, and how lines and columns are counted.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use descant::Span;

#[test]
fn a_span_indexes_text_and_converts_to_a_range() {
    let span = Span { start: 4, end: 7 };
    assert_eq!(&"one two"[span], "two");
    assert_eq!(&String::from("one two")[span], "two");
    assert_eq!(Range::from(span), 4..7);
}

#[test]
fn spans_can_be_keys_and_sort_by_start_then_end() {
    let spans = [(2, 3), (0, 9), (0, 1), (2, 3)].map(|(start, end)| Span { start, end });
    assert!(BTreeSet::from(spans).into_iter().map(Range::from).eq([0..1, 0..9, 2..3]));
    assert_eq!(HashSet::from(spans).len(), 3);
    assert_eq!(Span::default(), Span { start: 0, end: 0 });
}

#[test]
fn line_column_counts_characters_and_every_kind_of_line_end() {
    let of_x = |text: &str| Span::from(text.find('x').unwrap()..text.len()).line_column(text);
    assert_eq!(of_x("x"), (1, 1));
    assert_eq!(of_x("é日😀\tx"), (1, 5));
    assert_eq!(of_x("a\nb\r\nc\rx"), (4, 1));
    assert_eq!(of_x("\n\r x"), (3, 2));
    assert_eq!(of_x("\u{feff}x"), (1, 2));
}

#[test]
fn a_span_past_the_text_counts_as_its_end() {
    assert_eq!(Span::from(50..60).line_column("a\nbc"), (2, 3));
}
