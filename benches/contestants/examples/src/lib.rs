//! The parsers of the formats, lua, python and toml examples, from the examples' own files.

#[path = "../../../../examples/formats"]
pub mod formats {
    pub mod address;
    pub mod uri;
}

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
