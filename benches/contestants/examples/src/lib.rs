//! The parsers of the lua and toml examples, from the examples' own files.

#[path = "../../../../examples/lua"]
pub mod lua {
    pub mod grammar;
    mod literals;
    pub mod tree;
}

#[path = "../../../../examples/toml"]
pub mod toml {
    pub mod datetime;
    mod document;
    pub mod grammar;
    mod scalars;
    pub mod value;
}
