//! Behaviour through the public API, one file a topic.

#![cfg(test)]

mod ecosystem;
mod spans;
