//! descant with the libraries around it: error types, renderers and diagrams.

mod excerpts;
