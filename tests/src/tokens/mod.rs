//! Tokens, and which one comes next.

mod contextual;
mod extend;
mod global;
pub mod linear_time;
