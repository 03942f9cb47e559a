//! The parsers of the lua, python and toml examples, from the examples' own files.

#[path = "../../../../examples/lua"]
pub mod lua {
    pub mod grammar;
    mod literals;
    pub mod tree;
}

#[path = "../../../../examples/python"]
pub mod python {
    mod checks;
    pub mod grammar;
}

#[path = "../../../../examples/toml"]
pub mod toml {
    pub mod datetime;
    mod document;
    pub mod grammar;
    mod scalars;
    pub mod value;
}
