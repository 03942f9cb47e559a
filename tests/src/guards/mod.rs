//! Guards.

mod false_guards;
mod kinds;
mod linear_time;
mod peek_gaps;
mod spellings;
mod unless;
