//! Writes the grammar of the proto example without its `#[repair]`, for the `recovery` command.

use std::path::Path;
use std::{env, fs};

const GRAMMAR: &str = "../examples/proto/grammar.rs";

fn main() {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let source = fs::read_to_string(GRAMMAR).unwrap();
    assert!(source.contains("#[repair]"), "{GRAMMAR} makes no repairs");
    // `include!` takes no inner doc comments.
    let code = source.replace("#[repair]", "").replace("//!", "//");
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("proto_without_repair.rs"), code).unwrap();
}
