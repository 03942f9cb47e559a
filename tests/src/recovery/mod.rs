//! Recovery.

mod faithfulness;
mod marked_rules;
mod repairs;
