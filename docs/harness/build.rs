//! Gives the README and each page of this folder a module, with the page as its documentation. Also copies out the
//! read loop, which has more tests than its page should show.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=.");
    let mut pages = vec![PathBuf::from("../README.md")];
    for entry in fs::read_dir(".")? {
        pages.push(entry?.file_name().into());
    }
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.sort();

    let modules: String = pages.iter().map(|page| module(&page.to_string_lossy())).collect();
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out_dir.join("read_loop.rs"), read_loop(&fs::read_to_string("streams.md")?))?;
    fs::write(out_dir.join("pages.rs"), modules)
}

/// The items of the block with the loop. They end where its first statement starts.
fn read_loop(page: &str) -> &str {
    let block = page.split("```rust").find(|block| block.contains("fn read_records")).expect("the page has the loop");
    block.split_once("\nlet ").expect("the loop is tried out").0
}

fn module(page: &str) -> String {
    let name = page.trim_start_matches("../").replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_lowercase();
    format!("#[doc = include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{page}\"))]\nmod {name} {{}}\n")
}
