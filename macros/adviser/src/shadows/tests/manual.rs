//! What this project shows to its users has no hidden token that it does not own up to.

use std::fs;
use std::path::Path;

use descant_twins::samples::{extract, grammars_in};

#[test]
fn the_manual_and_the_examples_get_no_warning() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut grammars = grammars_in(&["examples", "benches/contestants"]);
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in pages.chain([root.join("README.md"), root.join("runtime/REFERENCE.md")]) {
        let text = if page.is_file() { fs::read_to_string(page).unwrap() } else { String::new() };
        for block in text.split("```rust\n").skip(1) {
            extract(block.split("\n```").next().unwrap().parse().unwrap(), &mut grammars);
        }
    }
    assert!(grammars.len() > 50, "the pages were not read");
    for grammar in grammars {
        let warnings = super::warnings(grammar.clone()).unwrap_or_default();
        assert_eq!(warnings.first().map(|warning| warning.message()), None, "{grammar}");
    }
}
