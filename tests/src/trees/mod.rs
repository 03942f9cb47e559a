//! Trees and completion.

mod completion;
mod shape;
