//! Reads the tables that a description keeps as text.

use crate::engine::description::{Rows, SetIndex};

/// The text of each row, and the set that completes it.
pub(super) fn read(rows: Rows) -> impl Iterator<Item = (&'static str, Option<SetIndex>)> {
    rows.lines().map(|row| row.split_once('\t').map_or((row, None), |(text, set)| (text, set.parse().ok())))
}
