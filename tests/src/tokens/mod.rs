//! Tokens, and which one comes next.

mod contextual;
mod extend;
mod global;
mod linear_time;
