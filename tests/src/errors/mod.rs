//! Errors.

mod data;
mod linear_time;
mod message_spans;
mod messages;
mod spans;
mod suggestions;
