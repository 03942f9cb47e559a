//! descant with the libraries around it: error types, renderers and diagrams.

mod diagrams;
mod error_types;
mod excerpts;
mod hints;
mod renderers;
