//! The errors that the manual shows are those that the compiler gives.
//!
//! A `compile_fail` block with a `text` block after it has to be one of the cases, and the text has to be that case's
//! snapshot, without the lines that name the file.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn children(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

#[track_caller]
fn check(page: &str) {
    let text = read(&root().join("..").join(page));
    let blocks: Vec<&str> = text.split("```").skip(1).step_by(2).collect();
    let pairs = blocks
        .windows(2)
        .filter_map(|pair| pair[0].strip_prefix("rust,compile_fail\n").zip(pair[1].strip_prefix("text\n")));
    assert!(pairs.clone().count() > 0, "{page} shows no error");
    for (code, shown) in pairs {
        let mut cases = children(root().join("cases")).flat_map(children);
        let case = cases.find(|case| read(case).starts_with(code));
        let case = case.unwrap_or_else(|| panic!("{page} shows a grammar that is not in ui-tests/cases:\n{code}"));
        let snapshot = read(&case.with_extension("stderr"));
        let given: String =
            snapshot.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("-->")).collect();
        assert!(shown == given, "{page} should show this for {}:\n{given}", case.display());
    }
}

#[test]
fn the_page_on_conflicts_is_true() {
    check("docs/conflicts.md");
}
