//! Tokens, and which one comes next.

mod contextual;
mod extend;
mod global;
mod lazy;
pub mod linear_time;
mod rust_patterns;
