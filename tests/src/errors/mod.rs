//! Errors.

mod data;
mod fixes;
mod linear_time;
mod message_spans;
mod messages;
mod quotes;
mod refusals;
mod spans;
mod suggestions;
mod unclosed;
