//! Guards.

mod crossings;
mod false_guards;
mod kinds;
mod linear_time;
mod loose_ends;
mod peek_gaps;
mod rivals;
mod spellings;
mod unless;
